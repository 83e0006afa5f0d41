import { type Command, Option } from 'commander';
import type { Model } from '../../core/model/model.js';
import { formatCount, formatTable } from '../../core/text-table.js';
import { evaluate } from '../../evaluate/evaluate.js';
import { formatFigure } from '../../evaluate/evaluation.js';
import { saveModel } from '../../node/model-files.js';
import { modelPieces } from '../../store/write-model.js';
import { compress } from '../../workflow/compress.js';
import { addDataFlags, type DataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { summaryJson } from '../summary.js';

interface CompressFlags extends DataFlags {
  readonly out: string;
  readonly test?: string;
  readonly prune?: number;
  readonly bits: '8' | '32';
}

/** `stemma compress` */
export function define(command: Command): void {
  command
    .description('Make a linear model smaller, for shipping.')
    .argument('<model>', 'a model file')
    .requiredOption('-o, --out <model>', 'save the smaller model to this file')
    .option('--test <data>', 'show what it costs on this data')
    .option(
      '--prune <share>',
      'drop small weights, up to this share of the sum of all squares (default: 0.05 from 10,000 features on)',
      Number,
    )
    .addOption(new Option('--bits <n>', 'of each weight that is kept').choices(['8', '32']).default('8'))
    .action(run);
  addDataFlags(command);
}

async function run(path: string, flags: CompressFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal } = invocation;
  invocation.expectOutput(flags.out, 'a model');
  const original = await invocation.loadModel(path);
  const smaller = compress(original, { prune: flags.prune, bits: flags.bits === '8' ? 8 : 32 });
  const test =
    flags.test === undefined ? undefined : await invocation.openData(flags.test, { model: original });
  const measure = async (model: Model) => ({
    model,
    bytes: modelPieces(model).reduce((sum, piece) => sum + piece.length, 0),
    evaluation: test && (await evaluate(model, test, { ...invocation.options, keepInputs: false })),
  });
  const both = [await measure(original), await measure(smaller)];
  await saveModel(smaller, flags.out);

  if (flags.json) {
    const [before, after] = both.map(({ model, bytes, evaluation }) => ({
      ...summaryJson(model, evaluation),
      bytes,
    }));
    await terminal.json({ ...after, original: before });
  } else {
    const [before, after] = both.map(
      ({ evaluation }) => (evaluation?.metrics ?? {}) as Record<string, number>,
    );
    const rows = [
      ['', 'before', 'after'],
      ['bytes', ...both.map(({ bytes }) => formatCount(bytes))],
      ['features', ...both.map(({ model }) => formatCount(model.features.size))],
      ...Object.keys(before).map((name) => [name, formatFigure(before[name]), formatFigure(after[name])]),
    ];
    await terminal.print(formatTable(rows));
  }
  terminal.note(`Saved ${flags.out}.${test ? '' : ' Add --test DATA to see what it costs in accuracy.'}`);
}

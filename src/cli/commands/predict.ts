import { type Command, Option } from 'commander';
import type { Model } from '../../core/model/model.js';
import { printable } from '../../core/text-table.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { csvLine } from '../../formats/csv-writer.js';
import { writeFileSafely } from '../../node/files.js';
import type { PredictedBatch } from '../../workflow/predict-stream.js';
import { PredictionTable } from '../../workflow/prediction-table.js';
import { addDataFlags, commaList, type DataFlags } from '../flags.js';
import { addInputFlags, type InputFlags } from '../input-flags.js';
import { Invocation } from '../invocation.js';
import { asJson, asText, type PredictionFormat } from '../prediction-lines.js';
import { addRedisFlags, type RedisFlags, redisOptions } from '../redis-flags.js';

interface PredictFlags extends DataFlags, InputFlags, RedisFlags {
  readonly out?: string;
  readonly csv?: boolean;
  readonly keep?: readonly string[];
}

/** `stemma predict` */
export function define(command: Command): void {
  command
    .description('Predict on new data: one line for each record, in order.')
    .argument('<model>', 'a model file')
    .argument('[data]', 'a file, folder or database, or - for standard input (the default in a pipe)');
  addInputFlags(command)
    .addOption(new Option('--csv', 'write CSV that is safe to open in a spreadsheet').conflicts('json'))
    .addOption(
      new Option('--keep <a,b,c>', 'write CSV that starts with these input columns')
        .argParser<string[]>(commaList)
        .conflicts('json'),
    )
    .option('-o, --out <file>', 'write to this file; a name that ends in .csv implies --csv')
    .action(run);
  addDataFlags(addRedisFlags(command));
}

async function run(modelPath: string, dataPath: string | undefined, flags: PredictFlags): Promise<void> {
  const input = flags.text ?? flags.row;
  if (input === undefined ? dataPath === undefined && process.stdin.isTTY : dataPath !== undefined) {
    throw new StemmaError('BAD_OPTION', 'Give exactly one of a data file, --text and --row.');
  }
  const invocation = await Invocation.start(flags);
  const model = await invocation.loadModel(modelPath);
  const batches =
    input === undefined
      ? await predictData(model, dataPath ?? '-', flags, invocation)
      : [
          {
            predictions:
              model.asynchronous || model.space.featurizer.prepare
                ? await model.predictAll([input], invocation.options)
                : [model.predict(input)],
            samples: [{ input }],
          },
        ];
  const text = spell(batches, model, flags);
  if (flags.out !== undefined) return writeFileSafely(flags.out, text);
  for await (const piece of text) await invocation.terminal.write(piece);
}

type Batches = Iterable<PredictedBatch<Model['task']>> | AsyncIterable<PredictedBatch<Model['task']>>;

async function predictData(
  model: Model,
  path: string,
  flags: PredictFlags,
  invocation: Invocation,
): Promise<Batches> {
  const { predictBatches } = await import('../../workflow/predict-stream.js');
  const sharing = await redisOptions(flags);
  const data = await invocation.openData(path, { model });
  return predictBatches(model, data, {
    ...invocation.options,
    ...sharing,
    keepSamples: flags.keep !== undefined,
  });
}

async function* spell(batches: Batches, model: Model, flags: PredictFlags): AsyncGenerator<string> {
  const isCsv = flags.csv || flags.keep || (!flags.json && /\.csv$/i.test(flags.out ?? ''));
  const table = isCsv ? new PredictionTable(model, flags.keep ?? []) : undefined;
  const shown = (line: string): string =>
    flags.out === undefined && process.stdout.isTTY ? printable(line, 'line-ends') : line;
  const format: PredictionFormat = table
    ? (prediction, sample) => shown(csvLine(table.row(prediction, sample)))
    : flags.json
      ? asJson
      : asText;
  let header = table ? shown(csvLine(table.header)) : '';
  for await (const { predictions, samples } of batches) {
    yield header + predictions.map((prediction, position) => format(prediction, samples[position])).join('');
    header = '';
  }
  yield header;
}

import { type Command, Option } from 'commander';
import { StemmaError } from '../../errors/stemma-error.js';
import { type ExplainOptions, explain } from '../../explain/explain.js';
import { writeFileSafely } from '../../node/files.js';
import { explanationJson, explanationText } from '../explanation-lines.js';
import { addCommonFlags, type CommonFlags, wholeNumber } from '../flags.js';
import { addInputFlags, type InputFlags } from '../input-flags.js';
import { Invocation } from '../invocation.js';

interface ExplainFlags
  extends CommonFlags,
    InputFlags,
    Pick<ExplainOptions, 'method' | 'features' | 'samples' | 'groupWords' | 'seed'> {
  readonly label?: string;
  readonly html?: string;
}

/** `stemma explain` */
export function define(command: Command): void {
  command.description('Show which words or cells led to a prediction.').argument('<model>', 'a model file');
  addInputFlags(command)
    .option('--html <file>', 'also write a page with the highlighted text and a chart')
    .option('--label <name>', 'the label or target to explain (default: the predicted one)')
    .option('--features <n>', 'the most features to show (default: 10)', wholeNumber)
    .addOption(new Option('--method <name>', 'exact needs a linear model').choices(['lime', 'exact']))
    .option('--group-words', 'treat all occurrences of a word as one feature')
    .option('--samples <n>', 'how many altered inputs LIME tries (default: 5000)', wholeNumber)
    .option('--seed <n>', 'the seed of the samples (default: 42)', wholeNumber)
    .action(run);
  addCommonFlags(command);
}

async function run(modelPath: string, flags: ExplainFlags): Promise<void> {
  const { method, features, samples, groupWords, seed, label, html } = flags;
  const input = flags.text ?? flags.row;
  if (input === undefined)
    throw new StemmaError('BAD_OPTION', 'Give the input to explain, with --text or --row.');
  const invocation = await Invocation.start(flags);
  invocation.expectOutput(html, 'results');
  const { terminal } = invocation;
  const model = await invocation.loadModel(modelPath);
  const labels = label === undefined ? undefined : [label];
  const options = { method, features, samples, groupWords, seed, labels, ...terminal.listeners };
  const explanation = await explain(model, input, options);
  if (html !== undefined) {
    const { explanationReport } = await import('../../report/explanation-report.js');
    await writeFileSafely(html, [await explanationReport(explanation)]);
    terminal.note(`Wrote ${html}.`);
  }
  if (flags.json) await terminal.json(explanationJson(explanation));
  else await terminal.write(explanationText(explanation, wantsColour()));
}

/** `FORCE_COLOR` and `NO_COLOR` have their usual meanings. */
function wantsColour(): boolean {
  const { FORCE_COLOR } = process.env;
  if (FORCE_COLOR !== undefined) return !['0', 'false'].includes(FORCE_COLOR);
  return process.stdout.isTTY === true && process.stdout.hasColors();
}

import { type Command, Option } from 'commander';
import type { Task } from '../../core/tasks.js';
import { quoteList } from '../../errors/stemma-error.js';
import { ONNX_TASKS } from '../../interop/onnx/onnx-predictor.js';
import { importModel } from '../../node/import-model.js';
import { saveModel } from '../../node/model-files.js';
import { addDataFlags, collect, commaList, type DataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { summaryJson, summaryLine } from '../summary.js';

interface ImportFlags extends DataFlags {
  readonly out: string;
  readonly data?: string;
  readonly target?: readonly string[];
  readonly task?: Task;
  readonly features?: readonly string[];
  readonly classes?: readonly string[];
  readonly output?: string;
  readonly logits?: boolean;
}

/** `stemma import` */
export function define(command: Command): void {
  command
    .description(
      'Make a Stemma model of an ONNX classifier or regressor, or of a linear or CRF model from Tribuo.',
    )
    .argument('<file>', 'an ONNX or Tribuo model')
    .requiredOption('-o, --out <model>', 'the model file to write')
    .option(
      '--target <column>',
      'the column that holds the answers, for evaluating on tables (repeatable)',
      collect,
    )
    .option('--data <data>', 'data like the training data: it names the columns, and explanations draw on it')
    .optionsGroup('ONNX only:')
    .addOption(new Option('--task <task>', 'the task, if it is not detected').choices(ONNX_TASKS))
    .option('--features <a,b,c>', 'the columns that the graph takes, in order', commaList)
    .option('--classes <a,b,c>', "the labels, in the order of the graph's scores", commaList)
    .option('--output <name>', 'the output to read, if there are several')
    .option('--logits', 'the scores are margins, and not yet probabilities')
    .action(run);
  addDataFlags(command);
}

async function run(path: string, flags: ImportFlags): Promise<void> {
  const { out, target, task, features, classes: labels, output, logits } = flags;
  const invocation = await Invocation.start(flags);
  invocation.expectOutput(out, 'a model');
  invocation.protect(path);
  const { terminal, components } = invocation;
  const data = flags.data === undefined ? undefined : await invocation.openData(flags.data);
  const model = await importModel(path, {
    ...invocation.options,
    components,
    data,
    target,
    task,
    features,
    labels,
    output,
    logits,
  });
  const { featurizer } = model.space;
  terminal.note(`${model.task === 'regress' ? 'Targets' : 'Labels'}: ${quoteList(model.outputNames)}.`);
  const columns = featurizer.columns?.filter((column) => !target?.includes(column));
  terminal.note(columns ? `Columns: ${quoteList(columns)}.` : `Features: ${quoteList([...model.features])}.`);
  if (!columns && model.provenance.trainer.type === 'onnx' && featurizer.inputKind === 'vector' && !data)
    terminal.note(
      'It takes arrays of numbers. To use it on a table, import it with --data or --features, and --target.',
    );
  await saveModel(model, out);
  terminal.note(`Saved ${out}.`);
  await (flags.json ? terminal.json(summaryJson(model)) : terminal.print(summaryLine(model)));
}

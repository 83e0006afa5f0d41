import type { Command } from 'commander';
import { evaluate } from '../../evaluate/evaluate.js';
import { checkWritable } from '../../node/files.js';
import { saveModel } from '../../node/model-files.js';
import { planTraining } from '../../workflow/plan-training.js';
import { estimateQuality } from '../../workflow/selection/estimate.js';
import { readByPlan } from '../../workflow/train.js';
import { estimateJson, estimateLines } from '../estimate-lines.js';
import { addDataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { addRecipeFlags, openTraining, type RecipeFlags } from '../recipe-flags.js';
import { summaryJson, summaryLine } from '../summary.js';

interface TrainFlags extends RecipeFlags {
  readonly out?: string;
  readonly test?: string;
  readonly testQuery?: string;
  readonly validation?: string;
  readonly estimate: boolean;
}

/** `stemma train` */
export function define(command: Command): void {
  command
    .description('Train a model.')
    .argument('[data]', 'a folder of class folders, a file, a database, or - for standard input')
    .option('-o, --out <model>', 'save the model to this file')
    .option('--test <data>', 'evaluate the model on this data')
    .option('--test-query <sql>', 'the query for --test, if that is a database')
    .option('--no-estimate', 'without --test, save the time of estimating the quality from the training data')
    .option('--validation <data>', 'held-out data, for learners that stop early')
    .action(run);
  addDataFlags(addRecipeFlags(command));
}

async function run(path: string | undefined, flags: TrainFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal } = invocation;
  if (flags.out !== undefined) checkWritable(flags.out);
  const { source, options } = await openTraining(path, flags, invocation);
  const plan = await planTraining(source, options);

  const hints = {
    task: plan.task,
    inputKind: await source.inputKind(),
    columns: plan.featurizer.columns,
    labels: undefined,
  };
  const open = (other: string | undefined, query?: string) =>
    other === undefined ? undefined : invocation.openData(other, { ...hints, query });
  const [test, validation] = [await open(flags.test, flags.testQuery), await open(flags.validation)];

  // An estimate needs the data as it was before any transformation was fitted to all of it.
  const estimates = flags.estimate && !test;
  const data = await readByPlan(source, estimates ? { ...plan, transformations: [] } : plan, options);
  const fitted = estimates ? data.transform(plan.transformations) : data;
  const model = await plan.trainer.train(fitted, { ...options, validation });
  if (flags.out !== undefined) await saveModel(model, flags.out);
  if (!flags.json) await terminal.print(`Trained ${summaryLine(model)}`);
  const evaluation = test && (await evaluate(model, test, { ...invocation.options, keepInputs: false }));
  const estimate = estimates ? await estimateQuality(data, plan, options) : undefined;
  if (flags.json)
    await terminal.json({ ...summaryJson(model, evaluation), ...(estimate && estimateJson(estimate)) });
  else if (evaluation) await terminal.print(`\n${evaluation}`);
  else if (estimate) await terminal.print(estimateLines(estimate));
  terminal.note(
    flags.out === undefined ? 'The model is not saved. Add --out FILE to keep it.' : `Saved ${flags.out}.`,
  );
}

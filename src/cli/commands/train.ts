import { type Command, Option } from 'commander';
import type { Dataset } from '../../core/data/dataset.js';
import type { Source } from '../../core/data/source.js';
import type { Model } from '../../core/model/model.js';
import { evaluate } from '../../evaluate/evaluate.js';
import { saveModel } from '../../node/model-files.js';
import type { Plan } from '../../workflow/plan.js';
import { planTraining } from '../../workflow/plan-training.js';
import { estimateQuality } from '../../workflow/selection/estimate.js';
import { readByPlan, type TrainOptions, trainByPlan } from '../../workflow/train.js';
import { estimateJson, estimateLines } from '../estimate-lines.js';
import { addDataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { heldOutPath } from '../paths.js';
import { addRecipeFlags, openTraining, type RecipeFlags } from '../recipe-flags.js';
import { addStreamFlags, type StreamFlags, streamingFor } from '../stream-flags.js';
import { savedLine, summaryJson, summaryLine } from '../summary.js';

interface TrainFlags extends RecipeFlags, StreamFlags {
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
    .option('--test <data>', 'evaluate the model on this data', heldOutPath)
    .option('--test-query <sql>', 'the query for --test, if that is a database')
    .option('--no-estimate', 'without --test, save the time of estimating the quality from the training data')
    .addOption(
      new Option('--validation <data>', 'held-out data, for learners that stop early')
        .argParser(heldOutPath)
        .conflicts('stream'),
    )
    .action(run);
  addDataFlags(addStreamFlags(addRecipeFlags(command)));
}

async function run(path: string | undefined, flags: TrainFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal } = invocation;
  invocation.expectOutput(flags.out, 'a model');
  const parent = flags.from === undefined ? undefined : await invocation.loadModel(flags.from);
  const { source, options } = await openTraining(path, flags, invocation, parent);
  const streaming = await streamingFor(source, { ...options, from: parent }, flags);
  const plan = streaming?.plan ?? (await planTraining(source, options));

  const hints = {
    task: plan.task,
    inputKind: await source.inputKind(),
    columns: plan.featurizer.columns,
    labels: undefined,
  };
  const open = (other: string | undefined, query?: string) =>
    other === undefined ? undefined : invocation.openData(other, { ...hints, query });
  const [test, validation] = [await open(flags.test, flags.testQuery), await open(flags.validation)];

  const { model, raw } = streaming
    ? { model: await streaming.train(), raw: undefined }
    : await trainInMemory(source, plan, { ...options, validation }, flags.estimate && !test);
  if (flags.out !== undefined) await saveModel(model, flags.out);
  await streaming?.forgetCheckpoint();
  if (!flags.json) await terminal.print(`Trained ${summaryLine(model)}`);
  terminal.note(savedLine(flags.out));
  const evaluation = test && (await evaluate(model, test, { ...invocation.options, keepInputs: false }));
  const estimate = raw && (await estimateQuality(raw, plan, options));
  if (flags.json)
    await terminal.json({ ...summaryJson(model, evaluation), ...(estimate && estimateJson(estimate)) });
  else if (evaluation) await terminal.print(`\n${evaluation}`);
  else if (estimate) await terminal.print(estimateLines(estimate));
  if (streaming && !test) terminal.note('Add --test DATA to learn how good the model is.');
}

/** An estimate needs the `raw` data, as it was before any transformation was fitted to all of it. */
async function trainInMemory(
  source: Source,
  plan: Plan,
  options: TrainOptions,
  keepRaw: boolean,
): Promise<{ model: Model; raw?: Dataset }> {
  if (!keepRaw) return { model: await trainByPlan(source, plan, options) };
  const raw = await readByPlan(source, { ...plan, transformations: [] }, options);
  return { model: await plan.trainer.train(raw.transform(plan.transformations), options), raw };
}

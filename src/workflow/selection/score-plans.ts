import { runJob } from '../../compute/parallel.js';
import { Run, type RunOptions } from '../../compute/run.js';
import { packSetup } from '../../compute/worker-protocol.js';
import { type WorkersOption, workersOf } from '../../compute/workers.js';
import type { Dataset } from '../../core/data/dataset.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Plan } from '../plan.js';
import { CrossValidation } from './cross-validation.js';
import { type FoldInput, type FoldOutcome, type FoldScore, type FoldSetup, foldJob } from './fold-job.js';
import type { Folds } from './folds.js';

/** The part of a plan that follows the featurizer. */
export type Learning = Pick<Plan, 'transformations' | 'trainer'>;

/**
 * Cross-validates plans on an untransformed dataset, with all their folds in one job. For each plan in turn
 * it gives the result, or the error of its first fold that failed.
 */
export async function scorePlans(
  data: Dataset,
  folds: Folds,
  plans: readonly Learning[],
  options: RunOptions & WorkersOption,
): Promise<(CrossValidation | StemmaError)[]> {
  const run = new Run(options);
  const { featurizer } = data.space;
  const transformations = [...new Set(plans.flatMap((plan) => plan.transformations))];
  const setup: FoldSetup = {
    task: data.task,
    featurizer: plans.every(({ trainer }) => trainer.builtIn) ? undefined : featurizer,
    categoryPrefixes: featurizer.categoryPrefixes?.() ?? [],
    columns: featurizer.columns,
    names: data.features.table.view(),
    examples: { ...data.examples, metadata: undefined },
    provenance: data.provenance,
    folds,
    trainers: plans.map(({ trainer }) => trainer),
    transformations,
  };
  function* inputs(): Generator<FoldInput> {
    const positions = new Map(transformations.map((transformation, position) => [transformation, position]));
    for (const [trainer, plan] of plans.entries()) {
      const own = plan.transformations.map((transformation) => positions.get(transformation) as number);
      for (let fold = 0; fold < folds.count; fold++) yield { fold, trainer, transformations: own };
    }
  }

  const total = plans.length * folds.count;
  const workers = workersOf(options);
  const outcomes: FoldOutcome[] = [];
  run.progress('validating', 0, total);
  for await (const outcome of workers?.runJob(foldJob, setup, inputs(), run) ??
    onThreads(setup, inputs(), total, run)) {
    run.progress('validating', outcomes.push(outcome), total);
  }
  return plans.map((_, plan) =>
    resultOf(data, folds, outcomes.slice(plan * folds.count, (plan + 1) * folds.count)),
  );
}

/** Threads take a fold each. Where folds cannot be shared out, the trainer has the threads instead. */
async function* onThreads(
  setup: FoldSetup,
  inputs: Iterable<FoldInput>,
  total: number,
  run: Run,
): AsyncGenerator<FoldOutcome> {
  const shared = total > 1 && packSetup(setup) !== undefined;
  const local = await foldJob.start(setup, run.quiet(shared ? 1 : run.threads));
  yield* runJob(foldJob, setup, inputs, run.quiet(shared ? Math.min(run.threads, total) : 1), { local });
}

function resultOf(
  { task, size }: Dataset,
  { split, count }: Folds,
  outcomes: readonly FoldOutcome[],
): CrossValidation | StemmaError {
  for (const [fold, outcome] of outcomes.entries()) {
    if (!('error' in outcome)) continue;
    const { code = 'TRAINING_FAILED', detail } = outcome.error;
    return new StemmaError(code, count > 1 ? `In fold ${fold + 1} of ${count}: ${detail}` : detail);
  }
  return new CrossValidation({ task, examples: size, split, folds: outcomes as FoldScore[] });
}

import type { WorkersOption } from '../../compute/workers.js';
import type { Data } from '../../core/data/memory-source.js';
import type { Task } from '../../core/tasks.js';
import { StemmaError } from '../../errors/stemma-error.js';
import {
  checkPlanningOptions,
  type PlanningOptions,
  planTraining,
  trainingSource,
} from '../plan-training.js';
import { readByPlan } from '../train.js';
import type { CrossValidation } from './cross-validation.js';
import { scorePlans } from './score-plans.js';
import { type FoldOptions, Splitter } from './splitter.js';

/** Options of {@link crossValidate}: those of `train`, and how to make the folds. `seed` also shuffles them. */
export interface CrossValidateOptions<T extends Task = Task>
  extends PlanningOptions,
    FoldOptions,
    WorkersOption {
  /** Inferred from the data if left out. Give it to have the figures typed. */
  readonly task?: T;
}

/** The options that cross-validation has besides those of planning. */
export const FOLD_OPTION_NAMES: readonly (keyof CrossValidateOptions)[] = [
  'folds',
  'split',
  'group',
  'time',
  'workers',
];

/**
 * Measures how well `train` with the same options does on new data. Each fold is held out in turn, and the
 * vocabulary, the transformations and the model are all fitted without it.
 *
 * @example
 * const { metrics, spread } = await crossValidate(visits, { target: 'outcome', group: 'patient' });
 * console.log(`${metrics.accuracy} ± ${spread.accuracy}`);
 */
export async function crossValidate<T extends Task = 'classify'>(
  data: Data<unknown>,
  options: CrossValidateOptions<T> = {},
): Promise<CrossValidation<T>> {
  checkPlanningOptions('crossValidate', options, FOLD_OPTION_NAMES);
  const source = trainingSource(data);
  const splitter = new Splitter(source, options);
  const plan = await planTraining(source, await splitter.planningOptions());
  const dataset = await readByPlan(source, { ...plan, transformations: [] }, options);
  const [result] = await scorePlans(dataset, await splitter.foldsOf(dataset), [plan], options);
  if (result instanceof StemmaError) throw result;
  return result as CrossValidation<T>;
}

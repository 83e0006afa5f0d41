import { type Data, sourceOf } from '../../core/data/memory-source.js';
import type { ReadOptions } from '../../core/data/reading.js';
import type { Model } from '../../core/model/model.js';
import type { Task } from '../../core/tasks.js';
import { checkPlanningOptions, type PlanningOptions } from '../plan-training.js';
import type { CatalogOptions } from '../recipe.js';
import { memoryStore } from './chunked-examples.js';
import { trainInWindows } from './train-in-windows.js';
import { planContinuation } from './window-plan.js';

/** Options of {@link continueTraining}. */
export interface ContinueOptions
  extends ReadOptions,
    CatalogOptions,
    Pick<PlanningOptions, 'learner' | 'settings' | 'seed'> {}

/**
 * Trains a linear model further by gradient descent. The new model also knows the new data's words and
 * labels, and its provenance names its parent, which does not change.
 *
 * @example
 * const updated = await continueTraining(model, thisWeeksTickets, { settings: { epochs: 2 } });
 */
export async function continueTraining<Input, T extends Task>(
  model: Model<Input, T>,
  data: NoInfer<Data<Input>>,
  options: ContinueOptions = {},
): Promise<Model<Input, T>> {
  checkPlanningOptions('continueTraining', options, []);
  const plan = planContinuation(model as Model, options);
  const source = sourceOf<unknown>(data);
  return (await trainInWindows(source, plan, { ...options, store: memoryStore() })) as Model<Input, T>;
}

import type { VectorInput } from '../columnar/vector-featurizer.js';
import { Dataset } from '../core/data/dataset.js';
import type { Data } from '../core/data/memory-source.js';
import type { ReadOptions } from '../core/data/reading.js';
import type { SequenceInput } from '../core/data/sequence-record.js';
import type { NamedVector, Sample, Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { isSupervised, type Task } from '../core/tasks.js';
import type { Plan } from './plan.js';
import { checkPlanningOptions, type PlanningOptions, planTraining, trainingSource } from './plan-training.js';

/** Options of {@link train}. */
export interface TrainOptions<T extends Task = Task> extends PlanningOptions {
  /** Inferred from the data if left out. Give it to have the model's predictions typed. */
  readonly task?: T;
  /** Held-out data, for trainers that stop once it no longer improves. */
  readonly validation?: Data<unknown>;
}

/** What a model takes, given what it was trained on: texts, vectors, or rows that may lack columns such as the target. */
export type InputOf<Item, T extends Task = 'classify'> = T extends 'tag'
  ? SequenceInput
  : Item extends Sample<infer Input>
    ? Input
    : Item extends string
      ? string
      : Item extends NamedVector | ArrayLike<number>
        ? VectorInput
        : Item extends object
          ? Partial<Item> | string
          : unknown;

/**
 * Trains a model on texts, rows or sequences, by a default recipe or your own. The model's type assumes
 * classification unless `task` says otherwise.
 *
 * @example
 * const model = await train(tickets, { target: 'team' });
 * model.predict({ subject: 'Card declined', plan: 'pro' }); // { label, probability, scores }
 */
export async function train<Item, T extends Task = 'classify'>(
  data: Source<Item> | Iterable<Item> | AsyncIterable<Item>,
  options: TrainOptions<T> = {},
): Promise<Model<InputOf<Item, T>, T>> {
  checkPlanningOptions('train', options, ['validation']);
  const source = trainingSource(data);
  return (await trainByPlan(source, await planTraining(source, options), options)) as Model<
    InputOf<Item, T>,
    T
  >;
}

/** Reads and featurizes the training data of a plan, and fits its transformations. */
export function readByPlan(
  source: Source,
  { task, featurizer, transformations }: Omit<Plan, 'trainer'>,
  options: ReadOptions,
): Promise<Dataset> {
  return Dataset.from(source, featurizer, {
    ...options,
    task,
    transformations,
    requireOutputs: isSupervised(task),
  });
}

/** Carries out a plan. */
export async function trainByPlan(
  source: Source,
  plan: Plan,
  options: ReadOptions & Pick<TrainOptions, 'validation'>,
): Promise<Model> {
  return plan.trainer.train(await readByPlan(source, plan, options), options);
}

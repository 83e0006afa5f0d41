import { wrongOption } from '../core/components/validation.js';
import { Dataset } from '../core/data/dataset.js';
import { type Data, sourceOf } from '../core/data/memory-source.js';
import type { ReadOptions } from '../core/data/reading.js';
import type { Sample, Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { suggest } from '../core/suggest.js';
import type { Task } from '../core/tasks.js';
import type { Plan } from './plan.js';
import { type PlanningOptions, planTraining } from './plan-training.js';

/** Options of {@link train}. */
export interface TrainOptions<T extends Task = Task> extends PlanningOptions {
  /** Inferred from the data if left out. Give it to have the model's predictions typed. */
  readonly task?: T;
  /** Held-out data, for trainers that stop once it no longer improves. */
  readonly validation?: Data<unknown>;
}

/** What a model takes, given what it was trained on: texts, or else rows that may lack columns such as the target. */
export type InputOf<Item> =
  Item extends Sample<infer Input>
    ? Input
    : Item extends string
      ? string
      : Item extends object
        ? Partial<Item> | string
        : unknown;

const PLANNING_OPTION_NAMES = Object.keys({
  task: 0,
  target: 0,
  columns: 0,
  ignore: 0,
  types: 0,
  weight: 0,
  ngram: 0,
  recipe: 0,
  learner: 0,
  settings: 0,
  seed: 0,
  components: 0,
  catalog: 0,
  skipBadRows: 0,
  signal: 0,
  onProgress: 0,
  onNote: 0,
  threads: 0,
} satisfies Record<keyof PlanningOptions, 0>);

/** Refuses a misspelt option, which would otherwise be ignored. `own` are the names besides those of planning. */
export function refuseUnknownOptions(caller: string, options: object, own: readonly string[]): void {
  const names = [...PLANNING_OPTION_NAMES, ...own];
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw wrongOption(`${caller}.${unknown}`, `unknown option. ${suggest(unknown, names)}`);
}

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
): Promise<Model<InputOf<Item>, T>> {
  refuseUnknownOptions('train', options, ['validation']);
  const source = sourceOf<unknown>(data);
  return (await trainByPlan(source, await planTraining(source, options), options)) as Model<InputOf<Item>, T>;
}

/** Reads and featurizes the training data of a plan, and fits its transformations. */
export function readByPlan(
  source: Source,
  { task, featurizer, transformations }: Omit<Plan, 'trainer'>,
  options: ReadOptions,
): Promise<Dataset> {
  const requireOutputs = task !== 'cluster' && task !== 'anomaly';
  return Dataset.from(source, featurizer, { ...options, task, transformations, requireOutputs });
}

/** Carries out a plan. */
export async function trainByPlan(
  source: Source,
  plan: Plan,
  options: ReadOptions & Pick<TrainOptions, 'validation'>,
): Promise<Model> {
  return plan.trainer.train(await readByPlan(source, plan, options), options);
}

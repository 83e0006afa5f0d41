import { Run } from '../../compute/run.js';
import { type Component, componentsIn } from '../../core/components/component.js';
import { overrideOption } from '../../core/components/override.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Source } from '../../core/data/source.js';
import type { Transformation } from '../../core/features/transformation.js';
import { type Model, requireModel } from '../../core/model/model.js';
import type { Trainer } from '../../core/model/trainer.js';
import { formatCount } from '../../core/text-table.js';
import { quote } from '../../errors/stemma-error.js';
import type { LinearTask } from '../../learn/linear/linear-predictor.js';
import { LinearSGDTrainer } from '../../learn/linear/linear-sgd-trainer.js';
import { trainerFor } from '../learner.js';
import type { Plan } from '../plan.js';
import { adjustTrainer, type PlanningOptions, planTraining } from '../plan-training.js';
import { catalogOf, recipeIn } from '../recipe.js';
import { Inheritance } from './inherit.js';

/** A plan for training a window at a time. */
export interface WindowPlan extends Plan {
  readonly task: LinearTask;
  readonly trainer: LinearSGDTrainer;
  readonly inheritance?: Inheritance;
}

/** Options of {@link planStreaming}. */
export interface StreamPlanningOptions extends PlanningOptions {
  /** How many buckets words are hashed into. By default what the recipe says, or else 262,144. */
  readonly hashDimension?: number;
}

const DEFAULT_BUCKETS = 1 << 18;

/** The usual plan for some data, but with gradient descent and hashed words. */
export async function planStreaming(source: Source, options: StreamPlanningOptions): Promise<WindowPlan> {
  const recipe = recipeIn(options);
  const learner = options.learner ?? recipe?.trainer ?? new LinearSGDTrainer();
  const plan = asWindowPlan(await planTraining(source, { ...options, recipe, learner }));
  const selecting = plan.transformations.find((transformation) => transformation.select);
  if (selecting) {
    throw wrongOption(
      'transformations',
      `${quote(selecting.type)} needs all the data at once, so it cannot stream.`,
    );
  }
  if (options.hashDimension === undefined && hashesAll(plan.featurizer)) return plan;
  const { hashDimension = DEFAULT_BUCKETS } = options;
  const featurizer = overrideOption(plan.featurizer, 'hashDimension', hashDimension);
  if (featurizer !== plan.featurizer)
    new Run(options).note(`Words are hashed into ${formatCount(hashDimension)} buckets.`);
  return { ...plan, featurizer };
}

function hashesAll({ definition, options }: Component): boolean {
  const own =
    !Object.hasOwn(definition.options ?? {}, 'hashDimension') || options.hashDimension !== undefined;
  return own && componentsIn(options).every(hashesAll);
}

/** The options that a parent model settles. */
const INHERITED = [
  'task',
  'target',
  'columns',
  'ignore',
  'types',
  'weight',
  'ngram',
  'recipe',
  'hashDimension',
] as const;

/** The plan that trains a model further: its own, but with gradient descent as the learner. */
export function planContinuation(parent: Model, options: StreamPlanningOptions): WindowPlan {
  requireModel(parent, 'continueTraining');
  const inheritance = new Inheritance(parent);
  const { task, space, provenance } = parent;
  const agrees = (name: (typeof INHERITED)[number]): boolean =>
    name === 'target'
      ? [options.target].flat().every((column) => space.featurizer.columns?.includes(column as string))
      : name === 'task' && options.task === task;
  const settled = INHERITED.find((name) => options[name] !== undefined && !agrees(name));
  if (settled)
    throw wrongOption(settled, 'the model that is trained further has settled this. Leave it out.');

  const catalog = catalogOf(options);
  const { type } = LinearSGDTrainer.definition;
  const learner = options.learner ?? (provenance.trainer.type === type ? provenance.trainer : type);
  const transformations = space.transformations
    .map((config) => catalog.build<Transformation>(config, { kind: 'transformation' }))
    .filter((transformation) => !transformation.select);
  const trainer = adjustTrainer(
    trainerFor(learner, () => catalog),
    options,
  );
  return { ...asWindowPlan({ task, featurizer: space.featurizer, transformations, trainer }), inheritance };
}

/** Checks that a plan's learner can take its examples a window at a time. */
export function asWindowPlan(plan: Plan): WindowPlan {
  const trainer: Trainer = plan.trainer;
  if (trainer instanceof LinearSGDTrainer) return plan as WindowPlan;
  throw wrongOption(
    'learner',
    `only "linear-sgd" can stream or train a model further, not ${quote(trainer.type)}.`,
  );
}

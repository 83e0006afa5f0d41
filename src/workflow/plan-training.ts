import { RowProcessor } from '../columnar/row-processor.js';
import { Run } from '../compute/run.js';
import { overrideOption } from '../core/components/override.js';
import { refuseUnknownOptions, wrongOption } from '../core/components/validation.js';
import { Dataset } from '../core/data/dataset.js';
import { type Data, sourceOf } from '../core/data/memory-source.js';
import { READ_OPTION_NAMES, type ReadOptions } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Trainer } from '../core/model/trainer.js';
import { suggest } from '../core/suggest.js';
import { TASKS } from '../core/tasks.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';
import { defaultTrainer } from './default-trainer.js';
import { taskOfOutputs } from './first-look.js';
import { learnersFor, trainerFor } from './learner.js';
import { overrideColumns } from './override-columns.js';
import type { Plan, PlanOptions, PlanRequest } from './plan.js';
import { planners } from './planners.js';
import {
  type CatalogOptions,
  type ComponentJson,
  catalogOf,
  type Recipe,
  type RecipeParts,
  recipeIn,
} from './recipe.js';
import { type Settings, withSettings } from './settings.js';

/** The options that decide a recipe. The others override `recipe`, and what remains open is inferred. */
export interface PlanningOptions extends PlanOptions, CatalogOptions, ReadOptions {
  readonly recipe?: Recipe | RecipeParts;
  /** A trainer, its JSON, or its name, such as `naive-bayes` or `random-forest`. */
  readonly learner?: Trainer | ComponentJson;
  /** Options of the trainer by path, such as `{ cost: 0.5 }` or `{ 'optimiser.learningRate': 0.05 }`. */
  readonly settings?: Settings;
  /** Replaces the trainer's seed. */
  readonly seed?: number;
}

/** The options that only guide the inference of columns. */
const COLUMN_OPTIONS = ['target', 'columns', 'ignore', 'types', 'weight'] as const;

/** @internal The options that have a say in the recipe. */
export const RECIPE_OPTION_NAMES = [
  'task',
  ...COLUMN_OPTIONS,
  'ngram',
  'recipe',
  'learner',
  'settings',
  'seed',
] as const;

const OPTION_NAMES: readonly (keyof PlanningOptions)[] = [
  ...RECIPE_OPTION_NAMES,
  'components',
  ...READ_OPTION_NAMES,
];

/** @internal Refuses a misspelt option of `caller`, whose options besides those of planning are `own`. */
export function checkPlanningOptions(caller: string, options: PlanningOptions, own: readonly string[]): void {
  if (Array.isArray(options)) {
    throw new StemmaError(
      'BAD_ARGUMENT',
      `${caller} takes one list, of rows or of { input, output }, and not inputs and outputs apart.`,
    );
  }
  const names = [...OPTION_NAMES, ...own, ...(options?.catalog ? ['catalog'] : [])];
  refuseUnknownOptions(caller, options, names, 'The options of the learner go in "settings".');
}

/** @internal The source of the data that a recipe is to be planned for. */
export function trainingSource(data: Data<unknown>): Source {
  if (!(data instanceof Dataset)) return sourceOf(data);
  throw new StemmaError(
    'BAD_ARGUMENT',
    'A Dataset is featurized already. Give the raw data, or pass the dataset to the method "train" of a trainer.',
  );
}

/** Settles the task, featurizer, transformations and trainer for some data. */
export async function planTraining(source: Source, options: PlanningOptions): Promise<Plan> {
  const run = new Run(options);
  const recipe = recipeIn(options);
  const trainer =
    options.learner === undefined ? recipe?.trainer : trainerFor(options.learner, () => catalogOf(options));
  const given = options.task ?? recipe?.task;
  checkTask(given, trainer, options);

  const { columns, ignore, types, weight, ngram, skipBadRows = false } = options;
  const target = options.target ?? recipe?.target;
  const request = {
    source,
    run,
    task: given,
    trainer,
    target,
    columns,
    ignore,
    types,
    weight,
    ngram,
    skipBadRows,
  };
  const own = recipe?.featurizer && withNgram(recipe.featurizer, ngram, run);
  const featurizer = own instanceof RowProcessor ? await overrideColumns(own, request) : own;
  const planned = await complete({ ...request, task: given ?? featurizer?.task }, featurizer);
  checkTask(planned.task, planned.trainer, options);
  if (!trainer) run.note(`The learner is ${planned.trainer.type}.`);
  return {
    ...planned,
    // Beside a featurizer that the user chose, a planner adds only what a table's other columns need.
    transformations: featurizer
      ? [...planned.transformations, ...(recipe?.transformations ?? [])]
      : (recipe?.transformations ?? planned.transformations),
    trainer: adjustTrainer(planned.trainer, options),
  };
}

/** A trainer with the options' settings and seed. */
export function adjustTrainer(trainer: Trainer, options: PlanningOptions): Trainer {
  const { settings, seed } = options;
  const set = settings ? withSettings(trainer, settings, catalogOf(options), trainer.type) : trainer;
  return seed === undefined ? set : overrideOption(set, 'seed', seed);
}

async function complete(request: PlanRequest, featurizer: Featurizer | undefined): Promise<Plan> {
  const tags = (request.task ?? request.trainer?.tasks.join()) === 'tag';
  const kind = tags && !featurizer ? 'sequence' : await request.source.inputKind();
  if (kind === 'text') warnOfUnused(request, 'the data has no columns');
  if (!featurizer || (kind === 'table' && featurizer.inputKind === 'text')) {
    return planners[kind]({ ...request, text: featurizer });
  }
  if (kind !== 'text' && !(featurizer instanceof RowProcessor)) {
    const ownTarget = [request.target].flat().every((name) => featurizer.columns?.includes(name as string));
    warnOfUnused(
      ownTarget ? { ...request, target: undefined } : request,
      "the recipe's featurizer decides the columns",
    );
  }
  const task = await taskOfOutputs(request);
  const trainer =
    request.trainer ?? (await defaultTrainer({ task, mostlyText: kind === 'text', source: request.source }));
  return { task, featurizer, transformations: [], trainer };
}

function withNgram(featurizer: Featurizer, ngram: number | undefined, run: Run): Featurizer {
  if (ngram === undefined) return featurizer;
  const changed = overrideOption(featurizer, 'ngram', ngram);
  if (changed === featurizer) run.warn(`The option "ngram" is not used: the recipe has no token pipeline.`);
  return changed;
}

function warnOfUnused(request: PlanRequest, reason: string): void {
  for (const name of COLUMN_OPTIONS) {
    if (request[name] !== undefined) request.run.warn(`The option "${name}" is not used: ${reason}.`);
  }
}

function checkTask(
  task: Plan['task'] | undefined,
  trainer: Trainer | undefined,
  options: CatalogOptions,
): void {
  if (task === undefined) return;
  if (!TASKS.includes(task))
    throw wrongOption('task', `${quote(task)} is unknown. ${suggest(String(task), TASKS)}`);
  if (!trainer || trainer.tasks.includes(task)) return;
  const remedy =
    task === 'multi-label' && trainer.tasks.includes('classify')
      ? `Choose "one-per-label", and make this its "classifier" (--set classifier=${trainer.type}).`
      : `Choose from ${quoteList(learnersFor(task, catalogOf(options)))}.`;
  throw wrongOption(
    'learner',
    `${quote(trainer.type)} is for ${quoteList(trainer.tasks)}, and the task is ${quote(task)}. ${remedy}`,
  );
}

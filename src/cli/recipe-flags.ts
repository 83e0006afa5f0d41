import { type Command, Option } from 'commander';
import type { Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { TASKS } from '../core/tasks.js';
import { StemmaError } from '../errors/stemma-error.js';
import { nodeCatalog } from '../node/catalog.js';
import { loadRecipe } from '../node/recipe-files.js';
import type { PlanOptions } from '../workflow/plan.js';
import type { PlanningOptions } from '../workflow/plan-training.js';
import type { Settings } from '../workflow/settings.js';
import { assignment, collect, commaList, type DataFlags, settingsFlag, wholeNumber } from './flags.js';
import type { Invocation } from './invocation.js';

/** The flags that decide a recipe. */
export interface RecipeFlags
  extends DataFlags,
    Pick<PlanOptions, 'task' | 'columns' | 'ignore' | 'weight' | 'ngram'> {
  readonly target?: readonly string[];
  readonly type?: readonly [string, string][];
  readonly learner?: string;
  readonly set?: Settings;
  readonly config?: string;
  readonly seed?: number;
}

const assignments = (text: string, earlier: readonly [string, string][] = []): [string, string][] => [
  ...earlier,
  assignment(text),
];

/** Declares {@link RecipeFlags}, but for those of reading data. */
export function addRecipeFlags(command: Command): Command {
  return command
    .optionsGroup('The recipe (what is left out is inferred):')
    .option(
      '--target <column>',
      'the column to predict (repeatable, for several numbers or yes-or-no labels)',
      collect,
    )
    .addOption(new Option('--task <task>', 'what kind of thing to predict').choices(TASKS))
    .option('--learner <name>', 'the trainer; "stemma describe trainer" lists them')
    .option('--set <option=value>', 'an option of the learner, such as cost=0.5 (repeatable)', settingsFlag)
    .option('--config <file>', 'a recipe in JSON, which other flags override')
    .option('--ngram <n>', 'the longest run of words that is a feature', wholeNumber)
    .option('--columns <a,b,c>', 'the only columns to learn from', commaList)
    .option('--ignore <a,b,c>', 'columns to leave out', commaList)
    .option('--type <column=type>', "a column's type, such as zip=category (repeatable)", assignments)
    .option('--weight <column>', 'the column of example weights')
    .option('--seed <n>', 'the seed of the random numbers (default: 42)', wholeNumber);
}

/** Opens the training data, and turns the flags into the library's options. */
export async function openTraining(
  path: string | undefined,
  flags: RecipeFlags,
  invocation: Invocation,
  parent?: Model,
): Promise<{ source: Source; options: PlanningOptions }> {
  const classes = { catalog: nodeCatalog(), components: invocation.components };
  if (flags.config !== undefined) invocation.protect(flags.config);
  const recipe = flags.config === undefined ? undefined : await loadRecipe(flags.config, classes);
  const { task, columns, ignore, weight, ngram, learner, seed, set: settings } = flags;
  const target = flags.target?.length === 1 ? flags.target[0] : flags.target;
  const hints = {
    task: task ?? recipe?.task ?? recipe?.featurizer?.task,
    columns: flags.target ?? (recipe?.target ? [recipe.target] : recipe?.featurizer?.columns),
  };
  const source =
    path === undefined ? recipe?.source : await invocation.openData(path, parent ? { model: parent } : hints);
  if (!source)
    throw new StemmaError(
      'BAD_OPTION',
      'Give the data to train on, or a --config whose recipe has a source.',
    );
  if (typeof source.options.path === 'string') invocation.protect(source.options.path);
  const types = flags.type && Object.fromEntries(flags.type);
  const choices = { recipe, task, target, columns, ignore, types, weight, ngram, learner, settings, seed };
  return { source, options: { ...invocation.options, ...classes, ...choices } };
}

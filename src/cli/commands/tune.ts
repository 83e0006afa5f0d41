import type { Command } from 'commander';
import { StemmaError } from '../../errors/stemma-error.js';
import { evaluate } from '../../evaluate/evaluate.js';
import { saveModel } from '../../node/model-files.js';
import type { FoldOptions } from '../../workflow/selection/splitter.js';
import { tune } from '../../workflow/selection/tune.js';
import { estimateJson } from '../estimate-lines.js';
import { addDataFlags, wholeNumber } from '../flags.js';
import { addFoldFlags, foldOptions } from '../fold-flags.js';
import { Invocation } from '../invocation.js';
import { heldOutPath } from '../paths.js';
import { addRecipeFlags, openTraining, type RecipeFlags } from '../recipe-flags.js';
import { addRedisFlags, type RedisFlags, redisOptions } from '../redis-flags.js';
import { type SearchFlag, searchFlag, spacesOf } from '../search-flag.js';
import { savedLine, summaryJson, summaryLine } from '../summary.js';

interface TuneFlags extends RecipeFlags, FoldOptions, RedisFlags {
  readonly out?: string;
  readonly test?: string;
  readonly testQuery?: string;
  readonly search?: SearchFlag;
  readonly trials?: number;
  readonly metric?: string;
}

/** `stemma tune` */
export function define(command: Command): void {
  command
    .description('Try many recipes by cross-validation, rank them, and train the best.')
    .argument('[data]', 'a folder of class folders, a file, a database, or - for standard input')
    .option('-o, --out <model>', 'save the best model to this file')
    .option(
      '--search <option=values>',
      'values to try, such as cost=0.1,1,10 or cost=0.01..100 or learner=svm,bayes (repeatable); by default they suit the learner',
      searchFlag,
    )
    .option(
      '--trials <n>',
      'try this many at random (default: all of a grid, or 20 with a range)',
      wholeNumber,
    )
    .option('--metric <name>', "the figure to rank by, such as macroF1 (default: the task's usual one)")
    .option(
      '--test <data>',
      'evaluate the best model on this data, which has no say in the choice',
      heldOutPath,
    )
    .option('--test-query <sql>', 'the query for --test, if that is a database')
    .action(run);
  addDataFlags(addRedisFlags(addRecipeFlags(addFoldFlags(command))));
}

async function run(path: string | undefined, flags: TuneFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal } = invocation;
  const { out, trials, metric } = flags;
  invocation.expectOutput(out, 'a model');
  const sharing = await redisOptions(flags);
  const { source, options } = await openTraining(path, flags, invocation);
  const testOptions = { query: flags.testQuery, labels: undefined };
  if (flags.test !== undefined)
    await invocation.openData(flags.test, { ...testOptions, onNote: undefined }).catch(unlessUnreadable);

  const search = flags.search && spacesOf(flags.search);
  const { model, leaderboard } = await tune(source, {
    ...options,
    ...foldOptions(flags),
    ...sharing,
    search,
    trials,
    metric,
  });
  if (out !== undefined) await saveModel(model, out);
  if (!flags.json) await terminal.print(`${leaderboard}\n\nTrained the best, ${summaryLine(model)}`);
  terminal.note(savedLine(out));

  const test =
    flags.test === undefined ? undefined : await invocation.openData(flags.test, { model, ...testOptions });
  const evaluation = test && (await evaluate(model, test, { ...invocation.options, keepInputs: false }));
  const [best] = leaderboard.trials;
  const estimate = evaluation ? {} : estimateJson(best.validation);
  if (flags.json)
    await terminal.json({
      ...summaryJson(model, evaluation),
      ...estimate,
      settings: best.settings,
      leaderboard,
    });
  else if (evaluation) await terminal.print(`\n${evaluation}`);
}

/** A wrong path should not wait for the end of the search. How to read the data is for the best model to say. */
function unlessUnreadable(error: unknown): void {
  if (error instanceof StemmaError && error.code === 'IO') throw error;
}

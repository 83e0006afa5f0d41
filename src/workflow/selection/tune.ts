import { type Note, Run } from '../../compute/run.js';
import type { Dataset } from '../../core/data/dataset.js';
import { isKnown } from '../../core/data/outputs.js';
import type { Source } from '../../core/data/source.js';
import { canonicalJson } from '../../core/json.js';
import type { Model } from '../../core/model/model.js';
import type { Task } from '../../core/tasks.js';
import { countOf } from '../../core/text-table.js';
import type { StemmaError } from '../../errors/stemma-error.js';
import { checkPlanningOptions, trainingSource } from '../plan-training.js';
import { type InputOf, readByPlan, trainByPlan } from '../train.js';
import { type Candidate, CandidatePlanner } from './candidates.js';
import { type CrossValidateOptions, FOLD_OPTION_NAMES } from './cross-validate.js';
import type { CrossValidation } from './cross-validation.js';
import { defaultSearch } from './default-search.js';
import { Leaderboard } from './leaderboard.js';
import { chooseMetric } from './metrics.js';
import { scorePlans } from './score-plans.js';
import { pointsOf, type SearchSpace } from './search-space.js';
import { DEFAULT_SEED, Splitter } from './splitter.js';

/** Options of {@link tune}: those of `crossValidate`, and what to search. `seed` also draws the trials. */
export interface TuneOptions<T extends Task = Task> extends CrossValidateOptions<T> {
  /** The values to try. Give several spaces for learners with different options. By default it suits the learner. */
  readonly search?: SearchSpace | readonly SearchSpace[];
  /** How many random combinations to try. By default all of a grid, and 20 if there is a range. */
  readonly trials?: number;
  /** The figure to rank by, such as `macroF1`. By default the task's usual one. */
  readonly metric?: string;
}

/** What {@link tune} found. */
export interface Tuning<Input = unknown, T extends Task = Task> {
  /** The best recipe, trained on all the data. */
  readonly model: Model<Input, T>;
  readonly leaderboard: Leaderboard<T>;
}

/**
 * Cross-validates many recipes on the same folds, and trains the best on all the data.
 *
 * @example
 * const { model, leaderboard } = await tune(reviews, { search: { ngram: [1, 2], cost: [0.1, 1, 10] } });
 * console.log(String(leaderboard));
 */
export async function tune<Item, T extends Task = 'classify'>(
  data: Source<Item> | Iterable<Item> | AsyncIterable<Item>,
  given: TuneOptions<T> = {},
): Promise<Tuning<InputOf<Item, T>, T>> {
  checkPlanningOptions('tune', given, [...FOLD_OPTION_NAMES, 'search', 'trials', 'metric']);
  const options = { ...given, onNote: withoutRepeats(given.onNote) };
  const source = trainingSource(data);
  const splitter = new Splitter(source, options);
  const planner = new CandidatePlanner(source, await splitter.planningOptions());
  const search = options.search ?? defaultSearch((await planner.candidateOf({})).plan, options);
  const candidates = await planner.candidatesOf(
    pointsOf(search, options.trials, options.seed ?? DEFAULT_SEED),
  );

  const leaderboard = await rank(source, candidates, splitter, options);
  const best = candidates.find(({ settings }) => settings === leaderboard.trials[0].settings) as Candidate;
  return { model: await trainByPlan(source, best.plan, options), leaderboard } as Tuning<InputOf<Item, T>, T>;
}

/** The data is read once for each featurizer, and only one reading is in memory at a time. */
async function rank(
  source: Source,
  candidates: readonly Candidate[],
  splitter: Splitter,
  options: TuneOptions,
): Promise<Leaderboard> {
  const run = new Run(options);
  const results = new Map<Candidate, CrossValidation | StemmaError>();
  let metric = chooseMetric(options.metric, candidates[0].plan.task, true);
  run.note(`The search has ${countOf(candidates.length, 'trial')}.`);
  for (const group of byFeaturizer(candidates)) {
    const plans = group.map(({ plan }) => plan);
    const data = await readByPlan(source, { ...plans[0], transformations: [] }, options);
    const folds = await splitter.foldsOf(data);
    metric = chooseMetric(options.metric, data.task, hasOutputs(data));
    const [before, total] = [results.size * folds.count, candidates.length * folds.count];
    const scored = await scorePlans(data, folds, plans, {
      ...options,
      onProgress: ({ stage, done }) => run.progress(stage, before + done, total),
    });
    for (const [position, candidate] of group.entries()) results.set(candidate, scored[position]);
  }
  const outcomes = candidates.map((candidate) => ({
    settings: candidate.settings,
    result: results.get(candidate) as CrossValidation | StemmaError,
  }));
  return new Leaderboard(metric, outcomes);
}

function byFeaturizer(candidates: readonly Candidate[]): Iterable<Candidate[]> {
  const groups = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    const featurizer = canonicalJson(candidate.plan.featurizer);
    if (!groups.get(featurizer)?.push(candidate)) groups.set(featurizer, [candidate]);
  }
  return groups.values();
}

function hasOutputs({ task, examples: { weights, outputs } }: Dataset): boolean {
  return task === 'tag' || weights.some((_, example) => isKnown(outputs, example));
}

/** Each reading of the data gives the same notes. */
function withoutRepeats(onNote: TuneOptions['onNote']): (note: Note) => void {
  const said = new Set<string>();
  return (note) => {
    if (!said.has(note.message)) onNote?.(note);
    said.add(note.message);
  };
}

import type { Json } from '../../core/json.js';
import type { Task } from '../../core/tasks.js';
import { formatTable } from '../../core/text-table.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { Settings } from '../settings.js';
import type { CrossValidation } from './cross-validation.js';
import { HEADLINES, isLoss } from './metrics.js';

/** One recipe of a search, and how it did. */
export interface Trial<T extends Task = Task> {
  /** The values that the search chose. It is empty for the recipe as it was given. */
  readonly settings: Settings;
  /** The mean of the leaderboard's metric. */
  readonly score: number;
  readonly validation: CrossValidation<T>;
}

/** The recipes of a search, best first. It holds no times, so equal searches give equal leaderboards. */
export class Leaderboard<T extends Task = Task> {
  /** The figure that ranks the trials. */
  readonly metric: string;
  /** There is at least one. Of equal scores, the one that was tried first leads. */
  readonly trials: readonly Trial<T>[];
  /** The recipes that gave no score, with the reason. */
  readonly failures: readonly { readonly settings: Settings; readonly error: string }[];

  /** @internal */
  constructor(
    metric: string,
    outcomes: readonly { settings: Settings; result: CrossValidation<T> | StemmaError }[],
  ) {
    const trials: Trial<T>[] = [];
    const failures: { settings: Settings; error: StemmaError }[] = [];
    for (const { settings, result } of outcomes) {
      if (result instanceof StemmaError) {
        failures.push({ settings, error: result });
        continue;
      }
      const score: number | undefined = (result.metrics as Record<string, number>)[metric];
      if (Number.isFinite(score)) trials.push({ settings, score, validation: result });
      else failures.push({ settings, error: undefinedMetric(metric) });
    }
    if (trials.length === 0) {
      const [{ error }] = failures;
      throw new StemmaError(error.code, `No trial gave a score. ${error.detail}`);
    }
    this.metric = metric;
    this.trials = trials.sort((a, b) => (isLoss(metric) ? a.score - b.score : b.score - a.score));
    this.failures = failures.map(({ settings, error }) => ({ settings, error: error.message }));
  }

  /** The trials as a table for a terminal. */
  toString(): string {
    const { validation: best } = this.trials[0];
    const headlines: readonly string[] = HEADLINES[best.task];
    const others = headlines.filter((name) => name !== this.metric && name in best.metrics).slice(0, 1);
    const metrics = [this.metric, ...others];
    const rows = this.trials.map(({ settings, validation }, rank) => [
      rank + 1,
      formatSettings(settings),
      ...metrics.map((name) => validation.format(name)),
    ]);
    const failed = this.failures.map(
      ({ settings, error }) => `\nFailed: ${formatSettings(settings)}. ${error}`,
    );
    const table = formatTable([['', 'settings', ...metrics], ...rows], 2);
    return `${best.method}\n\n${table}${failed.length > 0 ? '\n' : ''}${failed.join('')}`;
  }
}

/** Settings as they are typed, such as `ngram=2 cost=0.3`. */
function formatSettings(settings: Settings): string {
  const spell = (value: Json): string => (typeof value === 'string' ? value : JSON.stringify(value));
  return (
    Object.entries(settings)
      .map(([name, value]) => `${name}=${spell(value)}`)
      .join(' ') || '(unchanged)'
  );
}

function undefinedMetric(metric: string): StemmaError {
  return new StemmaError('BAD_DATA', `No fold defines ${quote(metric)}. Rank by another figure (--metric).`);
}

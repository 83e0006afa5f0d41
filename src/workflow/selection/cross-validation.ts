import { mapValues } from '../../core/json.js';
import type { Task } from '../../core/tasks.js';
import { formatCount, formatTable } from '../../core/text-table.js';
import { formatFigure } from '../../evaluate/evaluation.js';
import type { EvaluationOf } from '../../evaluate/evaluators.js';
import type { FoldScore } from './fold-job.js';
import type { Split } from './folds.js';

/** How well a recipe did on examples that it was not trained on. It is plain data to `JSON.stringify`. */
export class CrossValidation<T extends Task = Task> {
  readonly task: T;
  /** How many examples the data has. */
  readonly examples: number;
  readonly split: Split;
  /** The mean of each figure over the folds that define it. */
  readonly metrics: EvaluationOf<T>['metrics'];
  /** The sample standard deviation of each figure that two or more folds define. */
  readonly spread: Partial<EvaluationOf<T>['metrics']>;
  readonly folds: readonly FoldScore[];

  /** @internal */
  constructor(parts: Pick<CrossValidation<T>, 'task' | 'examples' | 'split' | 'folds'>) {
    const names = new Set(parts.folds.flatMap(({ metrics }) => Object.keys(metrics)));
    const values = [...names].map(
      (name) => [name, parts.folds.flatMap(({ metrics }) => metrics[name] ?? [])] as const,
    );
    const repeated = values.filter(([, figures]) => figures.length > 1);
    this.task = parts.task;
    this.examples = parts.examples;
    this.split = parts.split;
    this.metrics = mapValues(Object.fromEntries(values), meanOf) as this['metrics'];
    this.spread = mapValues(Object.fromEntries(repeated), deviationOf) as this['spread'];
    this.folds = parts.folds;
  }

  /** @internal How the figures were found, as in "5 stratified folds of 150 examples". */
  get method(): string {
    const [{ trainExamples, testExamples }, ...others] = this.folds;
    return others.length === 0
      ? `${formatCount(testExamples)} held-out examples, after training on ${formatCount(trainExamples)}`
      : `${formatCount(this.folds.length)} ${this.split} folds of ${formatCount(this.examples)} examples`;
  }

  /** The figures as a table for a terminal. */
  toString(): string {
    const rows = Object.entries<number>(this.metrics).map(([name, mean]) => {
      const figures = this.folds.flatMap(({ metrics }) => metrics[name] ?? []).sort((a, b) => a - b);
      const deviation = figures.length > 1 ? formatFigure(deviationOf(figures), mean) : '';
      const extremes = [figures[0], figures[figures.length - 1]].map((figure) => formatFigure(figure, mean));
      return [name, formatFigure(mean), deviation, ...extremes];
    });
    return `${this.method}\n\n${formatTable([['', 'mean', 'spread', 'least', 'most'], ...rows])}`;
  }

  /** @internal One figure as "0.9533 ± 0.0183". */
  format(metric: string): string {
    const [mean, spread] = [this.metrics, this.spread].map(
      (figures) => (figures as Record<string, number>)[metric],
    );
    return mean === undefined
      ? ''
      : formatFigure(mean) + (spread === undefined ? '' : ` ± ${formatFigure(spread, mean)}`);
  }
}

function meanOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function deviationOf(values: readonly number[]): number {
  const mean = meanOf(values);
  const squares = values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0);
  return Math.sqrt(squares / (values.length - 1));
}

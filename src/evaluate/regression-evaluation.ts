import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { formatTable } from '../core/text-table.js';
import { Evaluation, formatFigure } from './evaluation.js';
import type { Origin } from './evaluator.js';

/**
 * The figures of one target, or their means over several. The two shares need at least two examples. If the
 * actual values are all equal, they are 1 for a perfect fit and 0 for any other.
 */
export type RegressionMetrics = {
  /** The root of the mean squared error. */
  readonly rmse: number;
  /** The mean absolute error. */
  readonly mae: number;
  /** One minus the mean squared error over the variance of the actual values. */
  readonly r2?: number;
  /** Like `r2` with the variance of the errors, so that a constant offset does not count. */
  readonly explainedVariance?: number;
};

/** A prediction that was far off. */
export interface Miss extends Origin {
  readonly actual: number;
  readonly predicted: number;
}

/** One target's figures, and examples to look at. */
export interface TargetScores extends RegressionMetrics {
  readonly target: string;
  /** An even sample of at most 2,000 examples, for plots. */
  readonly sample: readonly { readonly actual: number; readonly predicted: number }[];
  /** The 25 largest errors, largest first. */
  readonly misses: readonly Miss[];
}

const HEADINGS = { rmse: 'RMSE', mae: 'MAE', r2: 'R²', explainedVariance: 'explained variance' };

/** How well a regression model did. */
export class RegressionEvaluation extends Evaluation<'regress'> {
  readonly task = 'regress';
  readonly metrics: RegressionMetrics;
  /** In the order of the model's `outputNames`. */
  readonly targets: readonly TargetScores[];

  /** @internal */
  constructor(provenance: EvaluationProvenance, targets: readonly TargetScores[]) {
    super(provenance);
    this.targets = targets;
    const mean = (name: keyof RegressionMetrics): number =>
      targets.reduce((sum, scores) => sum + (scores[name] ?? 0), 0) / targets.length;
    this.metrics = {
      rmse: mean('rmse'),
      mae: mean('mae'),
      ...(targets[0].r2 !== undefined && { r2: mean('r2'), explainedVariance: mean('explainedVariance') }),
    };
  }

  toString(): string {
    const names = Object.keys(this.metrics) as (keyof RegressionMetrics)[];
    const row = (name: string, metrics: RegressionMetrics): string[] => [
      name,
      ...names.map((metric) => formatFigure(metrics[metric] ?? 0)),
    ];
    return formatTable([
      ['target', ...names.map((name) => HEADINGS[name])],
      ...this.targets.map((scores) => row(scores.target, scores)),
      ...(this.targets.length > 1 ? [[], row('average', this.metrics)] : []),
    ]);
  }

  /** @internal */
  protected details(): JsonObject {
    return { targets: this.targets.map(({ sample, misses, ...figures }) => figures) };
  }
}

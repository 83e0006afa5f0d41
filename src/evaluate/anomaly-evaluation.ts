import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { formatCount, formatTable } from '../core/text-table.js';
import { describePlace } from '../errors/stemma-error.js';
import type { ConfusionMatrix } from './confusion-matrix.js';
import { precisionRecall } from './counts.js';
import { Evaluation, formatFigure, formatFigures } from './evaluation.js';
import type { Origin } from './evaluator.js';
import type { CurvePoint, Ranking } from './ranking.js';

/** The headline figures of a detector. All but the first come from the examples whose answer is known. */
export type AnomalyMetrics = {
  /** The share of all examples that were called anomalies. */
  readonly flaggedShare: number;
  /** These three are about finding the anomalies. */
  readonly precision?: number;
  readonly recall?: number;
  readonly f1?: number;
  /** The area under the ROC curve of the scores, if both kinds of example occur. */
  readonly auc?: number;
};

/** An example with its anomaly score. */
export interface ScoredExample extends Origin {
  readonly score: number;
  /** Whether it really is an anomaly, if that is known. */
  readonly actual?: boolean;
}

/** @internal What an evaluator gathered. */
export interface AnomalyTally {
  readonly flagged: number;
  readonly confusion: ConfusionMatrix | undefined;
  readonly strangest: readonly ScoredExample[];
  readonly ranking: Ranking;
}

const MOST_PRINTED_EXAMPLES = 10;

/** How well an anomaly detector did. */
export class AnomalyEvaluation extends Evaluation<'anomaly'> {
  readonly task = 'anomaly';
  readonly metrics: AnomalyMetrics;
  /** Over the labels `expected` and `anomalous`. Absent if no example's answer is known. */
  readonly confusion: ConfusionMatrix | undefined;
  /** The 25 highest scores, highest first. */
  readonly strangest: readonly ScoredExample[];
  readonly #ranking: Ranking;

  /** @internal */
  constructor(provenance: EvaluationProvenance, { flagged, confusion, strangest, ranking }: AnomalyTally) {
    super(provenance);
    this.confusion = confusion;
    this.strangest = strangest;
    this.#ranking = ranking;
    const auc = ranking.auc();
    this.metrics = {
      flaggedShare: flagged / this.examples,
      ...(confusion && precisionRecall(confusion.totals()[1])),
      ...(auc !== undefined && { auc }),
    };
  }

  /** The ROC and precision-recall curve, for choosing a threshold other than 0. It is empty without `auc`. */
  curve(): CurvePoint[] {
    return this.#ranking.curve();
  }

  toString(): string {
    const { flaggedShare, precision, recall, f1, auc } = this.metrics;
    const summary = formatFigures({ 'share flagged': flaggedShare, precision, recall, F1: f1, AUC: auc });
    const flagged = this.strangest
      .filter(({ score }) => score > 0)
      .slice(0, MOST_PRINTED_EXAMPLES)
      .map(({ place, position, score }) => [
        (place && describePlace(place)) || `example ${formatCount(position + 1)}`,
        formatFigure(score),
      ]);
    const strangest = flagged.length > 0 && formatTable([['strangest', 'score'], ...flagged]);
    return [this.confusion, strangest, summary].filter(Boolean).join('\n\n');
  }

  /** @internal */
  protected details(): JsonObject {
    return { labels: this.confusion?.labels, confusion: this.confusion?.toArray() };
  }
}

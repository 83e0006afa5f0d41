import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { formatTable } from '../core/text-table.js';
import type { LabelScores } from './classification-evaluation.js';
import { macroAverage, microAverage } from './counts.js';
import { Evaluation, formatFigures, scoresRow } from './evaluation.js';
import type { Origin } from './evaluator.js';

/** The headline figures of a multi-label model. Macro averages are over all labels, and 0 / 0 counts as 0. */
export type MultiLabelMetrics = {
  readonly microF1: number;
  readonly microPrecision: number;
  readonly microRecall: number;
  readonly macroF1: number;
  readonly macroPrecision: number;
  readonly macroRecall: number;
  /** The mean over examples of the labels in both sets over those in either. */
  readonly jaccard: number;
  /** The share of examples whose whole set is right. */
  readonly accuracy: number;
  /** The share of all pairs of an example and a label that are wrong. */
  readonly hammingLoss: number;
};

/** A set of labels that was not wholly right. */
export interface LabelSetMistake extends Origin {
  readonly actual: readonly string[];
  readonly predicted: readonly string[];
}

/** @internal What an evaluator gathered. */
export interface MultiLabelTally {
  readonly labels: readonly LabelScores[];
  readonly mistakes: readonly LabelSetMistake[];
  /** Sums over the examples. */
  readonly jaccard: number;
  readonly exact: number;
}

/** How well a multi-label model did. */
export class MultiLabelEvaluation extends Evaluation<'multi-label'> {
  readonly task = 'multi-label';
  readonly metrics: MultiLabelMetrics;
  /** The model's labels, then any that only the test data has. */
  readonly labels: readonly LabelScores[];
  /** The 25 examples with the most wrong labels, most first. */
  readonly mistakes: readonly LabelSetMistake[];

  /** @internal */
  constructor(provenance: EvaluationProvenance, { labels, mistakes, jaccard, exact }: MultiLabelTally) {
    super(provenance);
    this.labels = labels;
    this.mistakes = mistakes;
    const [micro, macro] = [microAverage(labels), macroAverage(labels)];
    const wrong = labels.reduce(
      (sum, { actual, predicted, correct }) => sum + actual + predicted - 2 * correct,
      0,
    );
    this.metrics = {
      microF1: micro.f1,
      microPrecision: micro.precision,
      microRecall: micro.recall,
      macroF1: macro.f1,
      macroPrecision: macro.precision,
      macroRecall: macro.recall,
      jaccard: jaccard / this.examples,
      accuracy: exact / this.examples,
      hammingLoss: wrong / (this.examples * labels.length),
    };
  }

  toString(): string {
    const perLabel = formatTable([
      ['label', 'examples', 'precision', 'recall', 'F1'],
      ...this.labels.map((scores) => scoresRow(scores.label, scores.actual, scores)),
      [],
      scoresRow('micro average', undefined, microAverage(this.labels)),
      scoresRow('macro average', undefined, macroAverage(this.labels)),
    ]);
    const { jaccard, accuracy, hammingLoss } = this.metrics;
    return `${perLabel}\n\n${formatFigures({ Jaccard: jaccard, 'whole set right': accuracy, 'Hamming loss': hammingLoss })}`;
  }

  /** @internal */
  protected details(): JsonObject {
    return { labels: this.labels.map((scores) => ({ ...scores })) };
  }
}

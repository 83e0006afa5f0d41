import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { formatTable } from '../core/text-table.js';
import type { ConfusionMatrix } from './confusion-matrix.js';
import { type Counts, macroAverage, microAverage, type PrecisionRecall, precisionRecall } from './counts.js';
import { Evaluation, formatFigures, scoresRow } from './evaluation.js';
import type { Origin } from './evaluator.js';
import type { CurvePoint, Ranking } from './ranking.js';

/** The headline figures of a classifier. Macro averages are over the labels that occur or are predicted. */
export type ClassificationMetrics = {
  readonly accuracy: number;
  readonly macroPrecision: number;
  readonly macroRecall: number;
  readonly macroF1: number;
  readonly microPrecision: number;
  readonly microRecall: number;
  readonly microF1: number;
  /** One minus the mean recall of the labels that occur. */
  readonly balancedErrorRate: number;
  /** The mean of -ln p for the probability p of the right label, with p kept within 2^-52 of 0 and 1. */
  readonly logLoss: number;
  /** The mean gap between confidence and accuracy over 10 equal bins of confidence, weighted by their sizes. */
  readonly calibrationError: number;
  /** The area under the ROC curve, if the model has two labels and both occur. */
  readonly auc?: number;
};

/** One label's figures. */
export interface LabelScores extends Counts, PrecisionRecall {
  readonly label: string;
}

/** The predictions whose probability fell in one tenth of the range. */
export interface CalibrationBin {
  readonly count: number;
  /** Their mean probability, and the share of them that was right. */
  readonly confidence: number;
  readonly accuracy: number;
}

/** A wrong prediction. */
export interface Mistake extends Origin {
  readonly actual: string;
  readonly predicted: string;
  readonly probability: number;
}

/** @internal What an evaluator gathered. */
export interface ClassificationTally {
  readonly confusion: ConfusionMatrix;
  readonly logLoss: number;
  readonly calibration: readonly CalibrationBin[];
  readonly mistakes: readonly Mistake[];
  readonly auc: number | undefined;
  readonly rankings: readonly Ranking[];
}

const MOST_PRINTED_LABELS = 30;
const MOST_STORED_LABELS = 1000;

/** How well a classifier did. */
export class ClassificationEvaluation extends Evaluation<'classify'> {
  readonly task = 'classify';
  readonly metrics: ClassificationMetrics;
  /** In the order of the confusion matrix. */
  readonly labels: readonly LabelScores[];
  readonly confusion: ConfusionMatrix;
  /** The bins that are not empty, by rising confidence. */
  readonly calibration: readonly CalibrationBin[];
  /** The 25 wrong predictions that the model was surest of, surest first. */
  readonly mistakes: readonly Mistake[];
  readonly #rankings: readonly Ranking[];

  /** @internal */
  constructor(provenance: EvaluationProvenance, tally: ClassificationTally) {
    super(provenance);
    this.confusion = tally.confusion;
    this.calibration = tally.calibration;
    this.mistakes = tally.mistakes;
    this.#rankings = tally.rankings;
    this.labels = tally.confusion.totals().map((counts, position) => ({
      label: tally.confusion.labels[position],
      ...counts,
      ...precisionRecall(counts),
    }));
    this.metrics = summarise(this.labels, tally, this.examples);
  }

  /** The ROC and precision-recall curve of one label against the rest, from at most the first million scores. */
  curve(label: string): CurvePoint[] {
    return this.#rankings[this.confusion.labels.indexOf(label)]?.curve() ?? [];
  }

  toString(): string {
    const { accuracy, balancedErrorRate, logLoss, calibrationError, auc } = this.metrics;
    const perLabel = formatTable([
      ['label', 'examples', 'precision', 'recall', 'F1'],
      ...this.labels.map((scores) => scoresRow(scores.label, scores.actual, scores)),
      [],
      scoresRow('micro average', this.examples, microAverage(this.labels)),
      scoresRow('macro average', this.examples, macroAverage(this.labels.filter(takesPart))),
    ]);
    const figures = {
      accuracy,
      'balanced error rate': balancedErrorRate,
      'log loss': logLoss,
      'calibration error': calibrationError,
      AUC: auc,
    };
    const matrix = this.labels.length <= MOST_PRINTED_LABELS ? [String(this.confusion)] : [];
    return [...matrix, perLabel, formatFigures(figures)].join('\n\n');
  }

  /** @internal */
  protected details(): JsonObject {
    return {
      labels: this.labels.map((scores) => ({ ...scores })),
      confusion: this.labels.length <= MOST_STORED_LABELS ? this.confusion.toArray() : undefined,
      calibration: this.calibration.map((bin) => ({ ...bin })),
    };
  }
}

function takesPart({ actual, predicted }: Counts): boolean {
  return actual + predicted > 0;
}

function summarise(
  labels: readonly Counts[],
  { logLoss, calibration, auc }: ClassificationTally,
  examples: number,
): ClassificationMetrics {
  const [macro, micro] = [macroAverage(labels.filter(takesPart)), microAverage(labels)];
  const gaps = calibration.reduce((sum, bin) => sum + bin.count * Math.abs(bin.confidence - bin.accuracy), 0);
  return {
    accuracy: micro.recall,
    macroPrecision: macro.precision,
    macroRecall: macro.recall,
    macroF1: macro.f1,
    microPrecision: micro.precision,
    microRecall: micro.recall,
    microF1: micro.f1,
    balancedErrorRate: 1 - macroAverage(labels.filter(({ actual }) => actual > 0)).recall,
    logLoss,
    calibrationError: gaps / examples,
    ...(auc !== undefined && { auc }),
  };
}

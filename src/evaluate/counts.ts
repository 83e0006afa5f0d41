/** Precision, recall and their harmonic mean. A ratio with nothing below the line is 0. */
export interface PrecisionRecall {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

/** How often something was there, how often it was predicted, and how often both. */
export interface Counts {
  readonly actual: number;
  readonly predicted: number;
  readonly correct: number;
}

/** `part / whole`, or 0 if `whole` is. */
export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

/** The scores of some counts. */
export function precisionRecall({ actual, predicted, correct }: Counts): PrecisionRecall {
  return {
    precision: ratio(correct, predicted),
    recall: ratio(correct, actual),
    f1: ratio(2 * correct, actual + predicted),
  };
}

/** The scores of the summed counts, in which every example weighs the same. */
export function microAverage(all: readonly Counts[]): PrecisionRecall {
  const sum = (key: keyof Counts): number => all.reduce((total, counts) => total + counts[key], 0);
  return precisionRecall({ actual: sum('actual'), predicted: sum('predicted'), correct: sum('correct') });
}

/** The mean of the scores, in which every label weighs the same. */
export function macroAverage(all: readonly Counts[]): PrecisionRecall {
  const scores = all.map(precisionRecall);
  const mean = (key: keyof PrecisionRecall): number =>
    ratio(
      scores.reduce((total, score) => total + score[key], 0),
      scores.length,
    );
  return { precision: mean('precision'), recall: mean('recall'), f1: mean('f1') };
}

import type { Masks } from './masks.js';

/** What a surrogate learns from: the features that each sample lacks, and the model's scores for it. */
export interface Observations extends Masks {
  /** For each output that is explained, the score of every sample. */
  readonly scores: readonly Float64Array[];
}

/** A feature's position among the candidates, and what its presence adds to the score. */
export interface Term {
  readonly position: number;
  readonly weight: number;
}

/** The weighted mean of one value per sample. That of a constant is exactly the constant. */
export function weightedMean(values: Float64Array, weights: Float64Array): number {
  let offset = 0;
  for (let sample = 0; sample < values.length; sample++)
    offset += weights[sample] * (values[sample] - values[0]);
  return values[0] + offset;
}

/** The weighted mean squared distance from the mean. */
export function weightedVariance(values: Float64Array, weights: Float64Array): number {
  const mean = weightedMean(values, weights);
  let variance = 0;
  for (let sample = 0; sample < values.length; sample++) {
    variance += weights[sample] * (values[sample] - mean) * (values[sample] - mean);
  }
  return variance;
}

/** The best intercept for some terms, and their weighted R². A score that never changes is fitted perfectly. */
export function assess(
  terms: readonly Term[],
  { lacking, weights }: Masks,
  scores: Float64Array,
): { intercept: number; fit: number } {
  const residuals = scores.slice();
  for (const { position, weight } of terms) {
    for (let sample = 0; sample < scores.length; sample++) {
      residuals[sample] -= weight * (1 - lacking.at(sample, position));
    }
  }
  const variance = weightedVariance(scores, weights);
  const fit = variance > 0 ? 1 - weightedVariance(residuals, weights) / variance : 1;
  return { fit, intercept: weightedMean(residuals, weights) };
}

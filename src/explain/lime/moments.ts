import { range } from '../../math/random.js';
import type { Observations } from './observe.js';

/** The weighted moments of one output's scores. */
export interface ScoreMoments {
  readonly mean: number;
  readonly variance: number;
  /** The covariance with the lack of each feature. */
  readonly covariances: Float64Array;
}

/**
 * All that a linear fit needs to know of the observations: the weighted means and covariances of the scores
 * and of the lack of each feature. A sparse fit needs few, so each is found on request and then kept. The
 * arrays that are kept must not be changed.
 */
export class Moments {
  /** The weighted share of the samples that lack each feature. */
  readonly means: Float64Array;
  readonly #observations: Observations;
  readonly #ofScores: ScoreMoments[] = [];
  readonly #ofFeatures = new Map<number, Float64Array>();
  readonly #allSamples: Int32Array;
  readonly #someSamples: Int32Array;
  readonly #factors: Float64Array;

  constructor(observations: Observations) {
    const { lacking, weights } = observations;
    this.#observations = observations;
    this.#allSamples = range(lacking.height);
    this.#someSamples = new Int32Array(lacking.height);
    this.#factors = new Float64Array(lacking.height);
    this.means = lacking.sumRows(this.#allSamples, weights);
  }

  get outputCount(): number {
    return this.#observations.scores.length;
  }

  /** A new array of the variance of each feature. */
  variances(): Float64Array {
    return this.means.map((mean) => mean * (1 - mean));
  }

  ofScore(output: number): ScoreMoments {
    this.#ofScores[output] ??= this.#measure(this.#observations.scores[output]);
    return this.#ofScores[output];
  }

  /** The covariance of every feature with one of them. */
  covariancesWith(position: number): Float64Array {
    const known = this.#ofFeatures.get(position);
    if (known) return known;
    const { lacking, weights } = this.#observations;
    const { means } = this;
    const covariances = lacking.sumRows(lacking.rowsWith(position, this.#someSamples), weights);
    for (let other = 0; other < means.length; other++) covariances[other] -= means[position] * means[other];
    this.#ofFeatures.set(position, covariances);
    return covariances;
  }

  #measure(scores: Float64Array): ScoreMoments {
    const { lacking, weights } = this.#observations;
    const mean = weightedMean(scores, weights);
    const variance = weighDeviations(scores, mean, weights, this.#factors);
    return { mean, variance, covariances: lacking.sumRows(this.#allSamples, this.#factors) };
  }
}

/** The mean of a constant is exactly the constant. */
function weightedMean(values: Float64Array, weights: Float64Array): number {
  const first = values[0];
  let offset = 0;
  for (let sample = 0; sample < values.length; sample++) offset += weights[sample] * (values[sample] - first);
  return first + offset;
}

/** Writes each value's distance from the mean times its weight, and returns the weighted variance. */
function weighDeviations(
  values: Float64Array,
  mean: number,
  weights: Float64Array,
  into: Float64Array,
): number {
  let variance = 0;
  for (let sample = 0; sample < values.length; sample++) {
    into[sample] = weights[sample] * (values[sample] - mean);
    variance += into[sample] * (values[sample] - mean);
  }
  return variance;
}

import type { Masks } from './masks.js';
import { weightedMean } from './surrogate.js';

/** Weighted covariances of the columns of the masks. A sparse fit needs few, so each is found on request. */
export class Covariances {
  readonly #masks: Masks;
  readonly #means: Float64Array;
  readonly #known = new Map<number, Float64Array>();

  constructor(masks: Masks) {
    this.#masks = masks;
    this.#means = masks.lacking.sumRows(masks.weights);
  }

  variances(): Float64Array {
    return this.#means.map((mean) => mean * (1 - mean));
  }

  /** The covariance of every column with one value per sample. */
  withValues(values: Float64Array): Float64Array {
    const { lacking, weights } = this.#masks;
    const mean = weightedMean(values, weights);
    return lacking.sumRows(weights.map((weight, sample) => weight * (values[sample] - mean)));
  }

  /** The covariance of every column with one of them. It must not be changed. */
  withFeature(position: number): Float64Array {
    const { lacking, weights } = this.#masks;
    const means = this.#means;
    const covariances =
      this.#known.get(position) ??
      lacking
        .sumRows(weights.map((weight, sample) => weight * lacking.at(sample, position)))
        .map((both, other) => both - means[position] * means[other]);
    this.#known.set(position, covariances);
    return covariances;
  }
}

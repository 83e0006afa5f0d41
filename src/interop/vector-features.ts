import type { FeatureSink } from '../core/features/feature-sink.js';
import { euclideanNorm } from '../math/statistics.js';

/** A copy of an embedding, scaled on request to a Euclidean length of 1. Zeros stay as they are. */
export function scaledCopy(vector: ArrayLike<number>, normalize: boolean): Float64Array {
  const values = new Float64Array(vector);
  const length = normalize ? euclideanNorm(values) : 0;
  return length > 0 ? values.map((value) => value / length) : values;
}

/** Writes embeddings as features named `prefix=0`, `prefix=1` and so on. */
export class VectorFeatures {
  readonly #names: string[] = [];

  constructor(readonly prefix: string) {}

  write(values: Float64Array, sink: FeatureSink): void {
    const names = this.#names;
    while (names.length < values.length) names.push(`${this.prefix}=${names.length}`);
    for (let axis = 0; axis < values.length; axis++) sink.add(names[axis], values[axis]);
  }
}

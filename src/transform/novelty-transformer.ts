import type { SparseRows } from '../core/data/sparse-rows.js';
import type { Transformer } from '../core/features/transformation.js';
import type { SavedState, StateReader } from '../core/model/saved-state.js';

/**
 * Weights the words of a text that had a length of 1, and scales it to that length again. What it lacks of that
 * length belongs to unknown words, which take the largest weight. A feature with a weight of 0 is no word, and stays.
 */
export class NoveltyTransformer implements Transformer {
  static readonly type = 'novelty';

  readonly #largest: number;

  constructor(readonly weights: Float32Array) {
    this.#largest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  }

  static restore(state: StateReader): NoveltyTransformer {
    return new NoveltyTransformer(state.tensor('weights', Float32Array, state.featureCount));
  }

  apply(rows: SparseRows): SparseRows {
    const { offsets, indices, values } = rows;
    const { weights } = this;
    for (let row = 1; row < offsets.length; row++) {
      let [unknown, squares] = [1, 0];
      for (let entry = offsets[row - 1]; entry < offsets[row]; entry++) {
        const weight = weights[indices[entry]];
        if (!weight) continue;
        unknown -= values[entry] * values[entry];
        values[entry] *= weight;
        squares += values[entry] * values[entry];
      }
      const length = Math.sqrt(squares + Math.max(unknown, 0) * this.#largest * this.#largest);
      for (let entry = offsets[row - 1]; entry < offsets[row]; entry++)
        if (weights[indices[entry]]) values[entry] /= length;
    }
    return rows;
  }

  save(): SavedState {
    return { type: NoveltyTransformer.type, tensors: { weights: this.weights } };
  }
}

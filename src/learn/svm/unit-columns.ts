import type { SparseRows } from '../../core/data/sparse-rows.js';
import type { StateReader } from '../../core/model/saved-state.js';
import { finiteTensor } from './support-vectors.js';

/**
 * The columns of a table whose features have a length of 1, as a category's and a text's do. What a row lacks of
 * that squared length is the unseen part of its cell, from 0 to 1.
 */
export class UnitColumns {
  /**
   * @param featureColumns The column of each feature, or -1.
   * @param limits For each column, the unseen part that is still usual.
   * @param penalty What a wholly unseen cell adds to a score, unless that is usual.
   */
  constructor(
    readonly featureColumns: Int32Array,
    readonly limits: Float64Array,
    readonly penalty: number,
  ) {}

  static restore(state: StateReader): UnitColumns | undefined {
    if (!state.has('featureColumns')) return undefined;
    const featureColumns = state.tensor('featureColumns', Int32Array, state.featureCount);
    const limits = state.tensor('limits', Float64Array);
    return new UnitColumns(featureColumns, limits, finiteTensor(state, 'penalties', 1)[0]);
  }

  get tensors(): Record<string, Int32Array | Float64Array> {
    const { featureColumns, limits } = this;
    return { featureColumns, limits, penalties: Float64Array.of(this.penalty) };
  }

  /** The squared length that a row's unseen words have, and what its unseen cells add to its score. */
  weigh({ offsets, indices, values }: SparseRows, row: number): { square: number; excess: number } {
    const unseen = this.limits.map(() => 1);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const column = this.featureColumns[indices[entry]];
      if (column >= 0) unseen[column] -= values[entry] * values[entry] || 0;
    }
    let [square, excess] = [0, 0];
    for (const [column, limit] of this.limits.entries()) {
      // A cell with nothing known may be empty, and those had no length in training either.
      if (unseen[column] > 0 && unseen[column] < 1) square += unseen[column];
      if (unseen[column] > limit) excess += (this.penalty * (unseen[column] - limit)) / (1 - limit);
    }
    return { square, excess };
  }
}

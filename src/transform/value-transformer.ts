import { allocateRows, rowCount, type SparseRows } from '../core/data/sparse-rows.js';
import type { Transformer } from '../core/features/transformation.js';
import type { SavedState } from '../core/model/saved-state.js';
import { range } from '../math/random.js';

/** Takes the parts that belong to some features from an array that has an equal part for each. */
export type PickSlots = (learned: Float64Array) => Float64Array;

/**
 * Changes each value of some features on its own. An absent feature is 0, so it is written out wherever
 * 0 does not map to 0. Otherwise sparse rows stay sparse.
 */
export abstract class ValueTransformer implements Transformer {
  /** For each feature id up to the last of `ids`, its position there plus 1, or 0 if it is left alone. */
  readonly #slots: Int32Array;
  #displaced: Int32Array | undefined;

  /** @param ids The features that change, in rising order. Learned arrays are indexed by position here. */
  constructor(readonly ids: Int32Array) {
    this.#slots = new Int32Array((ids.at(-1) ?? -1) + 1);
    for (let slot = 0; slot < ids.length; slot++) this.#slots[ids[slot]] = slot + 1;
  }

  /** The new value of the feature `ids[slot]`. */
  abstract map(value: number, slot: number): number;

  abstract save(): SavedState;

  /** A transformer of the features `ids`, whose learned arrays are those that `pick` makes of this one's. */
  protected abstract with(ids: Int32Array, pick: PickSlots): ValueTransformer;

  /** New features are left alone. */
  renumber(oldIds: Int32Array): Transformer {
    const ids = range(oldIds.length).filter((id) => this.#slots[oldIds[id]] > 0);
    return this.with(ids, (learned) => {
      const width = learned.length / Math.max(this.ids.length, 1);
      return new Float64Array(ids.length * width).map((_, index) => {
        const slot = this.#slots[oldIds[ids[Math.floor(index / width)]]] - 1;
        return learned[slot * width + (index % width)];
      });
    });
  }

  apply(given: SparseRows): SparseRows {
    this.#displaced ??= this.ids.filter((_, slot) => this.map(0, slot) !== 0);
    const rows = withZerosWritten(given, this.#displaced);
    const { indices, values } = rows;
    const slots = this.#slots;
    for (let entry = 0; entry < values.length; entry++) {
      const id = indices[entry];
      if (id < slots.length && slots[id] > 0) values[entry] = this.map(values[entry], slots[id] - 1);
    }
    return rows;
  }
}

/** Rows that each have an entry for every one of `ids`, which rise. They are `rows` itself if none lacks any. */
function withZerosWritten(rows: SparseRows, ids: Int32Array): SparseRows {
  if (ids.length === 0) return rows;
  const { offsets, indices, values } = rows;
  // For a wanted feature, 1 more than the number of the last row that held it, counting rows from 1.
  const stamps = new Int32Array(ids[ids.length - 1] + 1);
  for (const id of ids) stamps[id] = 1;
  let absent = rowCount(rows) * ids.length;
  for (let entry = 0; entry < indices.length; entry++) {
    if (indices[entry] < stamps.length) absent -= stamps[indices[entry]];
  }
  if (absent === 0) return rows;

  const filled = allocateRows(rowCount(rows), indices.length + absent);
  for (let row = 1, next = 0; row < offsets.length; row++) {
    for (let entry = offsets[row - 1]; entry < offsets[row]; entry++) {
      if (indices[entry] < stamps.length) stamps[indices[entry]] = row + 1;
      filled.indices[next] = indices[entry];
      filled.values[next++] = values[entry];
    }
    for (const id of ids) if (stamps[id] !== row + 1) filled.indices[next++] = id;
    filled.offsets[row] = next;
  }
  return filled;
}

import { allocateRows, rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { countRowsPerFeature } from '../../core/features/feature-statistics.js';

/**
 * Rows reduced to the features that several of them share. Most words, and most pairs of words by far,
 * occur in a single text. A dual solver needs no weights for those, so its memory is much smaller.
 */
export interface SharedFeatures {
  readonly rows: SparseRows;
  readonly featureCount: number;
  /** The id in `rows` of each original feature, or -1 if it is not shared. */
  readonly ids: Int32Array;
  /** Per row: its squared length, and the part of that from the features that it does not share. */
  readonly squaredLengths: Float64Array;
  readonly ownSquares: Float64Array;
}

/** Sets the unshared features of rows aside. */
export function findSharedFeatures(original: SparseRows, originalCount: number): SharedFeatures {
  const counts = countRowsPerFeature(original, originalCount);
  const ids = new Int32Array(originalCount).fill(-1);
  let [featureCount, entries] = [0, 0];
  for (let id = 0; id < originalCount; id++) {
    if (counts[id] < 2) continue;
    ids[id] = featureCount++;
    entries += counts[id];
  }
  const count = rowCount(original);
  const shared = {
    rows: allocateRows(count, entries),
    featureCount,
    ids,
    squaredLengths: new Float64Array(count),
    ownSquares: new Float64Array(count),
  };
  for (let row = 0; row < count; row++) reduceRow(original, row, shared);
  return shared;
}

function reduceRow({ offsets, indices, values }: SparseRows, row: number, shared: SharedFeatures): void {
  const { rows, ids } = shared;
  let next = rows.offsets[row];
  let squares = 0;
  let ownSquares = 0;
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    const id = ids[indices[entry]];
    const value = values[entry];
    squares += value * value;
    if (id < 0) {
      ownSquares += value * value;
    } else {
      rows.indices[next] = id;
      rows.values[next++] = value;
    }
  }
  rows.offsets[row + 1] = next;
  shared.squaredLengths[row] = squares;
  shared.ownSquares[row] = ownSquares;
}

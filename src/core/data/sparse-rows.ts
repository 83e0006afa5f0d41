import { sharedArray, withRoom } from '../../compute/typed-arrays.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';

/**
 * Compressed sparse rows. Row r holds the entries from `offsets[r]` up to `offsets[r + 1]`. Within a row
 * feature ids are distinct but not sorted. An absent feature is 0, and a value of NaN is missing.
 */
export interface SparseRows {
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

const MOST_ENTRIES = 2 ** 31 - 1;

/** How many rows there are. */
export function rowCount(rows: Pick<SparseRows, 'offsets'>): number {
  return rows.offsets.length - 1;
}

/** Zeroed arrays for rows, which worker threads can read without a copy. */
export function allocateRows(count: number, entries: number): SparseRows {
  if (entries > MOST_ENTRIES) {
    throw new StemmaError(
      'LIMIT',
      `The data has ${entries} feature values, and a dataset holds ${MOST_ENTRIES}. Train by streaming instead.`,
    );
  }
  return {
    offsets: sharedArray(Int32Array, count + 1),
    indices: sharedArray(Int32Array, entries),
    values: sharedArray(Float64Array, entries),
  };
}

/**
 * The rows of all the pieces, in order.
 *
 * @param copied Hears of each piece once it is no longer needed.
 */
export function concatenateRows(
  pieces: readonly SparseRows[],
  copied?: (piece: SparseRows) => void,
): SparseRows {
  const rows = allocateRows(
    pieces.reduce((count, piece) => count + rowCount(piece), 0),
    pieces.reduce((entries, piece) => entries + piece.indices.length, 0),
  );
  let row = 0;
  for (const piece of pieces) {
    const { offsets, indices, values } = piece;
    const start = rows.offsets[row];
    rows.indices.set(indices, start);
    rows.values.set(values, start);
    for (let next = 1; next < offsets.length; next++) rows.offsets[++row] = start + offsets[next];
    copied?.(piece);
  }
  return rows;
}

/** A copy of the chosen rows, in the order given. */
export function selectRows({ offsets, indices, values }: SparseRows, chosen: ArrayLike<number>): SparseRows {
  let entries = 0;
  for (let row = 0; row < chosen.length; row++) entries += offsets[chosen[row] + 1] - offsets[chosen[row]];
  const rows = allocateRows(chosen.length, entries);
  for (let row = 0, next = 0; row < chosen.length; row++) {
    for (let entry = offsets[chosen[row]]; entry < offsets[chosen[row] + 1]; entry++) {
      rows.indices[next] = indices[entry];
      rows.values[next++] = values[entry];
    }
    rows.offsets[row + 1] = next;
  }
  return rows;
}

/** A copy of rows with each feature id replaced by `newIds[id]`. Entries whose new id is -1 are dropped. */
export function renumberRows(old: SparseRows, newIds: Int32Array): SparseRows {
  const { offsets, indices, values } = old;
  let entries = 0;
  for (let entry = 0; entry < indices.length; entry++) if (newIds[indices[entry]] >= 0) entries++;
  const rows = allocateRows(rowCount(old), entries);
  for (let row = 1, entry = 0, next = 0; row < offsets.length; row++) {
    for (; entry < offsets[row]; entry++) {
      if (newIds[indices[entry]] < 0) continue;
      rows.indices[next] = newIds[indices[entry]];
      rows.values[next++] = values[entry];
    }
    rows.offsets[row] = next;
  }
  return rows;
}

/** The same rows with their own copy of the values. */
export function withOwnValues({ offsets, indices, values }: SparseRows): SparseRows {
  const copy = sharedArray(Float64Array, values.length);
  copy.set(values);
  return { offsets, indices, values: copy };
}

/**
 * Renumbers features in place by first appearance, so that ids do not depend on how the work was shared
 * out. Returns the old id of each new one. Features that never appear get none.
 */
export function numberByAppearance(rows: SparseRows, featureCount: number): Int32Array {
  const order = new AppearanceOrder();
  order.renumber(rows, featureCount);
  return order.oldIds;
}

/** {@link numberByAppearance} for rows that come a block at a time. */
export class AppearanceOrder {
  /** Each is 1 more than the new id, or 0 if the feature has not appeared. */
  #newIds: Int32Array;
  #oldIds: Int32Array;
  #seen: number;

  /** @param fixed How many features at the start keep their ids, whether they appear or not. */
  constructor(fixed = 0) {
    this.#oldIds = range(fixed);
    this.#newIds = this.#oldIds.map((id) => id + 1);
    this.#seen = fixed;
  }

  /** The old id of each new one. */
  get oldIds(): Int32Array {
    return this.#oldIds.subarray(0, this.#seen);
  }

  renumber({ indices }: SparseRows, featureCount: number): void {
    this.#newIds = withRoom(this.#newIds, featureCount);
    this.#oldIds = withRoom(this.#oldIds, featureCount);
    const newIds = this.#newIds;
    const oldIds = this.#oldIds;
    let seen = this.#seen;
    for (let entry = 0; entry < indices.length; entry++) {
      const old = indices[entry];
      if (newIds[old] === 0) {
        oldIds[seen] = old;
        newIds[old] = ++seen;
      }
      indices[entry] = newIds[old] - 1;
    }
    this.#seen = seen;
  }
}

import { rowCount, type SparseRows } from '../core/data/sparse-rows.js';

/** The values of one feature in rising order. Rows that lack it count as 0, and missing values are left out. */
export class SortedValues {
  readonly length: number;
  readonly #written: Float64Array;
  readonly #zeros: number;
  /** Where the zeros of the rows that lack the feature belong among the written values. */
  readonly #negatives: number;

  /** @param entries The feature's entries, which are sorted in place. */
  constructor(entries: Float64Array, rows: number) {
    // A typed array sorts NaN last.
    const known = entries.sort().findLastIndex((value) => !Number.isNaN(value)) + 1;
    this.#written = entries.subarray(0, known);
    this.#zeros = rows - entries.length;
    this.#negatives = this.#written.findLastIndex((value) => value < 0) + 1;
    this.length = known + this.#zeros;
  }

  /** The quantile, interpolated linearly between order statistics (Hyndman and Fan's type 7). 0 if there are none. */
  quantile(share: number): number {
    if (this.length === 0) return 0;
    const rank = share * (this.length - 1);
    const [below, above] = [this.#at(Math.floor(rank)), this.#at(Math.ceil(rank))];
    return below + (above - below) * (rank - Math.floor(rank));
  }

  /** The commonest value, and the smallest of those that tie. 0 if there are none. */
  mode(): number {
    let [best, most] = [0, 0];
    for (let start = 0, end = 0; start < this.length; start = end) {
      const value = this.#at(start);
      // The zeros that are not written out are passed over in one step.
      while (end < this.length && this.#at(end) === value)
        end += end === this.#negatives ? this.#zeros || 1 : 1;
      if (end - start > most) [best, most] = [value, end - start];
    }
    return best;
  }

  #at(rank: number): number {
    if (rank < this.#negatives) return this.#written[rank];
    return rank < this.#negatives + this.#zeros ? 0 : this.#written[rank - this.#zeros];
  }
}

/** The values of each of the features `ids` in turn. */
export function* sortValues(
  rows: SparseRows,
  ids: Int32Array,
  featureCount: number,
): Generator<SortedValues> {
  const { indices, values } = rows;
  const slots = new Int32Array(featureCount).fill(-1);
  for (let slot = 0; slot < ids.length; slot++) slots[ids[slot]] = slot;
  const starts = new Int32Array(ids.length + 1);
  for (let entry = 0; entry < indices.length; entry++) {
    if (slots[indices[entry]] >= 0) starts[slots[indices[entry]] + 1]++;
  }
  for (let slot = 0; slot < ids.length; slot++) starts[slot + 1] += starts[slot];
  const byFeature = new Float64Array(starts[ids.length]);
  const next = starts.slice();
  for (let entry = 0; entry < indices.length; entry++) {
    if (slots[indices[entry]] >= 0) byFeature[next[slots[indices[entry]]]++] = values[entry];
  }
  for (let slot = 0; slot < ids.length; slot++) {
    yield new SortedValues(byFeature.subarray(starts[slot], starts[slot + 1]), rowCount(rows));
  }
}

import type { Bins } from './bins.js';

/** With this many buckets per bin, most buckets of a bell-shaped column overlap one bin or two. */
const BUCKETS_PER_BIN = 2;

/**
 * Finds the bin of a number. A binary search of all a column's bins would miss the cache at most steps, so
 * the column's range is cut into buckets of equal width, and only the bins in the number's bucket are searched.
 */
export class BinFinder {
  readonly #bins: Bins;
  /** For each column: where its buckets start, and how many there are per unit. */
  readonly #origins: Float64Array;
  readonly #scales: Float64Array;
  /** For each bucket, and one more per column: the first bin whose high is not in an earlier bucket. */
  readonly #guide: Uint16Array;

  /** @param firstColumn The first numeric column. */
  constructor(bins: Bins, firstColumn: number) {
    const { firstBins, highs } = bins;
    this.#bins = bins;
    this.#origins = new Float64Array(firstBins.length);
    this.#scales = new Float64Array(firstBins.length);
    this.#guide = new Uint16Array(BUCKETS_PER_BIN * highs.length);
    for (let column = firstColumn; column < firstBins.length - 1; column++) this.#addColumn(column);
  }

  /** The first bin of a column whose high is not below `value`, or else its last. NaN has bin 0. */
  find(column: number, value: number): number {
    if (Number.isNaN(value)) return 0;
    const { firstBins, highs } = this.#bins;
    const first = firstBins[column];
    const place = BUCKETS_PER_BIN * first + this.#bucketOf(column, value);
    let bin = this.#guide[place];
    // The halving has no branch on the data, which would be mispredicted half the time.
    for (let length = this.#guide[place + 1] - bin + 1; length > 1; ) {
      const half = length >> 1;
      bin += half & -Number(highs[first + bin + half - 1] < value);
      length -= half;
    }
    return bin;
  }

  /** It never falls as the value rises, however the product rounds or overflows. */
  #bucketOf(column: number, value: number): number {
    const { firstBins } = this.#bins;
    const last = BUCKETS_PER_BIN * (firstBins[column + 1] - firstBins[column]) - 2;
    const position = (value - this.#origins[column]) * this.#scales[column];
    return position > 0 ? (position < last ? position | 0 : last) : 0;
  }

  #addColumn(column: number): void {
    const { firstBins, highs } = this.#bins;
    const first = firstBins[column];
    const lastBin = firstBins[column + 1] - first - 1;
    const buckets = BUCKETS_PER_BIN * (lastBin + 1);
    // The outermost bins are left to the end buckets, so that outliers do not stretch the others.
    const margin = lastBin >> 6;
    const origin = highs[first + 1 + margin];
    const scale = buckets / (highs[first + lastBin - margin] - origin);
    this.#origins[column] = origin;
    this.#scales[column] = scale > 0 && scale < Number.POSITIVE_INFINITY ? scale : 1;
    for (let bucket = 0, bin = 1; bucket < buckets; bucket++) {
      while (bin < lastBin && this.#bucketOf(column, highs[first + bin]) < bucket) bin++;
      this.#guide[BUCKETS_PER_BIN * first + bucket] = bin;
    }
  }
}

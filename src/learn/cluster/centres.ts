import { measureCentroids } from '../../core/data/distance.js';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { range } from '../../math/random.js';
import { columnsOf } from '../columns.js';
import type { Points } from './points.js';

/** Which cluster each row is in. A row that takes no part is in -1. */
export interface Membership {
  readonly labels: Int32Array;
  /** Per cluster: its number of rows, and their total weight. */
  readonly counts: Int32Array;
  readonly totals: Float64Array;
}

/** Finds the point of each cluster at which its rows cost least. */
export interface Centres {
  /** Starts again from empty clusters. */
  reset(clusters: number): void;
  /** Hears that a row has joined a cluster (with a sign of 1) or left it (-1). */
  change(row: number, cluster: number, sign: number): void;
  /** Overwrites the centroids of the clusters that have rows, in a feature-major table. */
  write(membership: Membership, table: Float64Array): void;
}

/** Weighted means. The sums are kept up as rows move, so late rounds, in which few do, cost little. */
export class Means implements Centres {
  #sums = new Float64Array(0);
  #clusters = 0;

  /** @param spherical Whether to scale each mean to length 1, for cosine distance (Dhillon and Modha 2001). */
  constructor(
    private readonly points: Points,
    private readonly spherical: boolean,
  ) {}

  reset(clusters: number): void {
    const length = this.points.featureCount * clusters;
    this.#sums = this.#sums.length === length ? this.#sums.fill(0) : new Float64Array(length);
    this.#clusters = clusters;
  }

  change(row: number, cluster: number, sign: number): void {
    const { offsets, indices, values } = this.points.rows;
    const [sums, clusters] = [this.#sums, this.#clusters];
    const weight = sign * this.points.weights[row];
    for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++)
      sums[indices[entry] * clusters + cluster] += weight * values[entry];
  }

  write({ counts, totals }: Membership, table: Float64Array): void {
    const [sums, clusters] = [this.#sums, this.#clusters];
    const divisors = (this.spherical ? lengthsOf(sums, clusters) : totals).map((divisor, cluster) =>
      counts[cluster] > 0 ? divisor : 0,
    );
    divide(sums, divisors, table);
  }
}

/** The Euclidean length of each centroid in a feature-major table. */
export function lengthsOf(table: Float64Array, clusters: number): Float64Array {
  return measureCentroids('squared', table, clusters).sizes.map(Math.sqrt);
}

/** Writes each centroid of `source` over its divisor to `target`, except where that is 0. */
export function divide(source: Float64Array, divisors: Float64Array, target: Float64Array): void {
  for (let start = 0; start < source.length; start += divisors.length) {
    for (let cluster = 0; cluster < divisors.length; cluster++)
      if (divisors[cluster] > 0) target[start + cluster] = source[start + cluster] / divisors[cluster];
  }
}

/** Weighted medians, which are to L1 distance what means are to squared distance. Of two middles, the lower. */
export class Medians implements Centres {
  /** Each column is sorted by value, once. */
  readonly #columns: SparseRows;

  constructor(private readonly points: Points) {
    this.#columns = columnsOf(points.rows, points.featureCount);
    const { offsets, indices, values } = this.#columns;
    for (let feature = 0; feature < points.featureCount; feature++) {
      const [start, end] = [offsets[feature], offsets[feature + 1]];
      const order = range(end - start).sort((a, b) => values[start + a] - values[start + b] || a - b);
      values.subarray(start, end).sort();
      indices.set(
        order.map((position) => indices[start + position]),
        start,
      );
    }
  }

  reset(): void {}

  change(): void {}

  write({ labels, counts, totals }: Membership, table: Float64Array): void {
    const { offsets, indices, values } = this.#columns;
    const { weights, featureCount } = this.points;
    const clusters = counts.length;
    const passed = new Float64Array(clusters);
    // Walks in from one end, and takes the value at which half of a cluster's weight has been passed.
    const visit = (entry: number, start: number, inclusive: boolean): void => {
      const cluster = labels[indices[entry]];
      if (cluster < 0) return;
      passed[cluster] += weights[indices[entry]];
      const excess = 2 * passed[cluster] - totals[cluster];
      if (table[start + cluster] === 0 && (inclusive ? excess >= 0 : excess > 0))
        table[start + cluster] = values[entry];
    };
    // A median that neither the negative nor the positive values reach is among the zeros, stored or not.
    for (let feature = 0; feature < featureCount; feature++) {
      const [start, first, last] = [feature * clusters, offsets[feature], offsets[feature + 1] - 1];
      for (let cluster = 0; cluster < clusters; cluster++)
        if (counts[cluster] > 0) table[start + cluster] = 0;
      passed.fill(0);
      for (let entry = first; entry <= last && values[entry] < 0; entry++) visit(entry, start, true);
      passed.fill(0);
      for (let entry = last; entry >= first && values[entry] > 0; entry--) visit(entry, start, false);
    }
  }
}

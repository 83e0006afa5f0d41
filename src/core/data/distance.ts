import type { SparseRows } from './sparse-rows.js';

/** The distances that clusters can be formed by. */
export const DISTANCES = ['euclidean', 'l1', 'cosine'] as const;

/** A way to measure how far apart two rows are. */
export type Distance = (typeof DISTANCES)[number];

/** Between rows of length 1, cosine distance is half the squared Euclidean one. */
export function costFor(distance: Distance): Cost {
  return distance === 'l1' ? 'absolute' : 'squared';
}

/** What a row costs in a cluster: its squared Euclidean distance to the centroid, or its L1 distance. */
export type Cost = 'squared' | 'absolute';

/** Points in feature space, as plain arrays. */
export interface Centroids {
  /** Feature-major: feature f of centroid k is at `f * sizes.length + k`. */
  readonly values: Float64Array;
  /** The cost of the origin in each cluster: ‖c‖² or ‖c‖₁. */
  readonly sizes: Float64Array;
}

/** A remainder below this share of a centroid's size is the rounding of its sum, as when the row has every feature. */
const ROUNDING = 1e-14;

/** What a difference in one feature adds to the cost. */
export function costOf(cost: Cost, difference: number): number {
  return cost === 'squared' ? difference * difference : Math.abs(difference);
}

/** The distance that goes with a cost. Unlike a squared one, it obeys the triangle inequality. */
export function distanceOf(cost: Cost, amount: number): number {
  return cost === 'squared' ? Math.sqrt(amount) : amount;
}

/** Centroids with the given values. */
export function measureCentroids(cost: Cost, values: Float64Array, count: number): Centroids {
  const sizes = new Float64Array(count);
  for (let start = 0; start < values.length; start += count) {
    for (let cluster = 0; cluster < count; cluster++) sizes[cluster] += costOf(cost, values[start + cluster]);
  }
  return { values, sizes };
}

/**
 * The cost of a row in one cluster, in time that depends on the row's entries alone: the features that it
 * lacks cost what is left of the centroid's size. A missing value costs nothing.
 */
export function rowCost(
  cost: Cost,
  { values: centres, sizes }: Centroids,
  cluster: number,
  { offsets, indices, values }: SparseRows,
  row: number,
): number {
  const count = sizes.length;
  let [own, covered] = [0, 0];
  for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++) {
    const centre = centres[indices[entry] * count + cluster];
    if (!Number.isNaN(values[entry])) own += costOf(cost, values[entry] - centre);
    covered += costOf(cost, centre);
  }
  const rest = sizes[cluster] - covered;
  return rest > ROUNDING * sizes[cluster] ? own + rest : own;
}

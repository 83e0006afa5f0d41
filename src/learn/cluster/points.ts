import { sharedArray } from '../../compute/typed-arrays.js';
import { type Cost, costFor, costOf, type Distance } from '../../core/data/distance.js';
import { rowCount, type SparseRows, withOwnValues } from '../../core/data/sparse-rows.js';
import { range } from '../../math/random.js';

/** The rows to cluster, as plain arrays. */
export interface Points {
  /** For cosine distance, scaled to length 1. */
  readonly rows: SparseRows;
  readonly featureCount: number;
  readonly cost: Cost;
  /** Per row: ‖x‖² or ‖x‖₁. */
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  /** The rows that take part: those with weight and, for cosine distance, a direction. */
  readonly members: Int32Array;
}

/** Prepares rows for clustering by a distance. */
export function pointsOf(
  { rows: given, weights }: { rows: SparseRows; weights: Float64Array },
  featureCount: number,
  distance: Distance,
): Points {
  const cost = costFor(distance);
  const rows = distance === 'cosine' ? withOwnValues(given) : given;
  const { offsets, values } = rows;
  const sizes = sharedArray(Float64Array, rowCount(rows));
  for (let row = 0; row < sizes.length; row++) {
    let size = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) size += costOf(cost, values[entry]);
    sizes[row] = size;
    if (distance !== 'cosine' || size === 0) continue;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) values[entry] /= Math.sqrt(size);
    sizes[row] = 1;
  }
  const members = range(sizes.length).filter(
    (row) => weights[row] > 0 && (distance !== 'cosine' || sizes[row] > 0),
  );
  return { rows, featureCount, cost, sizes, weights, members };
}

/** Writes rows as the centroids of a feature-major table, which has room for exactly that many. */
export function placeAt({ rows }: Points, chosen: readonly number[], table: Float64Array): Float64Array {
  table.fill(0);
  chosen.forEach((row, cluster) => {
    for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++)
      table[rows.indices[entry] * chosen.length + cluster] = rows.values[entry];
  });
  return table;
}

/** The variance of the features over all rows, on average. It is the scale by which small moves are judged. */
export function meanVariance({ rows, featureCount }: Points): number {
  const { indices, values } = rows;
  const count = rowCount(rows);
  const means = new Float64Array(featureCount);
  const absent = new Float64Array(featureCount).fill(count);
  for (let entry = 0; entry < indices.length; entry++) {
    means[indices[entry]] += values[entry] / count;
    absent[indices[entry]]--;
  }
  let squares = means.reduce((sum, mean, feature) => sum + absent[feature] * mean * mean, 0);
  for (let entry = 0; entry < indices.length; entry++)
    squares += costOf('squared', values[entry] - means[indices[entry]]);
  return squares / count / featureCount;
}

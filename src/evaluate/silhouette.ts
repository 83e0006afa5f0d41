import type { Run } from '../compute/run.js';
import { costFor, costOf, type Distance, distanceOf, rowCost } from '../core/data/distance.js';
import { rowCount, type SparseRows } from '../core/data/sparse-rows.js';

/** Rows with their clusters. */
export interface Clustered {
  /** Without missing values. For cosine distance they are scaled in place. */
  readonly rows: SparseRows;
  readonly featureCount: number;
  readonly clusters: readonly number[];
  readonly distance: Distance;
}

/**
 * The silhouette of each row (Rousseeuw 1987): (b - a) / max(a, b), with a its mean distance to the rest of its
 * cluster and b that to the nearest other cluster. A row that is alone in its cluster has 0. There is no
 * answer for one cluster, or for as many as there are rows.
 */
export async function silhouettesOf(clustered: Clustered, run: Run): Promise<number[] | undefined> {
  const numbers = new Map([...new Set(clustered.clusters)].map((cluster, number) => [cluster, number]));
  const labels = clustered.clusters.map((cluster) => numbers.get(cluster) as number);
  const width = numbers.size;
  if (width < 2 || width === labels.length) return undefined;
  const sizes = new Float64Array(width);
  for (const label of labels) sizes[label]++;

  const measure = distancesToLaterRows(clustered);
  const sums = new Float64Array(labels.length * width);
  for (let row = 0; row < labels.length; row++) {
    const distances = measure(row);
    for (let other = row + 1; other < labels.length; other++) {
      sums[row * width + labels[other]] += distances[other];
      sums[other * width + labels[row]] += distances[other];
    }
    await run.pause();
  }
  return labels.map((own, row) => {
    if (sizes[own] === 1) return 0;
    const inside = sums[row * width + own] / (sizes[own] - 1);
    const outside = sizes.reduce(
      (least, size, label) => (label === own ? least : Math.min(least, sums[row * width + label] / size)),
      Number.POSITIVE_INFINITY,
    );
    return (outside - inside) / Math.max(inside, outside) || 0;
  });
}

/** Gives a function that spreads one row out as a centroid, and measures the rows after it against that. */
function distancesToLaterRows({ rows, featureCount, distance }: Clustered): (row: number) => Float64Array {
  const cost = costFor(distance);
  const ownValues = (row: number): Float64Array =>
    rows.values.subarray(rows.offsets[row], rows.offsets[row + 1]);
  const sizeOf = (row: number): number =>
    ownValues(row).reduce((size, value) => size + costOf(cost, value), 0);
  const distances = new Float64Array(rowCount(rows));
  const lengths = distances.map((_, row) => Math.sqrt(sizeOf(row)));
  for (let row = 0; distance === 'cosine' && row < lengths.length; row++)
    ownValues(row).set(ownValues(row).map((value) => value / (lengths[row] || 1)));

  const centroid = { values: new Float64Array(featureCount), sizes: new Float64Array(1) };
  return (row) => {
    const [start, end] = [rows.offsets[row], rows.offsets[row + 1]];
    for (let entry = start; entry < end; entry++) centroid.values[rows.indices[entry]] = rows.values[entry];
    centroid.sizes[0] = sizeOf(row);
    for (let other = row + 1; other < distances.length; other++) {
      const amount = rowCost(cost, centroid, 0, rows, other);
      if (distance !== 'cosine') distances[other] = distanceOf(cost, amount);
      else distances[other] = lengths[row] > 0 && lengths[other] > 0 ? amount / 2 : 1;
    }
    for (let entry = start; entry < end; entry++) centroid.values[rows.indices[entry]] = 0;
    return distances;
  };
}

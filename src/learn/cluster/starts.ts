import { sharedArray } from '../../compute/typed-arrays.js';
import { wrongOption } from '../../core/components/validation.js';
import { measureCentroids } from '../../core/data/distance.js';
import type { FeatureMap } from '../../core/features/feature-map.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../errors/stemma-error.js';
import { argmax, log } from '../../math/elementary.js';
import type { Random } from '../../math/random.js';
import type { DistanceCrew } from './distance-crew.js';
import { MOST_CANDIDATES } from './distance-engine.js';
import { type Points, placeAt } from './points.js';

/** Rows drawn in proportion to their weight, without replacement (Efraimidis and Spirakis 2006). */
export function chooseAtRandom({ members, weights }: Points, clusters: number, random: Random): number[] {
  const arrivals = new Float64Array(weights.length);
  for (const row of members) arrivals[row] = -log(1 - random.uniform()) / weights[row];
  const last = Float64Array.from(members, (row) => arrivals[row]).sort()[clusters - 1];
  return Array.from(members.filter((row) => arrivals[row] <= last).subarray(0, clusters));
}

/**
 * Greedy k-means++ (Arthur and Vassilvitskii 2007). Each step draws 2 + ln k rows in proportion to their
 * cost so far, and keeps the one that lowers the total most. It ends early once no row has a cost.
 */
export async function chooseSpreadOut(
  points: Points,
  clusters: number,
  random: Random,
  crew: DistanceCrew,
): Promise<number[]> {
  const { members, weights, featureCount, cost } = points;
  const trials = Math.min(2 + Math.floor(log(clusters)), clusters, MOST_CANDIDATES);
  const table = sharedArray(Float64Array, featureCount * trials);
  const offered = new Float64Array(members.length * trials);
  /** Per member: its weight times its least cost so far. */
  const least = new Float64Array(members.length).fill(Number.POSITIVE_INFINITY);
  const chosen: number[] = [];
  let drawn = draw(
    new Float64Array(members).map((row) => weights[row]),
    1,
    random,
  );
  while (drawn.length > 0 && chosen.length < clusters) {
    const rows = drawn.map((position) => members[position]);
    const candidates = placeAt(points, rows, table.subarray(0, featureCount * rows.length));
    let filled = 0;
    for await (const [, costs] of crew.costs(measureCentroids(cost, candidates, rows.length), members)) {
      offered.set(costs, filled);
      filled += costs.length;
    }
    chosen.push(rows[adoptBest(points, offered, rows.length, least)]);
    drawn = draw(least, trials, random);
  }
  return chosen;
}

/** Finds the candidate that leaves the least total cost, and lowers `least` to what it offers. */
function adoptBest(
  { members, weights }: Points,
  offered: Float64Array,
  count: number,
  least: Float64Array,
): number {
  const costWith = (candidate: number, position: number): number =>
    Math.min(least[position], weights[members[position]] * offered[position * count + candidate]);
  const gains = new Float64Array(count);
  for (let position = 0; position < least.length; position++) {
    for (let candidate = 0; candidate < count; candidate++) gains[candidate] -= costWith(candidate, position);
  }
  const best = argmax(gains);
  for (let position = 0; position < least.length; position++) least[position] = costWith(best, position);
  return best;
}

/** Positions drawn with replacement in proportion to their amounts, or none if all amounts are 0. */
function draw(amounts: Float64Array, count: number, random: Random): number[] {
  let total = 0;
  for (let position = 0; position < amounts.length; position++) total += amounts[position];
  const marks = Float64Array.from({ length: total > 0 ? count : 0 }, () => random.uniform() * total).sort();
  const drawn: number[] = [];
  for (let position = 0, sum = 0; position < amounts.length; position++) {
    sum += amounts[position];
    while (drawn.length < marks.length && marks[drawn.length] < sum) drawn.push(position);
  }
  return drawn;
}

/** Lays out centroids that are given by feature name. */
export function placeNamed(
  centroids: readonly Readonly<Record<string, number>>[],
  features: FeatureMap,
): Float64Array {
  const table = sharedArray(Float64Array, features.size * centroids.length);
  centroids.forEach((centroid, cluster) => {
    for (const [name, value] of Object.entries(centroid)) {
      const id = features.id(name);
      if (id !== undefined) table[id * centroids.length + cluster] = value;
      else if (value !== 0) {
        const problem = `there is no feature ${quote(name)}. ${suggest(name, [...features])}`;
        throw wrongOption(`k-means.centroids[${cluster}]`, problem);
      }
    }
  });
  return table;
}

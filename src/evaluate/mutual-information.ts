import { log } from '../math/elementary.js';

/** How far two groupings of the same examples agree. Both are 1 for the same grouping under any names. */
export interface Agreement {
  /** The mutual information over the mean of the two entropies. */
  readonly nmi: number;
  /** The same with what chance would give taken off both, so that a random grouping scores about 0. */
  readonly ami: number;
}

/** Probabilities below this share of the largest add nothing to a float64 sum. */
const NEGLIGIBLE = 1e-20;

/**
 * Normalised and adjusted mutual information (Vinh, Epps and Bailey 2010).
 *
 * @param table For each cluster, the number of its examples in each class that it has any of.
 */
export function agreementOf(table: readonly ReadonlyMap<string, number>[]): Agreement {
  const clusters = table.filter((counts) => counts.size > 0);
  const clusterSizes = clusters.map((counts) => sum([...counts.values()]));
  const classes = new Map<string, number>();
  for (const counts of clusters)
    for (const [name, count] of counts) classes.set(name, (classes.get(name) ?? 0) + count);
  const classSizes = [...classes.values()];
  const cells = clusters.flatMap((counts) => [...counts.values()]);
  if (cells.length === clusters.length && cells.length === classes.size) return { nmi: 1, ami: 1 };
  if (clusters.length === 1 || classes.size === 1) return { nmi: 0, ami: 0 };

  const entropies = entropy(clusterSizes) + entropy(classSizes);
  const information = Math.max(entropies - entropy(cells), 0);
  const expected = expectedInformation(clusterSizes, classSizes);
  return { nmi: information / (entropies / 2), ami: (information - expected) / (entropies / 2 - expected) };
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function entropy(counts: readonly number[]): number {
  const total = sum(counts);
  return -sum(counts.map((count) => (count / total) * log(count / total)));
}

/** The mean over all groupings with these sizes. Equal sizes are worked out once. */
function expectedInformation(clusterSizes: readonly number[], classSizes: readonly number[]): number {
  const total = sum(clusterSizes);
  const classRepeats = countRepeats(classSizes);
  let expected = 0;
  for (const [a, timesA] of countRepeats(clusterSizes)) {
    for (const [b, timesB] of classRepeats) expected += timesA * timesB * expectedCell(a, b, total);
  }
  return expected;
}

function countRepeats(sizes: readonly number[]): Map<number, number> {
  const repeats = new Map<number, number>();
  for (const size of sizes) repeats.set(size, (repeats.get(size) ?? 0) + 1);
  return repeats;
}

/**
 * The mean of (k / n) ln(k n / (a b)), where k, the overlap of groups of a and b among n, is hypergeometric.
 * It walks out from the mode by the ratio of neighbouring probabilities, which needs no factorials.
 */
function expectedCell(a: number, b: number, n: number): number {
  const stepUp = (k: number): number => ((a - k) * (b - k)) / ((k + 1) * (n - a - b + k + 1));
  const mode = Math.floor(((a + 1) * (b + 1)) / (n + 2));
  let [mass, weighted] = [0, 0];
  const add = (k: number, odds: number): void => {
    mass += odds;
    if (k > 0) weighted += odds * (k / n) * log((k * n) / (a * b));
  };
  for (let k = mode, odds = 1; odds > NEGLIGIBLE; odds *= stepUp(k++)) add(k, odds);
  for (let k = mode - 1, odds = 1; k >= Math.max(a + b - n, 0) && odds > NEGLIGIBLE; k--) {
    odds /= stepUp(k);
    add(k, odds);
  }
  return weighted / mass;
}

import { quote, StemmaError } from '../../errors/stemma-error.js';
import { Random } from '../../math/random.js';

/** How to split examples in two. */
export interface SplitOptions {
  /** The share that goes to the test part. Default 0.2. */
  readonly testShare?: number;
  /** Default 42. */
  readonly seed?: number;
  /** Keeps each label's share the same in both parts. Default true where examples have one label each. */
  readonly stratified?: boolean;
}

/**
 * The positions 0 to `count - 1` in random order. Given labels, each label's examples come together, so
 * that taking positions at even steps takes the same share of every label.
 */
export function shuffledByLabel(count: number, seed: number, labels?: Int32Array): Int32Array {
  const order = new Random(seed).permutation(count);
  if (!labels) return order;
  // A counting sort is stable, so each label's examples stay in random order. An unknown label is -1.
  const starts = new Int32Array(labels.reduce((most, label) => Math.max(most, label), 0) + 3);
  for (let position = 0; position < count; position++) starts[labels[position] + 2]++;
  for (let label = 1; label < starts.length; label++) starts[label] += starts[label - 1];
  const sorted = new Int32Array(count);
  for (let next = 0; next < count; next++) sorted[starts[labels[order[next]] + 1]++] = order[next];
  return sorted;
}

/** Chooses the test examples. Both parts keep their order, and neither is empty. */
export function splitPositions(
  count: number,
  testShare: number,
  seed: number,
  labels?: Int32Array,
): { train: Int32Array; test: Int32Array } {
  if (!(testShare > 0 && testShare < 1)) {
    throw new StemmaError('BAD_OPTION', `testShare must be above 0 and below 1, not ${quote(testShare)}.`);
  }
  if (count < 2) throw new StemmaError('BAD_DATA', `A split needs 2 examples, and the data has ${count}.`);
  const testCount = Math.min(Math.max(Math.round(count * testShare), 1), count - 1);
  const order = shuffledByLabel(count, seed, labels);
  const taken = (position: number): number => Math.round((position * testCount) / count);
  const isTest = new Uint8Array(count);
  for (let next = 0; next < count; next++) isTest[order[next]] = taken(next + 1) - taken(next);
  const [train, test] = [new Int32Array(count - testCount), new Int32Array(testCount)];
  for (let position = 0, tested = 0; position < count; position++) {
    if (isTest[position]) test[tested++] = position;
    else train[position - tested] = position;
  }
  return { train, test };
}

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
  // The sort is stable, so each label's examples stay in random order.
  return labels ? Int32Array.from(Array.from(order).sort((a, b) => labels[a] - labels[b])) : order;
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
  const isTest = (position: number): boolean => taken(position + 1) > taken(position);
  return {
    train: order.filter((_, position) => !isTest(position)).sort(),
    test: order.filter((_, position) => isTest(position)).sort(),
  };
}

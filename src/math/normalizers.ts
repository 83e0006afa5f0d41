import { checkFinite } from './checks.js';
import { exp, sigmoid } from './elementary.js';
import { sumOverAll } from './statistics.js';
import type { Transform, Vector } from './vector.js';

/** Looks at a whole vector, and returns the function that `normalize` applies to each element. */
export type Normalizer = (vector: Vector) => Transform;

/** The normalizers that come with Stemma. */
export const normalizers = Object.freeze({
  /** Makes the absolute values sum to 1. A vector of zeros stays as it is, here and in the next two. */
  l1: (vector) => divideBy(vector.oneNorm()),
  /** Makes the Euclidean length 1. */
  l2: (vector) => divideBy(vector.twoNorm()),
  /** Makes the largest absolute value 1. */
  max: (vector) => divideBy(vector.size === 0 ? 0 : Math.max(vector.maxValue(), -vector.minValue())),
  /** Subtracts the smallest element and makes the rest sum to 1. Equal elements get equal shares. */
  shiftedSum: (vector) => {
    const smallest = vector.size === 0 ? 0 : vector.minValue();
    const total = sumOverAll(vector.entries, vector.size, (value) => value - smallest);
    return (value) => (total === 0 ? 1 / vector.size : (value - smallest) / total);
  },
  /** Turns scores into probabilities in proportion to their exponentials. */
  softmax: (vector) => {
    const size = checkFinite(vector.size, 'softmax');
    const largest = size === 0 ? 0 : vector.maxValue();
    const weight: Transform = (value) => (value === largest ? 1 : exp(value - largest));
    const total = sumOverAll(vector.entries, size, weight);
    return (value) => weight(value) / total;
  },
  /** The logistic function of each element by itself. */
  sigmoid: () => sigmoid,
} satisfies Record<string, Normalizer>);

function divideBy(divisor: number): Transform {
  return (value) => (value === 0 ? 0 : value / divisor);
}

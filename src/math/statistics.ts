import { badArgument } from './checks.js';
import type { Entries } from './entries.js';

/** Below this, a sum of squares may have lost digits to underflow. */
const SMALLEST_EXACT_SQUARES = 1e-290;

/** The sum of `term` over the values. */
export function sumOf(values: Float64Array, term: (value: number) => number): number {
  let sum = 0;
  for (let next = 0; next < values.length; next++) sum += term(values[next]);
  return sum;
}

/** The sum of `term` over all `size` elements, implicit zeros included. */
export function sumOverAll({ values }: Entries, size: number, term: (value: number) => number): number {
  const ofZero = size > values.length ? term(0) : 0;
  return sumOf(values, term) + (ofZero === 0 ? 0 : ofZero * (size - values.length));
}

/** The sum of the squares. */
export function sumOfSquares(values: Float64Array): number {
  let sum = 0;
  for (let next = 0; next < values.length; next++) sum += values[next] * values[next];
  return sum;
}

/** Whether a sum of products has neither overflowed nor come close to underflow. */
export function isWellScaled(squares: number): boolean {
  return squares > SMALLEST_EXACT_SQUARES && squares < Number.POSITIVE_INFINITY;
}

/** The Euclidean norm, right even where the squares themselves overflow or vanish. */
export function euclideanNorm(values: Float64Array): number {
  const squares = sumOfSquares(values);
  if (isWellScaled(squares)) return Math.sqrt(squares);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  return largest * Math.sqrt(sumOfSquares(values.map((value) => value / largest)));
}

/** The first index at which sign × value is largest, implicit zeros included. A NaN beats every number. */
export function indexOfExtreme(entries: Entries, size: number, sign: 1 | -1): number {
  if (size === 0) throw badArgument('A vector of size 0 has no largest or smallest element.');
  const { values, count } = entries;
  let best = 0;
  for (let next = 0; next < count; next++) {
    if (Number.isNaN(values[next])) return entries.index(next);
    if (sign * values[next] > sign * values[best]) best = next;
  }
  if (count === size || (count > 0 && sign * values[best] > 0)) return entries.index(best);
  // The extreme is a zero, stored or not.
  let index = 0;
  while (index < count && entries.index(index) === index && values[index] !== 0) index++;
  return index;
}

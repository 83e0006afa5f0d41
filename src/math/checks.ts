import { quote, StemmaError } from '../errors/stemma-error.js';

/** The most numbers in one dense vector or matrix: 8 GiB of them. */
const MOST_DENSE_ELEMENTS = 2 ** 30;

/** The error for a value that a function does not take. */
export function badArgument(message: string): StemmaError {
  return new StemmaError('BAD_ARGUMENT', message);
}

/** Returns a finite size or count, once it is known to be one. */
export function checkCount(count: number, what = 'size'): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw badArgument(`The ${what} must be a whole number from 0 up, not ${quote(count)}.`);
}

/** Like {@link checkCount}, but takes `Infinity` for an unbounded vector. */
export function checkSize(size: number): number {
  return size === Number.POSITIVE_INFINITY ? size : checkCount(size);
}

/** Returns the size of a vector that must have an end for the given purpose. */
export function checkFinite(size: number, purpose: string): number {
  if (Number.isFinite(size)) return size;
  throw new StemmaError(
    'UNSUPPORTED',
    `An unbounded vector has no end, which ${purpose} needs. Give it a size with subview or densify.`,
  );
}

/** Returns `size`, once entries that run up to `end` are known to fit in it. */
export function checkFit(end: number, size: number): number {
  if (end <= size) return size;
  throw badArgument(`The entry at index ${end - 1} does not fit in a vector of size ${size}.`);
}

/** Returns an index, once it is known to be whole and below `size`. */
export function checkIndex(index: number, size: number, what = 'index'): number {
  if (Number.isInteger(index) && index >= 0 && index < size && index < Number.MAX_SAFE_INTEGER) return index;
  const bound = size === Number.POSITIVE_INFINITY ? '2^53 - 1' : `the size, ${size}`;
  throw badArgument(`The ${what} ${quote(index)} must be a whole number from 0 up and below ${bound}.`);
}

/** Returns a number. A typed array would silently turn anything else into one. */
export function checkNumber(value: number, index?: number): number {
  if (typeof value === 'number') return value;
  const place = index === undefined ? '' : ` at index ${index}`;
  throw badArgument(`Expected a number${place}, but found ${quote(value)}.`);
}

/** Returns an array or typed array. */
export function checkList<List extends ArrayLike<unknown>>(list: List, what: string): List {
  if (typeof list === 'object' && Number.isInteger(list?.length)) return list;
  throw badArgument(`The ${what} must be an array, not ${quote(list)}.`);
}

/** The storage of a dense vector or matrix. */
export function denseZeros(length: number): Float64Array {
  return new Float64Array(checkDenseLength(length));
}

/** Returns a number of elements, once it is known that a dense form can hold them. */
export function checkDenseLength(length: number): number {
  if (length <= MOST_DENSE_ELEMENTS) return length;
  throw new StemmaError(
    'LIMIT',
    `A dense form would have ${length} elements, and the limit is ${MOST_DENSE_ELEMENTS}. Keep it sparse.`,
  );
}

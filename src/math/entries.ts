import { badArgument, checkIndex, checkList, checkNumber, denseZeros } from './checks.js';

/** Ascending indices: 32-bit integers, unless one of them needs more. */
export type Indices = Int32Array | Float64Array;

/** Room for `count` indices that are all below `end`. */
export function allocateIndices(count: number, end: number): Indices {
  return end <= 2 ** 31 ? new Int32Array(count) : new Float64Array(count);
}

/** The first position, from `low` up to `high`, that holds `index` or more. */
export function lowerBound(indices: Indices, index: number, low = 0, high = indices.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The active entries of a vector in order of index: the one form that every kind of vector can show, so
 * that each operation is written once. `indices` never change and may be shared; `values` may be live.
 */
export class Entries {
  /** Absent in dense entries, whose positions are their indices. */
  readonly indices: Indices | undefined;
  readonly values: Float64Array;

  constructor(indices: Indices | undefined, values: Float64Array) {
    this.indices = indices;
    this.values = values;
  }

  /** Checks and copies a caller's dense values. */
  static dense(values: ArrayLike<number>): Entries {
    const copy = denseZeros(checkList(values, 'values').length);
    for (let index = 0; index < copy.length; index++) copy[index] = checkNumber(values[index], index);
    return new Entries(undefined, copy);
  }

  /** Checks, copies and sorts a caller's indices with their values, or with one value for all. */
  static sparse(size: number, indices: ArrayLike<number>, values: ArrayLike<number> | number): Entries {
    const count = checkList(indices, 'indices').length;
    if (typeof values !== 'number' && checkList(values, 'values').length !== count) {
      throw badArgument(`There are ${count} indices but ${values.length} values. Give one value per index.`);
    }
    const sorted = sortIndices(size, indices);
    const ordered = new Float64Array(count);
    for (let given = 0; given < count; given++) {
      const index = indices[given];
      const position = sorted[given] === index ? given : lowerBound(sorted, index);
      ordered[position] = typeof values === 'number' ? values : checkNumber(values[given], index);
    }
    return new Entries(sorted, ordered);
  }

  get count(): number {
    return this.values.length;
  }

  /** One more than the last index. */
  get end(): number {
    return this.count === 0 ? 0 : this.index(this.count - 1) + 1;
  }

  index(position: number): number {
    return this.indices ? this.indices[position] : position;
  }

  /** The position of the first entry at or after an index. */
  seek(index: number): number {
    return this.indices ? lowerBound(this.indices, index) : Math.min(index, this.count);
  }

  /** The position of an index, or -1. */
  find(index: number): number {
    const position = this.seek(index);
    return position < this.count && this.index(position) === index ? position : -1;
  }

  valueAt(index: number): number {
    const position = this.find(index);
    return position < 0 ? 0 : this.values[position];
  }

  forEach(visit: (value: number, index: number) => void): void {
    const { values } = this;
    for (let position = 0; position < values.length; position++)
      visit(values[position], this.index(position));
  }

  /** New values at the same indices. */
  map(change: (value: number, index: number) => number): Entries {
    const values = new Float64Array(this.count);
    for (let position = 0; position < values.length; position++) {
      const index = this.index(position);
      values[position] = checkNumber(change(this.values[position], index), index);
    }
    return new Entries(this.indices, values);
  }

  /** A sparse copy of the entries that pass a test. */
  filter(keep: (value: number, index: number) => boolean): Entries {
    const indices = allocateIndices(this.count, this.end);
    const values = new Float64Array(this.count);
    let count = 0;
    this.forEach((value, index) => {
      if (!keep(value, index)) return;
      indices[count] = index;
      values[count++] = value;
    });
    return trimmed(indices, values, count);
  }

  /** A sparse copy without the zeros. */
  nonZero(): Entries {
    return this.filter((value) => value !== 0);
  }

  /** The entries from index `start` up to `end`, renumbered from 0. They share the values. */
  window(start: number, end: number): Entries {
    const [first, last] = [this.seek(start), this.seek(end)];
    const indices = this.indices?.subarray(first, last).map((index) => index - start);
    return new Entries(indices, this.values.subarray(first, last));
  }

  copy(): Entries {
    return new Entries(this.indices, this.values.slice());
  }

  indexList(): number[] {
    return Array.from(this.values, (_, position) => this.index(position));
  }

  /** The first `length` elements, zeros included. */
  toArray(length: number): Float64Array {
    const { indices, values } = this;
    const array = denseZeros(length);
    const count = this.seek(length);
    if (!indices) array.set(values.subarray(0, count));
    else for (let position = 0; position < count; position++) array[indices[position]] = values[position];
    return array;
  }
}

/** The first `count` entries of arrays that were made for the worst case. It copies only to free much room. */
export function trimmed(indices: Indices, values: Float64Array, count: number): Entries {
  if (count === values.length) return new Entries(indices, values);
  return 2 * count < values.length
    ? new Entries(indices.slice(0, count), values.slice(0, count))
    : new Entries(indices.subarray(0, count), values.subarray(0, count));
}

function sortIndices(size: number, indices: ArrayLike<number>): Indices {
  let end = 0;
  let ascending = true;
  for (let given = 0; given < indices.length; given++) {
    if (checkIndex(indices[given], size) < end) ascending = false;
    else end = indices[given] + 1;
  }
  const sorted = allocateIndices(indices.length, end);
  sorted.set(indices);
  if (ascending) return sorted;
  const repeated = sorted.sort().find((index, position) => index === sorted[position + 1]);
  if (repeated !== undefined)
    throw badArgument(`The index ${repeated} is given twice. Give each index once.`);
  return sorted;
}

import { badArgument, checkCount, checkIndex, checkSize } from './checks.js';
import type { DenseVector } from './dense-vector.js';
import { Entries } from './entries.js';
import { MutableVector } from './mutable-vector.js';
import { type SparseVector, vectorOf } from './sparse-vector.js';
import { checkVector, Vector } from './vector.js';

/**
 * A live view of the elements from `start` up to `end`, numbered from 0. Changes to the vector show in the
 * view, and if the vector can change, changes to the view reach it.
 *
 * @example
 * subview(weights, 10, 20).scaleInPlace(0.5);
 */
export function subview(vector: MutableVector, start: number, end?: number): MutableVector;
export function subview(vector: Vector, start: number, end?: number): Vector;
export function subview(vector: Vector, start: number, end = checkVector(vector).size): Vector {
  if (checkCount(start, 'start') > checkSize(end) || end > checkVector(vector).size) {
    throw badArgument(`A view from ${start} up to ${end} does not lie in a vector of size ${vector.size}.`);
  }
  const view = new ReadOnlyView(vector, start, end - start);
  return vector instanceof MutableVector ? new MutableView(view, vector, start) : view;
}

/** A live view of a whole vector that has no method to change it. */
export function readOnlyView(vector: Vector): Vector {
  return new ReadOnlyView(checkVector(vector), 0, vector.size);
}

class ReadOnlyView extends Vector {
  readonly size: number;
  readonly isSparse: boolean;
  readonly #source: Vector;
  readonly #start: number;

  constructor(source: Vector, start: number, size: number) {
    super();
    this.size = size;
    this.isSparse = source.isSparse;
    this.#source = source;
    this.#start = start;
  }

  get entries(): Entries {
    return this.#source.entries.window(this.#start, this.#start + this.size);
  }

  copy(): DenseVector | SparseVector {
    return vectorOf(this.size, this.entries.copy());
  }

  override read(index: number): number {
    return this.#source.read(this.#start + index);
  }

  result(size: number, entries: Entries): DenseVector | SparseVector {
    return vectorOf(size, entries);
  }
}

class MutableView extends MutableVector {
  readonly size: number;
  readonly isSparse: boolean;
  readonly #view: ReadOnlyView;
  readonly #source: MutableVector;
  readonly #start: number;

  constructor(view: ReadOnlyView, source: MutableVector, start: number) {
    super();
    this.size = view.size;
    this.isSparse = view.isSparse;
    this.#view = view;
    this.#source = source;
    this.#start = start;
  }

  get entries(): Entries {
    return this.#view.entries;
  }

  copy(): DenseVector | SparseVector {
    return this.#view.copy();
  }

  override read(index: number): number {
    return this.#view.read(index);
  }

  result(size: number, entries: Entries): DenseVector | SparseVector {
    return vectorOf(size, entries);
  }

  override admit(index: number, value: number): void {
    this.#source.admit(checkIndex(this.#start + index, this.#source.size), value);
  }

  write(index: number, value: number): void {
    this.#source.write(this.#start + index, value);
  }

  override writeAll(changes: Entries): void {
    const indices = changes.indexList().map((index) => this.#start + index);
    this.#source.writeAll(Entries.sparse(this.#source.size, indices, changes.values));
  }
}

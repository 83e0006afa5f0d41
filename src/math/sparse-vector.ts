import { badArgument, checkFit, checkSize } from './checks.js';
import { asVector, DenseVector, type VectorSource } from './dense-vector.js';
import { Entries, type Indices } from './entries.js';
import { MutableVector } from './mutable-vector.js';

/**
 * A vector with a fixed, sorted set of active indices. Their values can change, but no index can be added.
 *
 * @example
 * const counts = new SparseVector(1000, [42, 7], [1, 3]);
 * counts.addAt(7, 1).get(7); // 4
 */
export class SparseVector extends MutableVector {
  readonly size: number;
  /** In ascending order. They must not be changed. */
  readonly indices: Readonly<Indices>;
  /** The value at each of the indices: changing them changes the vector. */
  readonly values: Float64Array;
  readonly #entries: Entries;

  /**
   * Copies the indices, which may come in any order.
   *
   * @param values One per index, or one for all.
   */
  constructor(size: number, indices?: ArrayLike<number>, values?: ArrayLike<number> | number);
  /** @internal */
  constructor(size: number, entries: Entries);
  constructor(
    size: number,
    indices: ArrayLike<number> | Entries = [],
    values: ArrayLike<number> | number = [],
  ) {
    super();
    this.size = checkSize(size);
    this.#entries = indices instanceof Entries ? indices : Entries.sparse(size, indices, values);
    this.indices = this.#entries.indices as Indices;
    this.values = this.#entries.values;
  }

  /** A copy of the non-zeros of an array or of any vector, by default with the same size. */
  static from(source: VectorSource, size?: number): SparseVector {
    const vector = asVector(source);
    const entries = vector.entries.nonZero();
    return new SparseVector(checkFit(entries.end, checkSize(size ?? vector.size)), entries);
  }

  get isSparse(): true {
    return true;
  }

  /** @internal */
  get entries(): Entries {
    return this.#entries;
  }

  copy(): SparseVector {
    return new SparseVector(this.size, this.#entries.copy());
  }

  /** @internal */
  result(size: number, entries: Entries): DenseVector | SparseVector {
    return vectorOf(size, entries);
  }

  /** @internal */
  override admit(index: number, value: number): void {
    if (this.#entries.find(index) >= 0) return;
    throw badArgument(
      `Index ${index} cannot be set to ${value}: it is not one of the ${this.values.length} fixed indices of this SparseVector. Densify it, or use a CompactSparseVector.`,
    );
  }

  /** @internal */
  write(index: number, value: number): void {
    this.values[this.#entries.find(index)] = value;
  }

  /** @internal */
  override update(changes: Entries): this {
    if (changes.indices !== this.indices) return super.update(changes);
    this.values.set(changes.values);
    return this;
  }
}

/** Wraps entries, without a copy, in the vector that suits them. */
export function vectorOf(size: number, entries: Entries): DenseVector | SparseVector {
  return entries.indices ? new SparseVector(size, entries) : new DenseVector(entries);
}

import { quote } from '../errors/stemma-error.js';
import { badArgument, checkCount, denseZeros } from './checks.js';
import { Entries } from './entries.js';
import { MutableVector, transformOf } from './mutable-vector.js';
import { commonSize, type Transform, Vector } from './vector.js';

/**
 * A vector that stores every element in a `Float64Array`.
 *
 * @example
 * const weights = new DenseVector(3).addInPlace(DenseVector.from([1, 2, 3]), 0.5);
 */
export class DenseVector extends MutableVector {
  readonly size: number;
  /** The elements themselves: changing them changes the vector. */
  readonly values: Float64Array;
  readonly #entries: Entries;

  /** A vector of zeros. */
  constructor(size: number);
  /** @internal */
  constructor(entries: Entries);
  constructor(source: number | Entries) {
    super();
    this.#entries =
      source instanceof Entries ? source : new Entries(undefined, denseZeros(checkCount(source)));
    this.values = this.#entries.values;
    this.size = this.values.length;
  }

  /** A copy of an array or of any vector. */
  static from(source: VectorSource): DenseVector {
    return source instanceof Vector ? source.densify() : new DenseVector(Entries.dense(source));
  }

  /** A vector that shares the memory of an array. */
  static wrap(values: Float64Array): DenseVector {
    if (values instanceof Float64Array) return new DenseVector(new Entries(undefined, values));
    throw badArgument(`Only a Float64Array can be wrapped, not ${quote(values)}. Use DenseVector.from.`);
  }

  get isSparse(): false {
    return false;
  }

  /** @internal */
  get entries(): Entries {
    return this.#entries;
  }

  copy(): DenseVector {
    return new DenseVector(this.#entries.copy());
  }

  /** Sets every element. */
  fill(value: number): this {
    return this.forEachInPlace(() => value);
  }

  /** As for any vector, but straight into the elements, with no temporary. */
  override addInPlace(other: Vector, form: number | Transform = 1): this {
    commonSize(this, other);
    const { values } = this;
    if (!other.isSparse && overlap(values, other.entries.values)) return super.addInPlace(other, form);
    const transform = transformOf(form);
    other.forEach((value, index) => {
      if (value !== 0) values[index] += transform(value);
    });
    return this;
  }

  /** @internal */
  result(_size: number, entries: Entries): DenseVector {
    return new DenseVector(entries);
  }

  /** @internal */
  override read(index: number): number {
    return this.values[index];
  }

  /** @internal */
  write(index: number, value: number): void {
    this.values[index] = value;
  }
}

/** What a vector can be made from: any vector, or an array of all its elements. */
export type VectorSource = Vector | ArrayLike<number>;

/** The vector itself, or a vector of an array's elements. */
export function asVector(source: VectorSource): Vector {
  return source instanceof Vector ? source : DenseVector.from(source);
}

function overlap(a: Float64Array, b: Float64Array): boolean {
  return a.buffer === b.buffer && Math.abs(a.byteOffset - b.byteOffset) < a.byteLength;
}

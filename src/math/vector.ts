import { quote } from '../errors/stemma-error.js';
import { dotWithDense, intersect, sameValues, signedSum } from './arithmetic.js';
import { badArgument, checkCount, checkFinite, checkFit, checkIndex, checkNumber } from './checks.js';
import type { DenseVector } from './dense-vector.js';
import { Entries } from './entries.js';
import type { MutableVector } from './mutable-vector.js';
import { scramble } from './random.js';
import { sparseDot } from './sparse-dot.js';
import type { SparseVector } from './sparse-vector.js';
import {
  euclideanNorm,
  indexOfExtreme,
  isWellScaled,
  sumOf,
  sumOfSquares,
  sumOverAll,
} from './statistics.js';

/** A function of one number, such as `Math.sqrt`. */
export type Transform = (value: number) => number;

/** An index of a vector with its value. */
export interface VectorEntry {
  readonly index: number;
  readonly value: number;
}

type Dense = { readonly isSparse: false };
type Sparse = { readonly isSparse: true };

/** What adding two kinds of vector gives: a `DenseVector` if either is dense, or else a `SparseVector`. */
export type Sum<A, B = A> = A extends Dense
  ? DenseVector
  : B extends Dense
    ? DenseVector
    : A | B extends Sparse
      ? SparseVector
      : DenseVector | SparseVector;

/**
 * A sequence of float64 numbers. Every kind of vector has all of these operations, and takes any other
 * kind as an operand. The entries that a vector stores are *active*; the rest are implicit zeros.
 *
 * @example
 * new SparseVector(4, [0, 3], [1, 2]).dot(DenseVector.from([5, 6, 7, 8])); // 21
 */
export abstract class Vector implements Iterable<VectorEntry> {
  /** The number of elements, or `Infinity` for a vector that ends in endless zeros. */
  abstract readonly size: number;

  /** False if every index is active by construction. */
  abstract readonly isSparse: boolean;

  /** @internal */
  abstract get entries(): Entries;

  /** @internal Wraps a result. Subclasses supply it because this file cannot import them. */
  abstract result(size: number, entries: Entries): DenseVector | SparseVector;

  /** An independent vector with the same values. */
  abstract copy(): Vector;

  get shape(): [number] {
    return [this.size];
  }

  /** How many entries are stored. Some may be zero. */
  get numActiveElements(): number {
    return this.entries.count;
  }

  /** One more than the index of the last non-zero. */
  get prefixLength(): number {
    const { entries } = this;
    const last = entries.values.findLastIndex((value) => value !== 0);
    return last < 0 ? 0 : entries.index(last) + 1;
  }

  /** @internal One more than the last active index. */
  get end(): number {
    return this.entries.end;
  }

  get(index: number): number {
    return this.read(checkIndex(index, this.size));
  }

  /** @internal */
  read(index: number): number {
    return this.entries.valueAt(index);
  }

  /** The active entries in order of index. */
  *[Symbol.iterator](): Iterator<VectorEntry> {
    const { entries } = this;
    for (let next = 0; next < entries.count; next++)
      yield { index: entries.index(next), value: entries.values[next] };
  }

  /** Visits the active entries in order of index, without making an object for each. */
  forEach(visit: (value: number, index: number) => void): void {
    this.entries.forEach(visit);
  }

  /** In ascending order. */
  nonZeroIndices(): readonly number[] {
    return this.entries.nonZero().indexList();
  }

  /** The indices that are active in both vectors. */
  intersection(other: Vector): number[] {
    commonSize(this, other);
    return intersect(this.entries, other.entries, () => 0).indexList();
  }

  /** The indices that are active in this vector and not in the other. */
  difference(other: Vector): number[] {
    commonSize(this, other);
    const { entries } = other;
    return this.entries.filter((_, index) => entries.find(index) < 0).indexList();
  }

  /** A copy of every element, or of the prefix if the vector is unbounded. */
  toArray(): Float64Array {
    return this.entries.toArray(Number.isFinite(this.size) ? this.size : this.prefixLength);
  }

  /** A dense copy. A `size` pads it with zeros, or cuts zeros off. */
  densify(size = Number.isFinite(this.size) ? this.size : this.prefixLength): DenseVector {
    checkFit(this.prefixLength, checkCount(size));
    return this.result(size, new Entries(undefined, this.entries.toArray(size))) as DenseVector;
  }

  add<Self extends Vector, Other extends Vector>(this: Self, other: Other): Sum<Self, Other> {
    return this.result(commonSize(this, other), signedSum(this.entries, other.entries, 1)) as Sum<
      Self,
      Other
    >;
  }

  subtract<Self extends Vector, Other extends Vector>(this: Self, other: Other): Sum<Self, Other> {
    return this.result(commonSize(this, other), signedSum(this.entries, other.entries, -1)) as Sum<
      Self,
      Other
    >;
  }

  /** The pointwise (Hadamard) product. It is sparse if either operand is. */
  multiply(other: Vector): DenseVector | SparseVector {
    const size = commonSize(this, other);
    const sparser = this.isSparse ? this : other;
    const { indices, values } = intersect(this.entries, other.entries, (a, b) => a * b);
    return sparser.result(size, new Entries(indices ?? sparser.entries.indices, values));
  }

  scale<Self extends Vector>(this: Self, coefficient: number): Sum<Self> {
    checkNumber(coefficient);
    const scaled = this.entries.map((value) => value * coefficient);
    return this.result(this.size, scaled) as Sum<Self>;
  }

  /** Adds this vector, or a form of it, to another. See {@link MutableVector.addInPlace}. */
  addTo(target: MutableVector, form?: number | Transform): void {
    if (!(target instanceof Vector && 'addInPlace' in target)) {
      throw badArgument('addTo needs a vector that can change. For a Float64Array, use DenseVector.wrap.');
    }
    target.addInPlace(this, form);
  }

  dot(other: Vector): number {
    commonSize(this, other);
    if (!other.isSparse) return this.dotDense(other.entries.values);
    if (!this.isSparse) return other.dotDense(this.entries.values);
    return this.numActiveElements < other.numActiveElements ? other.dotSparser(this) : this.dotSparser(other);
  }

  /** @internal */
  dotDense(dense: Float64Array): number {
    return dotWithDense(this.entries, dense);
  }

  /** @internal */
  dotSparser(sparser: Vector): number {
    return sparseDot(sparser.entries, this.entries);
  }

  sum(): number {
    return sumOf(this.entries.values, (value) => value);
  }

  mean(): number {
    return this.sum() / checkFinite(this.size, 'a mean');
  }

  /** The population variance: the mean squared difference from `mean`, over all `size` elements. */
  variance(mean = this.mean()): number {
    const size = checkFinite(this.size, 'a variance');
    checkNumber(mean);
    return sumOverAll(this.entries, size, (value) => (value - mean) * (value - mean)) / size;
  }

  oneNorm(): number {
    return sumOf(this.entries.values, Math.abs);
  }

  /** The Euclidean length, or magnitude. */
  twoNorm(): number {
    return euclideanNorm(this.entries.values);
  }

  squaredNorm(): number {
    return sumOfSquares(this.entries.values);
  }

  /** The first index of the largest element, implicit zeros included, or of the first NaN. */
  indexOfMax(): number {
    return indexOfExtreme(this.entries, this.size, 1);
  }

  /** The first index of the smallest element, implicit zeros included, or of the first NaN. */
  indexOfMin(): number {
    return indexOfExtreme(this.entries, this.size, -1);
  }

  maxValue(): number {
    return this.read(this.indexOfMax());
  }

  minValue(): number {
    return this.read(this.indexOfMin());
  }

  /** Folds `transform` of every element, implicit zeros included, in order of index. */
  reduce<Result>(
    initial: Result,
    transform: Transform,
    reduction: (transformed: number, result: Result) => Result,
  ): Result {
    const size = checkFinite(this.size, 'a reduction');
    const { entries } = this;
    let result = initial;
    for (let index = 0, next = 0; index < size; index++) {
      const active = next < entries.count && entries.index(next) === index;
      result = reduction(transform(active ? entries.values[next++] : 0), result);
    }
    return result;
  }

  euclideanDistance(other: Vector): number {
    return this.subtract(other).twoNorm();
  }

  l1Distance(other: Vector): number {
    return this.subtract(other).oneNorm();
  }

  /** `normalize` of the sum, over every index, of `transform(this[index] - other[index])`. */
  distance(other: Vector, transform: Transform, normalize: Transform = (sum) => sum): number {
    const { entries, size } = this.subtract(other);
    return normalize(sumOverAll(entries, size, transform));
  }

  /** The cosine of the angle between the vectors, from -1 to 1. It is 0 if either is all zeros. */
  cosineSimilarity(other: Vector): number {
    const dot = this.dot(other);
    const [length, otherLength] = [this.twoNorm(), other.twoNorm()];
    if (length === 0 || otherLength === 0) return 0;
    const cosine = isWellScaled(length * otherLength)
      ? dot / (length * otherLength)
      : divided(this, length).dot(divided(other, otherLength));
    return Math.max(-1, Math.min(1, cosine));
  }

  cosineDistance(other: Vector): number {
    return 1 - this.cosineSimilarity(other);
  }

  /** Whether the values agree at every index, whatever the kinds. Two finite sizes must agree too. */
  equals(other: unknown): boolean {
    if (!(other instanceof Vector)) return false;
    if (this.size !== other.size && Number.isFinite(this.size + other.size)) return false;
    return sameValues(this.entries, other.entries);
  }

  /** A 32-bit integer that is the same for equal vectors. */
  hashCode(): number {
    const bits = new DataView(new ArrayBuffer(8));
    let hash = 0;
    this.forEach((value, index) => {
      if (value === 0) return;
      bits.setFloat64(0, Number.isNaN(value) ? 0 : value);
      hash = scramble(scramble(scramble(hash + 1 + (index | 0)) ^ bits.getInt32(0)) ^ bits.getInt32(4));
    });
    return hash;
  }

  /** `1 0 2` if dense, `size=3 0:1 2:2` if sparse, and `0:1 2:2` if unbounded. `parseVector` reads it back. */
  toString(): string {
    const sized = this.isSparse ? Number.isFinite(this.size) : this.size === 0;
    const words = sized ? [`size=${this.size}`] : [];
    this.forEach((value, index) => {
      const number = Object.is(value, -0) ? '-0' : String(value);
      words.push(this.isSparse ? `${index}:${number}` : number);
    });
    return words.join(' ') || '0:0';
  }

  /** The text of {@link toString}, since most kinds keep their values where `JSON.stringify` cannot see them. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal What Node's `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} ${quote(this.toString())}`;
  }
}

/** Returns a vector, once it is known to be one. */
export function checkVector(vector: Vector): Vector {
  if (vector instanceof Vector) return vector;
  throw badArgument(`Expected a vector, but found ${quote(vector)}. Make one with DenseVector.from.`);
}

/** The size at which two vectors combine. An unbounded one takes the other's size, if its entries fit. */
export function commonSize(a: Vector, b: Vector): number {
  if (a.size === checkVector(b).size) return a.size;
  if (Number.isFinite(a.size + b.size)) {
    throw badArgument(`The vectors have the sizes ${a.size} and ${b.size}, which must be equal.`);
  }
  return a.size < b.size ? checkFit(b.end, a.size) : checkFit(a.end, b.size);
}

function divided(vector: Vector, divisor: number): Vector {
  return vector.result(
    vector.size,
    vector.entries.map((value) => value / divisor),
  );
}

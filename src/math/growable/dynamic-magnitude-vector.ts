import { DenseVector, type VectorSource } from '../dense-vector.js';
import type { Entries } from '../entries.js';
import { MutableVector } from '../mutable-vector.js';
import { type SparseVector, vectorOf } from '../sparse-vector.js';
import { isWellScaled } from '../statistics.js';

/** The running sum carries about 106 bits. Once it falls this far below its peak, too few are left. */
const DEEPEST_FALL = 1e-12;

/**
 * A dense vector that keeps its sum of squares up to date, so that `twoNorm` and `squaredNorm` take
 * constant time between updates. The sum is compensated, so it does not drift.
 */
export class DenseDynamicMagnitudeVector extends MutableVector {
  readonly size: number;
  readonly #dense: DenseVector;
  #nonZeros = 0;
  #squares = 0;
  /** What rounding has taken from `#squares`. */
  #compensation = 0;
  #peak = 0;

  /** A vector of zeros. */
  constructor(size: number) {
    super();
    this.#dense = new DenseVector(size);
    this.size = size;
  }

  /** A copy of an array or of any vector. */
  static from(source: VectorSource): DenseDynamicMagnitudeVector {
    const { size, entries } = DenseVector.from(source);
    return new DenseDynamicMagnitudeVector(size).update(entries);
  }

  get isSparse(): false {
    return false;
  }

  /** @internal */
  get entries(): Entries {
    return this.#dense.entries;
  }

  copy(): DenseDynamicMagnitudeVector {
    return DenseDynamicMagnitudeVector.from(this);
  }

  override squaredNorm(): number {
    if (this.#nonZeros === 0) return 0;
    if (!(this.#squares + this.#compensation > DEEPEST_FALL * this.#peak)) {
      this.#reset();
      for (const value of this.#dense.values) this.#accumulate(value * value);
    }
    return Number.isFinite(this.#squares) ? this.#squares + this.#compensation : this.#squares;
  }

  override twoNorm(): number {
    const squares = this.squaredNorm();
    return this.#nonZeros === 0 || isWellScaled(squares) ? Math.sqrt(squares) : super.twoNorm();
  }

  /** @internal */
  result(size: number, entries: Entries): DenseVector | SparseVector {
    return vectorOf(size, entries);
  }

  /** @internal */
  write(index: number, value: number): void {
    const old = this.#dense.values[index];
    this.#dense.values[index] = value;
    this.#nonZeros += Number(value !== 0) - Number(old !== 0);
    this.#accumulate(-old * old);
    this.#accumulate(value * value);
    if (this.#nonZeros === 0) this.#reset();
  }

  /** Knuth's two-sum, which finds the exact error of one addition. */
  #accumulate(term: number): void {
    const sum = this.#squares + term;
    const rounded = sum - this.#squares;
    this.#compensation += this.#squares - (sum - rounded) + (term - rounded);
    this.#squares = sum;
    this.#peak = Math.max(this.#peak, sum);
  }

  #reset(): void {
    this.#squares = 0;
    this.#compensation = 0;
    this.#peak = 0;
  }
}

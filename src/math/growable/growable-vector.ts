import { checkFit, checkSize } from '../checks.js';
import { asVector, type DenseVector, type VectorSource } from '../dense-vector.js';
import type { Entries } from '../entries.js';
import { MutableVector } from '../mutable-vector.js';
import { type SparseVector, vectorOf } from '../sparse-vector.js';

/** A sparse vector in which any index can be set. It stores only non-zeros: setting a zero frees the entry. */
export abstract class GrowableVector extends MutableVector {
  readonly size: number;

  /** A vector of zeros, by default unbounded. */
  constructor(size = Number.POSITIVE_INFINITY) {
    super();
    this.size = checkSize(size);
  }

  /** A copy of an array or of any vector, by default with the same size. */
  static from<Kind extends GrowableVector>(
    this: new (
      size: number,
    ) => Kind,
    source: VectorSource,
    size?: number,
  ): Kind {
    const vector = asVector(source);
    const entries = vector.entries.nonZero();
    return new this(checkFit(entries.end, checkSize(size ?? vector.size))).update(entries);
  }

  get isSparse(): true {
    return true;
  }

  override get prefixLength(): number {
    return this.end;
  }

  copy(): this {
    return new (this.constructor as new (size: number) => this)(this.size).update(this.entries);
  }

  /** @internal */
  result(size: number, entries: Entries): DenseVector | SparseVector {
    return vectorOf(size, entries);
  }
}

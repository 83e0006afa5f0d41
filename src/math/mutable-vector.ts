import { intersect } from './arithmetic.js';
import { checkFinite, checkIndex, checkNumber } from './checks.js';
import { Entries } from './entries.js';
import type { Normalizer } from './normalizers.js';
import { commonSize, type Transform, Vector } from './vector.js';

/** A vector whose values can change. If it refuses any value of an operation, it changes none. */
export abstract class MutableVector extends Vector {
  abstract override copy(): MutableVector;

  /** @internal Stores a value that has passed {@link admit}. */
  abstract write(index: number, value: number): void;

  /** @internal Throws if this kind of vector cannot hold the value at the index. */
  admit(_index: number, _value: number): void {}

  /** @internal Stores values that have passed {@link admit}. */
  writeAll(changes: Entries): void {
    changes.forEach((value, index) => {
      this.write(index, value);
    });
  }

  set(index: number, value: number): this {
    this.admit(checkIndex(index, this.size), checkNumber(value, index));
    this.write(index, value);
    return this;
  }

  /** Adds to one element. */
  addAt(index: number, value: number): this {
    return this.set(index, this.get(index) + checkNumber(value, index));
  }

  /**
   * Adds another vector. `form` is a coefficient for it, or a function to apply to each of its non-zeros.
   *
   * @example
   * weights.addInPlace(gradient, -0.1);
   * squares.addInPlace(gradient, (value) => value * value);
   */
  addInPlace(other: Vector, form: number | Transform = 1): this {
    commonSize(this, other);
    const transform = transformOf(form);
    const added = other.entries.nonZero().map((value) => transform(value));
    return this.update(added.nonZero().map((value, index) => this.read(index) + value));
  }

  subtractInPlace(other: Vector): this {
    return this.addInPlace(other, -1);
  }

  /** Adds `transform` of the other vector's value at each index that is active in both. */
  intersectAndAddInPlace(other: Vector, transform: Transform = unchanged): this {
    commonSize(this, other);
    return this.update(intersect(this.entries, other.entries, (own, value) => own + transform(value)));
  }

  /** Multiplies each active entry by `transform` of the other vector's element, be it an implicit zero. */
  hadamardProductInPlace(other: Vector, transform: Transform = unchanged): this {
    commonSize(this, other);
    const { entries } = other;
    return this.forEachInPlace((value, index) => value * transform(entries.valueAt(index)));
  }

  /** Replaces the value of each active entry. To reach the implicit zeros too, densify first. */
  forEachInPlace(change: (value: number, index: number) => number): this {
    return this.update(this.entries.map(change));
  }

  scaleInPlace(coefficient: number): this {
    return this.forEachInPlace(transformOf(checkNumber(coefficient)));
  }

  /** Adds a number to every element, implicit zeros included. */
  scalarAddInPlace(addend: number): this {
    checkNumber(addend);
    return this.#transformAll((value) => value + addend);
  }

  /** Applies one of `normalizers`, or your own, to every element. */
  normalize(normalizer: Normalizer): this {
    return this.#transformAll(normalizer(this));
  }

  /** @internal */
  update(changes: Entries): this {
    changes.forEach((value, index) => {
      this.admit(index, value);
    });
    this.writeAll(changes);
    return this;
  }

  #transformAll(transform: Transform): this {
    const all =
      transform(0) === 0
        ? this.entries
        : new Entries(undefined, this.entries.toArray(checkFinite(this.size, 'changing every zero')));
    return this.update(all.map((value) => transform(value)));
  }
}

/** A coefficient or a function, as a function. */
export function transformOf(form: number | Transform): Transform {
  if (typeof form === 'function') return form;
  checkNumber(form);
  return (value) => form * value;
}

function unchanged(value: number): number {
  return value;
}

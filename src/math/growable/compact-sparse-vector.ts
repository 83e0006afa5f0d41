import { signedSum } from '../arithmetic.js';
import { allocateIndices, Entries, type Indices, lowerBound } from '../entries.js';
import { GrowableVector } from './growable-vector.js';

/** Up to this many insertions and removals, shifting the arrays for each beats building them anew. */
const MOST_SHIFTS = 16;

/**
 * A sparse vector in two sorted arrays. Reading or changing an entry takes logarithmic time; adding or
 * removing one shifts those after it, so it is quickest to fill in ascending order.
 *
 * @example
 * const vector = new CompactSparseVector(1000).set(7, 1.5).addAt(42, 2);
 */
export class CompactSparseVector extends GrowableVector {
  #indices: Indices = new Int32Array(0);
  #values: Float64Array = new Float64Array(0);
  #count = 0;
  #entries: Entries | undefined;
  /** Whether a result or an iterator may hold the indices, which must then be copied before they shift. */
  #lent = false;

  /** @internal */
  get entries(): Entries {
    this.#lent = true;
    this.#entries ??= new Entries(
      this.#indices.subarray(0, this.#count),
      this.#values.subarray(0, this.#count),
    );
    return this.#entries;
  }

  /** @internal */
  override get end(): number {
    return this.#count === 0 ? 0 : this.#indices[this.#count - 1] + 1;
  }

  /** @internal */
  override read(index: number): number {
    const position = this.#seek(index);
    return this.#holds(position, index) ? this.#values[position] : 0;
  }

  /** @internal */
  write(index: number, value: number): void {
    const position = this.#seek(index);
    if (!this.#holds(position, index)) {
      if (value !== 0) this.#insert(position, index, value);
    } else if (value === 0) this.#remove(position);
    else this.#values[position] = value;
  }

  /** @internal */
  override writeAll(changes: Entries): void {
    const shifts = changes.filter((value, index) => (value === 0) !== (this.read(index) === 0)).count;
    if (shifts <= MOST_SHIFTS) {
      super.writeAll(changes);
      return;
    }
    const unchanged = this.entries.filter((_, index) => changes.find(index) < 0);
    const merged = signedSum(unchanged, changes.nonZero(), 1);
    this.#adopt(merged.indices as Indices, merged.values);
    this.#count = merged.count;
  }

  #seek(index: number): number {
    return lowerBound(this.#indices, index, 0, this.#count);
  }

  #holds(position: number, index: number): boolean {
    return position < this.#count && this.#indices[position] === index;
  }

  #insert(position: number, index: number, value: number): void {
    const tooNarrow = index >= 2 ** 31 && this.#indices instanceof Int32Array;
    if (this.#count === this.#values.length || tooNarrow || (this.#lent && position < this.#count))
      this.#reallocate(Math.max(this.end, index + 1));
    this.#shift(position, 1);
    this.#indices[position] = index;
    this.#values[position] = value;
  }

  #remove(position: number): void {
    if (this.#lent || 4 * this.#count < this.#values.length) this.#reallocate(this.end);
    this.#shift(position + 1, -1);
  }

  /** Moves the entries from `start` on by one place. */
  #shift(start: number, by: 1 | -1): void {
    if (start < this.#count) {
      this.#indices.copyWithin(start + by, start, this.#count);
      this.#values.copyWithin(start + by, start, this.#count);
    }
    this.#count += by;
    this.#entries = undefined;
  }

  #reallocate(end: number): void {
    const room = Math.ceil(1.5 * this.#count) + 2;
    const indices = allocateIndices(room, end);
    const values = new Float64Array(room);
    indices.set(this.#indices.subarray(0, this.#count));
    values.set(this.#values.subarray(0, this.#count));
    this.#adopt(indices, values);
  }

  #adopt(indices: Indices, values: Float64Array): void {
    this.#indices = indices;
    this.#values = values;
    this.#entries = undefined;
    this.#lent = false;
  }
}

import { allocateIndices, Entries, type Indices } from '../entries.js';
import { scramble } from '../random.js';
import type { Vector } from '../vector.js';
import { GrowableVector } from './growable-vector.js';

const FEWEST_SLOTS = 8;

/**
 * A sparse vector in a hash table, so that `get`, `set` and `addAt` take constant time. Its sorted indices
 * are worked out when first needed, and kept until an index is added or removed.
 *
 * @example
 * const counts = new SparseHashVector();
 * counts.addAt(2 ** 40, 1);
 */
export class SparseHashVector extends GrowableVector {
  // Linear probing, at most half full; a slot is free when its value is 0. A Map would stop at 2^24 entries.
  #keys = new Float64Array(FEWEST_SLOTS);
  #values = new Float64Array(FEWEST_SLOTS);
  #count = 0;
  /** Unknown once the last index has been removed. */
  #end: number | undefined = 0;
  #sorted: Indices | undefined;
  #indexList: readonly number[] | undefined;
  #entries: Entries | undefined;

  override get numActiveElements(): number {
    return this.#count;
  }

  /** @internal */
  override get end(): number {
    this.#end ??= this.#keys.reduce(
      (end, key, slot) => (this.#values[slot] === 0 ? end : Math.max(end, key + 1)),
      0,
    );
    return this.#end;
  }

  /** @internal */
  get entries(): Entries {
    if (this.#entries) return this.#entries;
    this.#sorted ??= this.#sortIndices();
    const values = new Float64Array(this.#count);
    for (let next = 0; next < values.length; next++) values[next] = this.read(this.#sorted[next]);
    this.#entries = new Entries(this.#sorted, values);
    return this.#entries;
  }

  /** In ascending order. The same frozen array is returned until an index is added or removed. */
  override nonZeroIndices(): readonly number[] {
    this.#indexList ??= Object.freeze(this.entries.indexList());
    return this.#indexList;
  }

  /** @internal */
  override read(index: number): number {
    return this.#values[this.#slotOf(index)];
  }

  /** @internal */
  write(index: number, value: number): void {
    const slot = this.#slotOf(index);
    const present = this.#values[slot] !== 0;
    if (!present && value === 0) return;
    this.#entries = undefined;
    if (present && value !== 0) {
      this.#values[slot] = value;
      return;
    }
    this.#sorted = undefined;
    this.#indexList = undefined;
    if (present) this.#remove(slot);
    else this.#insert(slot, index, value);
  }

  /** @internal Looks up the other's indices, which spares sorting ours. */
  override dotSparser({ entries }: Vector): number {
    let sum = 0;
    for (let next = 0; next < entries.count; next++) {
      const own = this.read(entries.index(next));
      if (own !== 0) sum += entries.values[next] * own;
    }
    return sum;
  }

  #home(index: number): number {
    return scramble(index ^ scramble(index / 2 ** 32)) & (this.#keys.length - 1);
  }

  /** The slot that holds an index, or the free one where it would go. */
  #slotOf(index: number): number {
    let slot = this.#home(index);
    while (this.#values[slot] !== 0 && this.#keys[slot] !== index)
      slot = (slot + 1) & (this.#keys.length - 1);
    return slot;
  }

  #insert(slot: number, index: number, value: number): void {
    this.#keys[slot] = index;
    this.#values[slot] = value;
    if (this.#end !== undefined) this.#end = Math.max(this.#end, index + 1);
    if (2 * ++this.#count > this.#keys.length) this.#resize(2 * this.#keys.length);
  }

  /** Moves back each later entry whose search passes the hole, so that no marker of deletion is needed. */
  #remove(slot: number): void {
    const mask = this.#keys.length - 1;
    if (this.#end === this.#keys[slot] + 1) this.#end = undefined;
    let hole = slot;
    for (let next = (hole + 1) & mask; this.#values[next] !== 0; next = (next + 1) & mask) {
      if (((next - this.#home(this.#keys[next])) & mask) < ((next - hole) & mask)) continue;
      this.#keys[hole] = this.#keys[next];
      this.#values[hole] = this.#values[next];
      hole = next;
    }
    this.#values[hole] = 0;
    if (8 * --this.#count < this.#keys.length && this.#keys.length > FEWEST_SLOTS)
      this.#resize(this.#keys.length / 2);
  }

  #resize(slots: number): void {
    const [keys, values] = [this.#keys, this.#values];
    this.#keys = new Float64Array(slots);
    this.#values = new Float64Array(slots);
    for (let old = 0; old < keys.length; old++) {
      if (values[old] === 0) continue;
      const slot = this.#slotOf(keys[old]);
      this.#keys[slot] = keys[old];
      this.#values[slot] = values[old];
    }
  }

  #sortIndices(): Indices {
    const indices = allocateIndices(this.#count, this.end);
    for (let slot = 0, next = 0; next < indices.length; slot++)
      if (this.#values[slot] !== 0) indices[next++] = this.#keys[slot];
    return indices.sort();
  }
}

import { withRoom } from '../../compute/typed-arrays.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { decodeName, hashName, type NameBuffer } from './name-buffer.js';

/** Names as plain arrays, as they cross threads and lie in a model file. */
export interface PackedNames {
  /** The UTF-8 of each name in turn, padded with zeros to a multiple of four bytes. */
  readonly words: Int32Array;
  /** The byte at which each name ends. The next one starts at the following multiple of four. */
  readonly ends: Int32Array;
}

const MOST_NAME_BYTES = 2 ** 31 - 4;

/** How many lookups are prepared together, and where their reads end up so that they are not optimised away. */
const WARMED_NAMES = 128;
const warmed = new Int32Array(WARMED_NAMES);

/**
 * Numbers names from 0 in order of arrival. It is an open-addressing hash table over typed arrays, which
 * needs no object per name and has no limit of 2^24 entries, as a `Map` does.
 */
export class NameTable {
  #words: Int32Array;
  #ends: Int32Array;
  #size: number;
  /** Pairs of a hash and an id plus one. Built on the first lookup, and at most five eighths full. */
  #slots: Int32Array | undefined;

  /** Uses the arrays of `names` in place, and never writes to them. */
  constructor(names: PackedNames = { words: new Int32Array(0), ends: new Int32Array(0) }) {
    this.#words = names.words;
    this.#ends = names.ends;
    this.#size = names.ends.length;
  }

  get size(): number {
    return this.#size;
  }

  /** The id of a name, or -1. */
  find(name: NameBuffer): number {
    const slots = this.#slots ?? this.#index();
    return slots[this.#probe(slots, name.seal(), name.words, 0, name.length) + 1] - 1;
  }

  /** The id of a name, which is added if it is new. */
  intern(name: NameBuffer): number {
    return this.#intern(name.seal(), name.words, 0, name.length);
  }

  /** The id here of each of `names`, in order. A new name is added if `grow`, and is otherwise -1. */
  translate(
    { words, ends }: PackedNames,
    grow: boolean,
    ids: Int32Array = new Int32Array(ends.length),
  ): Int32Array {
    for (let first = 0; first < ends.length; first += WARMED_NAMES) {
      const last = Math.min(first + WARMED_NAMES, ends.length);
      for (let id = first; id < last; id++) {
        const start = startWord(ends, id);
        ids[id] = hashName(words, start, ends[id] - 4 * start);
      }
      const slots = this.#slots ?? this.#index();
      this.#warm(slots, ids, first, last);
      for (let id = first; id < last; id++) {
        const start = startWord(ends, id);
        const length = ends[id] - 4 * start;
        ids[id] = grow
          ? this.#intern(ids[id], words, start, length)
          : slots[this.#probe(slots, ids[id], words, start, length) + 1] - 1;
      }
    }
    return ids;
  }

  /**
   * Reads the memory that looking up some hashes will need. In a large table each lookup waits for three
   * cache misses in a row. In these loops, which have no branch to mispredict, many misses overlap.
   */
  #warm(slots: Int32Array, hashes: Int32Array, first: number, last: number): void {
    if (this.#size === 0) return;
    const words = this.#words;
    const ends = this.#ends;
    const mask = slots.length - 2;
    const count = last - first;
    for (let next = 0; next < count; next++) warmed[next] = slots[((hashes[first + next] << 1) & mask) + 1];
    for (let next = 0; next < count; next++) warmed[next] = ends[warmed[next] - Number(warmed[next] > 0)];
    for (let next = 0; next < count; next++) warmed[next] = words[(warmed[next] - 1) >> 2];
  }

  name(id: number): string {
    const start = 4 * startWord(this.#ends, id);
    return decodeName(
      new Uint8Array(this.#words.buffer, this.#words.byteOffset + start, this.#ends[id] - start),
    );
  }

  /** All the names, as views of this table's arrays. */
  view(): PackedNames {
    const words = this.#words.subarray(0, startWord(this.#ends, this.#size));
    return { words, ends: this.#ends.subarray(0, this.#size) };
  }

  /** The slot that holds the name, or the empty one where it belongs. */
  #probe(slots: Int32Array, hash: number, words: Int32Array, start: number, length: number): number {
    const mask = slots.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const id = slots[slot + 1] - 1;
      if (id < 0 || (slots[slot] === hash && this.#matches(id, words, start, length))) return slot;
    }
  }

  #matches(id: number, words: Int32Array, start: number, length: number): boolean {
    const own = this.#words;
    const ownStart = startWord(this.#ends, id);
    if (this.#ends[id] - 4 * ownStart !== length) return false;
    for (let word = ((length + 3) >> 2) - 1; word >= 0; word--) {
      if (own[ownStart + word] !== words[start + word]) return false;
    }
    return true;
  }

  #intern(hash: number, words: Int32Array, start: number, length: number): number {
    const slots = this.#slots ?? this.#index();
    const slot = this.#probe(slots, hash, words, start, length);
    if (slots[slot + 1] === 0) {
      slots[slot] = hash;
      slots[slot + 1] = this.#size + 1;
      this.#append(words, start, length);
      if (this.#size > (slots.length >> 4) * 5) this.#slots = doubled(slots);
    }
    return slots[slot + 1] - 1;
  }

  #append(words: Int32Array, start: number, length: number): void {
    const ownStart = startWord(this.#ends, this.#size);
    const count = (length + 3) >> 2;
    if (4 * (ownStart + count) > MOST_NAME_BYTES) {
      throw new StemmaError('LIMIT', 'Feature names take more than 2 GiB. Use feature hashing.');
    }
    if (ownStart + count > this.#words.length) this.#words = withRoom(this.#words, ownStart + count);
    if (this.#size === this.#ends.length) this.#ends = withRoom(this.#ends, this.#size + 1);
    for (let word = 0; word < count; word++) this.#words[ownStart + word] = words[start + word];
    this.#ends[this.#size++] = 4 * ownStart + length;
  }

  #index(): Int32Array {
    let length = 64;
    while (this.#size > (length >> 4) * 5) length *= 2;
    const slots = new Int32Array(length);
    // Hashing apart from placing lets the cache misses of placing overlap.
    const hashes = hashAll(this.view());
    for (let id = 0; id < hashes.length; id++) place(slots, hashes[id], id + 1);
    this.#slots = slots;
    return slots;
  }
}

function hashAll({ words, ends }: PackedNames): Int32Array {
  const hashes = new Int32Array(ends.length);
  for (let id = 0, start = 0; id < ends.length; start = (ends[id++] + 3) >> 2) {
    hashes[id] = hashName(words, start, ends[id] - 4 * start);
  }
  return hashes;
}

/** Whether arrays read from a file are names as {@link PackedNames} describes them. */
export function areWellPacked({ words, ends }: PackedNames): boolean {
  for (let id = 0; id < ends.length; id++) {
    if (ends[id] < 4 * startWord(ends, id) || ends[id] > MOST_NAME_BYTES) return false;
  }
  return startWord(ends, ends.length) === words.length;
}

/** The word at which a packed name starts. */
export function startWord(ends: Int32Array, id: number): number {
  return id === 0 ? 0 : (ends[id - 1] + 3) >> 2;
}

function doubled(slots: Int32Array): Int32Array {
  const larger = new Int32Array(2 * slots.length);
  for (let slot = 0; slot < slots.length; slot += 2) {
    if (slots[slot + 1] !== 0) place(larger, slots[slot], slots[slot + 1]);
  }
  return larger;
}

function place(slots: Int32Array, hash: number, idPlusOne: number): void {
  const mask = slots.length - 2;
  let slot = (hash << 1) & mask;
  while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
  slots[slot] = hash;
  slots[slot + 1] = idPlusOne;
}

import { NameBuffer } from '../../core/features/name-buffer.js';
import { NameTable } from '../../core/features/name-table.js';
import { normalForm } from '../../core/normal-form.js';

/** Vectors are kept in pages of about this many numbers, so that the table grows without copying. */
const PAGE_NUMBERS = 1 << 20;

/** A vector for each word of a vocabulary. */
export class WordVectors {
  readonly #words = new NameTable();
  readonly #spelling = new NameBuffer();
  readonly #pages: Float32Array[] = [];
  readonly #wordsPerPage: number;

  constructor(readonly dimension: number) {
    this.#wordsPerPage = Math.ceil(PAGE_NUMBERS / dimension);
  }

  get size(): number {
    return this.#words.size;
  }

  /** Keeps a copy of a word's vector, unless the word already has one. Says whether it did. */
  add(word: string, vector: Float32Array): boolean {
    const id = this.size;
    if (this.#words.intern(this.#spell(word)) !== id) return false;
    if (id % this.#wordsPerPage === 0)
      this.#pages.push(new Float32Array(this.#wordsPerPage * this.dimension));
    this.#vectorAt(id).set(vector);
    return true;
  }

  /** The vector of a word as it is written, or else in lower case. */
  find(word: string): Float32Array | undefined {
    let id = this.#words.find(this.#spell(word));
    if (id < 0) id = this.#words.find(this.#spell(word.toLowerCase()));
    return id < 0 ? undefined : this.#vectorAt(id);
  }

  /** The mean vector of those words that have one, if any has. */
  average(words: readonly string[]): Float64Array | undefined {
    const sums = new Float64Array(this.dimension);
    let count = 0;
    for (const word of words) {
      const vector = this.find(word);
      if (!vector) continue;
      for (let axis = 0; axis < sums.length; axis++) sums[axis] += vector[axis];
      count++;
    }
    return count === 0 ? undefined : sums.map((sum) => sum / count);
  }

  #vectorAt(id: number): Float32Array {
    const start = (id % this.#wordsPerPage) * this.dimension;
    return this.#pages[Math.floor(id / this.#wordsPerPage)].subarray(start, start + this.dimension);
  }

  #spell(word: string): NameBuffer {
    this.#spelling.length = 0;
    return this.#spelling.append(normalForm(word));
  }
}

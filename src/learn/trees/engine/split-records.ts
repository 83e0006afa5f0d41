import type { NewSplit } from './tree-writer.js';

/** The length of a record of kernels/trees/split.ts, in float64 values. */
export const SPLIT_LENGTH = 13;

/** Reads the split records that a kernel writes. It is a cursor, so that millions of nodes make no objects. */
export class SplitRecords implements NewSplit {
  readonly #floats: Float64Array;
  readonly #integers: Int32Array;
  readonly #stride: number;
  #start = 0;

  /** @param valueCount How many values follow each record. */
  constructor(records: Float64Array, valueCount = 0) {
    this.#floats = records;
    this.#integers = new Int32Array(records.buffer, records.byteOffset, 2 * records.length);
    this.#stride = SPLIT_LENGTH + valueCount;
  }

  /** Moves to a record. */
  at(record: number): this {
    this.#start = record * this.#stride;
    return this;
  }

  /** The record's address in the kernel's memory. */
  get pointer(): number {
    return this.#floats.byteOffset + 8 * this.#start;
  }

  get gain(): number {
    return this.#floats[this.#start];
  }

  get threshold(): number {
    return this.#floats[this.#start + 1];
  }

  get weight(): number {
    return this.#floats[this.#start + 2];
  }

  get sum(): number {
    return this.#floats[this.#start + 3];
  }

  get leftWeight(): number {
    return this.#floats[this.#start + 4];
  }

  get leftSum(): number {
    return this.#floats[this.#start + 5];
  }

  /** Below 0 if the node has no split. */
  get column(): number {
    return this.#integers[2 * this.#start + 12];
  }

  get missingLeft(): boolean {
    return this.#integers[2 * this.#start + 15] === 1;
  }

  get count(): number {
    return this.#integers[2 * this.#start + 16];
  }

  get link(): number {
    return this.#integers[2 * this.#start + 17];
  }

  setWord(word: number): number {
    return this.#integers[2 * this.#start + 18 + word];
  }

  /** One of the values after the record. */
  value(index: number): number {
    return this.#floats[this.#start + SPLIT_LENGTH + index];
  }
}

import { MOST_NESTING } from '../../core/json.js';

/** The types of Thrift's compact protocol that Parquet uses. */
const [STOP, TRUE, FALSE, BYTE, DOUBLE, BINARY, LIST, STRUCT] = [0, 1, 2, 3, 7, 8, 9, 12];

/** In place of the length of a list, this says that a varint follows. */
const LONG_LIST = 15;

const LONGEST_VARINT = 10;

/**
 * Steps over values to check them before the decoder sees them. It would make a list of any declared length, and
 * takes quadratic time over a varint that does not end, as in a stretch of erased storage.
 */
export class ThriftCursor {
  constructor(
    private readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  get done(): boolean {
    return this.position >= this.bytes.length;
  }

  /** An unsigned integer in groups of seven bits, which is rounded above 2^53. */
  varint(): number {
    let value = 0;
    for (let length = 0, scale = 1; length < LONGEST_VARINT; length++, scale *= 128) {
      const byte = this.#byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new Error('a number does not end');
  }

  skipStruct(depth = 0): void {
    for (let field = this.#byte(); (field & 15) !== STOP; field = this.#byte()) {
      // The upper half is the step from the last field's number, or else that number follows in full.
      if (field >> 4 === 0) this.varint();
      const type = field & 15;
      if (type !== TRUE && type !== FALSE) this.#skipValue(type, depth + 1);
    }
  }

  #skipValue(type: number, depth: number): void {
    if (depth > MOST_NESTING) throw new Error('its metadata is nested too deeply');
    if (type <= BYTE) this.#byte();
    else if (type < DOUBLE) this.varint();
    else if (type === STRUCT) this.skipStruct(depth);
    else if (type === LIST) {
      const head = this.#byte();
      const length = head >> 4 === LONG_LIST ? this.varint() : head >> 4;
      for (let item = 0; item < length; item++) this.#skipValue(head & 15, depth + 1);
    } else if (type <= BINARY) {
      const length = type === DOUBLE ? 8 : this.varint();
      this.position += length;
    } else throw new Error('its metadata has an unknown type');
  }

  #byte(): number {
    if (this.done) throw new Error('a part of it stops short');
    return this.bytes[this.position++];
  }
}

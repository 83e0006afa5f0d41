import { scramble } from '../../math/random.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Room past the end of the name, so that it can be padded, read and copied in whole words. */
const SLACK = 16;

/**
 * A feature's name under construction, as UTF-8. Names are spelt, hashed and compared here four bytes
 * at a time, so no string is made for an occurrence of a feature.
 */
export class NameBuffer {
  /** @internal */
  bytes = new Uint8Array(256);
  /** @internal The same memory as `bytes`. */
  words = new Int32Array(this.bytes.buffer);
  /** @internal The same memory again, for words at any position. */
  view = new DataView(this.bytes.buffer);
  /** In bytes. Set it to an earlier value to go back to a prefix. */
  length = 0;

  /** Appends `text.slice(start, end)`. A lone surrogate becomes U+FFFD. */
  append(text: string, start = 0, end = text.length): this {
    this.reserve(3 * (end - start));
    const { bytes } = this;
    let length = this.length;
    for (let position = start; position < end; position++) {
      let code = text.charCodeAt(position);
      if (code < 0x80) {
        bytes[length++] = code;
        continue;
      }
      if ((code & 0xf800) === 0xd800) {
        code = position + 1 < end ? (text.codePointAt(position) as number) : code;
        if (code > 0xffff) position++;
        else code = 0xfffd;
      }
      if (code < 0x800) {
        bytes[length++] = 0xc0 | (code >> 6);
      } else {
        if (code < 0x10000) {
          bytes[length++] = 0xe0 | (code >> 12);
        } else {
          bytes[length++] = 0xf0 | (code >> 18);
          bytes[length++] = 0x80 | ((code >> 12) & 0x3f);
        }
        bytes[length++] = 0x80 | ((code >> 6) & 0x3f);
      }
      bytes[length++] = 0x80 | (code & 0x3f);
    }
    this.length = length;
    return this;
  }

  /** @internal Appends `source[start, end)`, which must be UTF-8. */
  appendBytes(source: Uint8Array, start: number, end: number): this {
    this.reserve(end - start);
    const { bytes } = this;
    let length = this.length;
    for (let position = start; position < end; position++) bytes[length++] = source[position];
    this.length = length;
    return this;
  }

  /** @internal Appends one ASCII character. */
  appendByte(byte: number): this {
    this.reserve(1);
    this.bytes[this.length++] = byte;
    return this;
  }

  /** @internal Pads the name with zeros to a whole number of words, and returns its hash. */
  seal(): number {
    const { words, length } = this;
    words[length >> 2] &= (1 << ((length & 3) << 3)) - 1;
    return hashName(words, 0, length);
  }

  toString(): string {
    return decodeName(this.bytes.subarray(0, this.length));
  }

  /** @internal Makes room for `more` bytes after the name. It may replace `bytes` and `words`. */
  reserve(more: number): void {
    if (this.length + more + SLACK > this.bytes.length) this.#grow(more);
  }

  #grow(more: number): void {
    this.words = new Int32Array((this.length + more + SLACK) >> 1);
    const bytes = new Uint8Array(this.words.buffer);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

/**
 * Hashes the zero-padded name of `length` bytes that starts at `words[start]`. It is MurmurHash3 with the
 * padding treated as data. Hashed features depend on it, so it can never change.
 */
export function hashName(words: Int32Array, start: number, length: number): number {
  let hash = 0;
  for (let word = start, end = start + ((length + 3) >> 2); word < end; word++) {
    const mixed = Math.imul(words[word], 0xcc9e2d51);
    hash ^= Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
    hash = (Math.imul((hash << 13) | (hash >>> 19), 5) + 0xe6546b64) | 0;
  }
  return scramble(hash ^ length);
}

/** The string of a name's UTF-8. */
export function decodeName(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

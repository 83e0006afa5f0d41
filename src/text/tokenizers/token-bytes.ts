import { withRoom } from '../../compute/typed-arrays.js';
import { NameBuffer } from '../../core/features/name-buffer.js';
import type { Words } from '../../core/features/word-engine.js';

const encoder = new TextEncoder();

const LABELS = Array.from({ length: 9 }, (_, n) => `${n}-N=`);

/** The byte between the tokens in an n-gram's name: a slash. */
export const SEPARATOR = 0x2f;

/** What the name of a run of `n` tokens starts with. */
export function labelOf(n: number): string {
  return LABELS[n];
}

/** The tokens of one text as ranges of UTF-8, so that a pipeline makes no string or object for a token. */
export class TokenBytes implements Words {
  readonly utf8 = new NameBuffer();
  bounds = new Int32Array(1024);
  count = 0;

  clear(): void {
    this.utf8.length = 0;
    this.count = 0;
  }

  add(text: string): void {
    const start = this.utf8.length;
    this.addRange(start, this.utf8.append(text).length);
  }

  /** Adds a token whose bytes are already there. */
  addRange(start: number, end: number): void {
    const next = 2 * this.count++;
    if (next === this.bounds.length) this.bounds = withRoom(this.bounds, next + 2);
    this.bounds[next] = start;
    this.bounds[next + 1] = end;
  }

  /** Takes in a whole text, for {@link addRange} to point into. */
  hold(text: string): void {
    // Most texts are ASCII, which takes a byte for each character. Any other takes up to three.
    for (const room of [text.length, 3 * text.length]) {
      this.utf8.reserve(room);
      const { read, written } = encoder.encodeInto(text, this.utf8.bytes.subarray(0, room));
      if (read < text.length) continue;
      this.utf8.length = written;
      return;
    }
  }

  /** Appends the name of the run of `n` tokens from token `first` on. */
  spell(first: number, n: number, name: NameBuffer): void {
    name.append(labelOf(n));
    for (let token = first; token < first + n; token++) {
      if (token > first) name.appendByte(SEPARATOR);
      name.appendBytes(this.utf8.bytes, this.bounds[2 * token], this.bounds[2 * token + 1]);
    }
  }

  /** Drops the tokens whose byte range fails a test. */
  keep(test: (start: number, end: number) => boolean): void {
    const { bounds, count } = this;
    this.count = 0;
    for (let token = 0; token < count; token++) {
      if (test(bounds[2 * token], bounds[2 * token + 1]))
        this.addRange(bounds[2 * token], bounds[2 * token + 1]);
    }
  }
}

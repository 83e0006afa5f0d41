import { decodeName, NameBuffer } from '../../core/features/name-buffer.js';
import type { TextRange } from '../explanation.js';

/** A stretch of text that no token starts or ends within, and the part that it belongs to. */
export interface Piece extends TextRange {
  readonly part: number;
}

const SPACE = 0x20;

/**
 * Makes copies of a text in which the pieces of some parts are spaces, so that the characters on either side
 * never join into a new token. It works on UTF-8 without branches: the choices are random, so joining slices
 * mispredicts at every other word.
 *
 * @param pieces In order, and not overlapping.
 */
export function blanker(
  text: string,
  pieces: readonly Piece[],
  partCount: number,
): (lacks: Uint8Array) => string {
  const utf8 = new NameBuffer();
  // The part that owns each byte. Text between pieces belongs to an extra part, which is never lacking.
  const owners = new Int32Array(3 * text.length).fill(partCount);
  let from = 0;
  for (const { start, end, part } of pieces) {
    const first = utf8.append(text, from, start).length;
    owners.fill(part, first, utf8.append(text, start, end).length);
    from = end;
  }
  const { bytes, length } = utf8.append(text, from);
  const copy = new Uint8Array(length);
  const lacking = new Uint8Array(partCount + 1);
  return (lacks) => {
    lacking.set(lacks);
    for (let byte = 0; byte < length; byte++) {
      copy[byte] = bytes[byte] + lacking[owners[byte]] * (SPACE - bytes[byte]);
    }
    return decodeName(copy);
  };
}

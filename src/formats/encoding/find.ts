import type { Run } from '../../compute/run.js';
import { quote } from '../../errors/stemma-error.js';
import { type CodePageGuess, guessCodePage, WESTERN } from './code-page.js';
import { standardEncoding } from './decoders.js';
import { legacyDecoder } from './legacy.js';
import { isMostlyUtf8, markedEncoding, tryUtf8, wholeUtf8Length } from './unicode.js';
import { unmarkedUtf16 } from './utf16.js';

/** How many bytes of a stream its encoding is judged by. */
export const WINDOW_BYTES = 1 << 16;

const MOST_BYTES_PER_SHIFT = 4096;

/**
 * The encoding of a file that starts with the given bytes. A byte-order mark overrules `given`. Nothing is
 * returned for UTF-8, the default, unless it was given.
 */
export function findEncoding(bytes: Uint8Array, given?: string): string | undefined {
  const declared = declaredEncoding(bytes, given);
  if (declared) return declared === 'utf-8' && given === undefined ? undefined : declared;
  return codePageOf(bytes)?.encoding;
}

/** The encoding that needs no guess: the one that is given, or that the bytes themselves show. */
export function declaredEncoding(bytes: Uint8Array, given: string | undefined): string | undefined {
  const standard = given === undefined ? undefined : standardEncoding(given);
  return (
    markedEncoding(bytes) ??
    standard ??
    unmarkedUtf16(bytes) ??
    (isIso2022(bytes) ? 'iso-2022-jp' : undefined)
  );
}

/** Japanese mail is all 7-bit, and shifts to its own characters with ESC $ B. A corpus may hold one such mail. */
function isIso2022(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, WINDOW_BYTES);
  let shifts = 0;
  for (let at = head.indexOf(0x1b); at >= 0; at = head.indexOf(0x1b, at + 1)) {
    if (head[at + 1] === 0x24 && head[at + 2] === 0x42) shifts++;
  }
  return shifts * MOST_BYTES_PER_SHIFT > head.length && bytes.every((byte) => byte < 0x80);
}

/** The likeliest code page of some bytes, or nothing if they are UTF-8 for the most part. */
export function codePageOf(bytes: Uint8Array): CodePageGuess | undefined {
  return passesForUtf8(bytes) ? undefined : guessCodePage(bytes);
}

/** Whether some bytes, which may be only the start of a file, are UTF-8 for the most part. */
export function passesForUtf8(bytes: Uint8Array): boolean {
  const whole = bytes.length < WINDOW_BYTES ? bytes : bytes.subarray(0, wholeUtf8Length(bytes));
  return tryUtf8(whole) !== undefined || isMostlyUtf8(whole);
}

/** Tells the user of an encoding that was found for a file that starts with the given bytes. */
export function noteEncoding(file: string, encoding: string, bytes: Uint8Array, run: Run): void {
  if (declaredEncoding(bytes, undefined)) run.note(`${file} is in ${encoding.toUpperCase()}.`);
  else noteCodePage(file, guessCodePage(bytes), bytes, run);
}

/** Warns of a guess, with some words as it reads them, and as its rival does if it has one. */
export function noteCodePage(
  file: string,
  { encoding, rival }: CodePageGuess,
  bytes: Uint8Array,
  run: Run,
): void {
  const [text, other] = [encoding, rival ?? WESTERN].map((name) => legacyDecoder(name)(bytes, false));
  let at = 0;
  while (at < text.length && text[at] === other[at]) at++;
  if (at === text.length) at = text.search(/[^\0-\x7f]/);
  const excerpt = (whole: string): string => {
    const before = whole
      .slice(Math.max(at - 12, 0), at)
      .split(/[\r\n]/)
      .at(-1);
    return quote(before + whole.slice(at, at + 12).split(/[\r\n]/)[0]);
  };
  const doubt = rival ? `, but it could also be ${rival}, which gives ${excerpt(other)}` : '';
  run.warn(
    `${file} is not UTF-8. It is read as ${encoding}, which gives ${excerpt(text)}${doubt}. ` +
      'If the reading is wrong, give the encoding.',
  );
}

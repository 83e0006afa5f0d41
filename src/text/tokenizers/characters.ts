/** What a character is to the universal tokenizer. */
export const SPACE = 1;
export const PUNCTUATION = 2;
export const LETTER_OR_DIGIT = 3;
/** A letter of a script that need not put spaces between words. */
export const NGRAM = 4;
/** A combining mark, which belongs to the character before it. */
export const MARK = 5;
/** NUL, soft hyphens, zero-width joiners and the like. They neither end a token nor appear in it. */
export const INVISIBLE = 6;

/** First and last code points of the n-gram scripts. As in Tribuo, kana are not among them. */
const NGRAM_RANGES: readonly (readonly [number, number])[] = [
  [0x0600, 0x06ff], // Arabic
  [0x0b80, 0x0d7f], // Tamil, Telugu, Kannada, Malayalam
  [0x0e00, 0x0fff], // Thai, Lao, Tibetan
  [0x10a0, 0x11ff], // Georgian, Hangul jamo
  [0x3003, 0x303f], // CJK symbols
  [0x3100, 0xd7ff], // Bopomofo, Han, Yi, Hangul
  [0xf900, 0xfaff], // Han compatibility forms
  [0xfb50, 0xfe4f], // Arabic and CJK presentation forms
  [0xfe70, 0xfeff],
  [0xff60, 0xffdf], // Half-width forms
  [0x20000, 0x3ffff], // Rarer Han
];

/** Whether a code point is in a script that need not put spaces between words, such as Han or Thai. */
export function isNgram(code: number): boolean {
  return NGRAM_RANGES.some(([first, last]) => code >= first && code <= last);
}

/** Whether a code point is in the blocks of hiragana and katakana. */
export function isKana(code: number): boolean {
  return code >= 0x3040 && code < 0x3100;
}

/** Filled in as characters are met. 0 means not yet known. */
const known = new Uint8Array(0x10000);

/** The class of a code point. */
export function classOf(code: number): number {
  if (code > 0xffff) return classify(code);
  known[code] ||= classify(code);
  return known[code];
}

function classify(code: number): number {
  const character = String.fromCodePoint(code);
  if (code < 0x80) {
    // Unicode property classes take milliseconds to compile, which ASCII text need not pay.
    if (code === 0) return INVISIBLE;
    if (code <= 4 || /\s/.test(character)) return SPACE;
    return /[a-z\d]/i.test(character) ? LETTER_OR_DIGIT : PUNCTUATION;
  }
  if (/[\p{White_Space}\u200b]/u.test(character)) return SPACE;
  if (/\p{Default_Ignorable_Code_Point}/u.test(character)) return INVISIBLE;
  if (/\p{M}/u.test(character)) return MARK;
  if (!/[\p{L}\p{Nd}\p{Nl}]/u.test(character)) return PUNCTUATION;
  return isNgram(code) ? NGRAM : LETTER_OR_DIGIT;
}

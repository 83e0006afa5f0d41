import { withRoom } from '../../compute/typed-arrays.js';
import type { WordEngine } from '../../core/features/word-engine.js';
import { classOf, INVISIBLE, isKana, LETTER_OR_DIGIT, MARK, NGRAM, PUNCTUATION } from './characters.js';
import type { TokenBytes } from './token-bytes.js';

/** The options of the universal tokenizer that matter in scripts with spaces. */
interface Rules {
  readonly maxTokenLength: number;
  readonly punctuation: boolean;
}

const ASCII_CLASSES = Uint8Array.from({ length: 0x80 }, (_, code) => classOf(code));

/** Whether a byte belongs to a word, once {@link blankSeparators} has been over its text. */
const IN_WORD = Uint8Array.from({ length: 0x100 }, (_, byte) =>
  Number(byte >= 0x80 || ASCII_CLASSES[byte] === LETTER_OR_DIGIT),
);

const BLANK = 0x20;

/**
 * Gives the tokens of the universal tokenizer as ranges of a text's UTF-8, with no object for each. That suits most
 * texts in scripts with spaces. For any other it leaves `tokens` empty, and returns false.
 */
export function scanBytes(text: string, tokens: TokenBytes, rules: Rules, engine?: WordEngine): boolean {
  if (text.includes('\0')) return false;
  const { maxTokenLength, punctuation } = rules;
  tokens.hold(text);
  const ascii = tokens.utf8.length === text.length;
  if (!punctuation && (ascii || blankSeparators(text, tokens.utf8.bytes))) {
    if (engine?.canSplit(tokens) ? engine.split(tokens, maxTokenLength) : split(tokens, maxTokenLength))
      return true;
  }
  if (ascii) scanAscii(tokens, rules);
  else tokens.clear();
  return ascii;
}

/**
 * Overwrites with spaces the characters beyond ASCII that are in no word. It gives up, and says so, at a script that
 * needs no spaces, and at an invisible character that may lie inside a word.
 */
function blankSeparators(text: string, bytes: Uint8Array): boolean {
  for (let position = 0, at = 0; position < text.length; position++, at++) {
    if (bytes[at] < 0x80) continue;
    const code = text.codePointAt(position) as number;
    const size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    const found = classOf(code);
    const afterWord = at > 0 && IN_WORD[bytes[at - 1]] === 1;
    if (found === NGRAM || isKana(code) || (found === INVISIBLE && afterWord)) return false;
    if (found !== LETTER_OR_DIGIT && !(found === MARK && afterWord)) bytes.fill(BLANK, at, at + size);
    at += size - 1;
    if (size === 4) position++;
  }
  return true;
}

/**
 * Does as `WordEngine.split` does. There is no branch for each word: every position is written down, and kept only
 * if a word starts or ends there.
 */
function split(tokens: TokenBytes, longest: number): boolean {
  const { bytes, length } = tokens.utf8;
  const bounds = withRoom(tokens.bounds, (length + 4) & ~1);
  tokens.bounds = bounds;
  let found = 0;
  for (let position = 0, before = 0; position < length; position++) {
    const inWord = IN_WORD[bytes[position]];
    bounds[found] = position;
    found = (found + (inWord ^ before)) | 0;
    before = inWord;
  }
  bounds[found] = length;
  for (let start = 0; start < found; start += 2)
    if (bounds[start + 1] - bounds[start] > longest) return false;
  tokens.count = (found + 1) >> 1;
  return true;
}

/** Also cuts long words and gives punctuation, for a text that is all ASCII. */
function scanAscii(tokens: TokenBytes, { maxTokenLength, punctuation }: Rules): void {
  const { bytes, length } = tokens.utf8;
  for (let position = 0; position < length; ) {
    const start = position;
    const first = ASCII_CLASSES[bytes[position++]];
    if (first === LETTER_OR_DIGIT) {
      const limit = Math.min(length, start + maxTokenLength);
      while (position < limit && ASCII_CLASSES[bytes[position]] === LETTER_OR_DIGIT) position++;
      tokens.addRange(start, position);
    } else if (punctuation && first === PUNCTUATION) {
      tokens.addRange(start, position);
    }
  }
}

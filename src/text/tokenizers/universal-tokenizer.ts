import { withRoom } from '../../compute/typed-arrays.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { classOf, isNgram, LETTER_OR_DIGIT, NGRAM, PUNCTUATION, SPACE } from './characters.js';
import { Cursor } from './cursor.js';
import type { TokenBytes } from './token-bytes.js';
import { type Token, Tokenizer } from './tokenizer.js';

const options = {
  punctuation: option.boolean({
    default: false,
    help: 'Gives a token for each punctuation mark and symbol.',
  }),
  generateUnigrams: option.boolean({
    default: true,
    help: 'Gives each character of scripts such as Han and Thai.',
  }),
  generateNgrams: option.boolean({
    default: true,
    help: 'Gives each pair of adjacent characters of those scripts.',
  }),
  maxTokenLength: option.integer({
    default: 256,
    min: 1,
    help: 'Longer words are cut into pieces of this many characters.',
  }),
};

const ASCII_CLASSES = Uint8Array.from({ length: 0x80 }, (_, code) => classOf(code));
const IN_WORD = ASCII_CLASSES.map((found) => Number(found === LETTER_OR_DIGIT));

/**
 * A tokenizer for any language. A word is a run of letters and digits, with their combining marks. In
 * scripts that need no spaces it gives each character and each overlapping pair, across line ends.
 *
 * @example
 * new UniversalTokenizer().split('非常感 thanks'); // ['非', '非常', '常', '常感', '感', 'thanks']
 */
export class UniversalTokenizer extends Tokenizer<typeof options> {
  static readonly definition = builtIn({
    type: 'universal-tokenizer',
    help: 'Words in any language, with characters and their pairs for scripts written without spaces.',
    options,
  });

  /** Whether the first character of a string is a letter or a digit. */
  static isLetterOrDigit(character: string): boolean {
    return [LETTER_OR_DIGIT, NGRAM].includes(classOf(codeOf(character)));
  }

  /** Whether the first character of a string is a decimal digit of any script. */
  static isDigit(character: string): boolean {
    return /^\p{Nd}/u.test(character);
  }

  /** Whether the first character of a string is white space. */
  static isWhitespace(character: string): boolean {
    return classOf(codeOf(character)) === SPACE;
  }

  /** Whether the first character of a string is of a script that need not put spaces between words. */
  static isNgram(character: string): boolean {
    return isNgram(codeOf(character));
  }

  tokenize(text: string): Token[] {
    const tokens: Token[] = [];
    const cursor = new Cursor(text);
    while (cursor.next !== undefined) {
      if (cursor.next === NGRAM) this.#readRun(cursor, tokens);
      else if (cursor.next === LETTER_OR_DIGIT) tokens.push(cursor.readWord(this.options.maxTokenLength));
      else if (cursor.next === PUNCTUATION && this.options.punctuation)
        tokens.push(cursor.readCharacter('punctuation'));
      else cursor.advance();
    }
    return tokens;
  }

  /** @internal */
  override scan(text: string, tokens: TokenBytes): void {
    const { maxTokenLength, punctuation } = this.options;
    if (text.includes('\0') || !tokens.holdAscii(text)) super.scan(text, tokens);
    else if (punctuation || !scanAsciiWords(tokens, maxTokenLength))
      scanAscii(tokens, maxTokenLength, punctuation);
  }

  /** Reads a run of n-gram characters. One that stands alone is always a token. */
  #readRun(cursor: Cursor, tokens: Token[]): void {
    const { generateUnigrams, generateNgrams } = this.options;
    let previous: Token | undefined;
    while (cursor.next === NGRAM) {
      const current = cursor.readCharacter('word');
      cursor.skipLineEnds();
      if (previous && generateNgrams) {
        tokens.push({
          text: previous.text + current.text,
          start: previous.start,
          end: current.end,
          type: 'ngram',
        });
      }
      if (generateUnigrams || (!previous && cursor.next !== NGRAM)) tokens.push(current);
      previous = current;
    }
  }
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** The same rules for text that is all ASCII, over its bytes. */
function scanAscii(tokens: TokenBytes, maxTokenLength: number, punctuation: boolean): void {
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

/**
 * The usual case, with no branch for each word: every position is written down, and kept only if a word
 * starts or ends there. It gives up, and says so, if a word is too long.
 */
function scanAsciiWords(tokens: TokenBytes, maxTokenLength: number): boolean {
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
    if (bounds[start + 1] - bounds[start] > maxTokenLength) return false;
  tokens.count = (found + 1) >> 1;
  return true;
}

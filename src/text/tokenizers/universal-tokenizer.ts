import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { WordEngine } from '../../core/features/word-engine.js';
import { classOf, isNgram, LETTER_OR_DIGIT, NGRAM, PUNCTUATION, SPACE } from './characters.js';
import { Cursor } from './cursor.js';
import { scanBytes } from './scan-bytes.js';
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
  kanaNgrams: option.boolean({
    optional: true,
    help: 'Cuts kana as it does Han. Otherwise a run of kana is a word.',
  }),
  maxTokenLength: option.integer({
    default: 256,
    min: 1,
    help: 'Longer words are cut into pieces of this many characters.',
  }),
};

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
    const cursor = new Cursor(text, this.options.kanaNgrams);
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
  override scan(text: string, tokens: TokenBytes, engine?: WordEngine): void {
    if (!scanBytes(text, tokens, this.options, engine)) super.scan(text, tokens);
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

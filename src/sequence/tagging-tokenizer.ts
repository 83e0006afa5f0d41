import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import { type Token, Tokenizer, tokenAt } from '../text/tokenizers/tokenizer.js';

const options = {
  abbreviations: option.list(option.string(), {
    default: 'Mr Mrs Ms Dr Dra Prof Sr Sra Jr St Mt Gen Gov Sen Rep Inc Corp Co Ltd vs'.split(' '),
    help: 'Words that keep a full stop after them, so that it ends no sentence. Initials always do.',
  }),
  splitHyphens: option.boolean({ default: false, help: 'Makes a hyphen inside a word a token of its own.' }),
};

/** Scripts that are written without spaces, in which each character is a token. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;

/** English endings that treebanks split off, and elided Romance words such as the `l'` of `l'Europe`. */
const ENDING = /(?<=.)(?:n['’]t|['’](?:s|re|ve|ll|d|m))$/i;
const ELISION = /^(?:[ld]|qu|dell|all|nell)['’](?=[aeiouhyàâéèêîô])/i;

const INITIALS = /^(?:\p{Lu}|(?:\p{L}\.)+\p{L}|(?:\p{Lu}\p{Lu}\.)+\p{Lu}\p{Lu})$/u;

/**
 * Cuts text as tagged corpora do. Punctuation is kept, and `U.S.`, `1,250.50`, `AT&T`, `well-known`, web addresses
 * and email addresses stay whole.
 *
 * @example
 * new TaggingTokenizer().split("Mr. Li didn't pay $3.50."); // Mr. Li did n't pay $ 3.50 .
 */
export class TaggingTokenizer extends Tokenizer<typeof options> {
  static readonly definition = builtIn({
    type: 'tagging-tokenizer',
    help: 'Words and punctuation, cut as tagged corpora cut them.',
    options,
  });

  readonly #abbreviations = new Set(this.options.abbreviations);
  #pattern: RegExp | undefined;

  tokenize(text: string): Token[] {
    this.#pattern ??= tokenPattern(this.options.splitHyphens);
    const pattern = this.#pattern;
    const tokens: Token[] = [];
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const [, word] = match;
      let start = match.index;
      if (word && text[pattern.lastIndex] === '.' && this.#keepsFullStop(word)) pattern.lastIndex++;
      const cuts = word ? [ELISION.exec(word)?.[0].length, ENDING.exec(word)?.index] : [];
      for (const cut of cuts) {
        if (cut === undefined || match.index + cut <= start) continue;
        tokens.push(tokenAt(text, start, match.index + cut));
        start = match.index + cut;
      }
      tokens.push(tokenAt(text, start, pattern.lastIndex));
    }
    return tokens;
  }

  #keepsFullStop(word: string): boolean {
    return this.#abbreviations.has(word) || (word !== 'I' && INITIALS.test(word));
  }
}

/** Repeats are bounded, so that no text takes more than linear time. Group 1 is a word. */
function tokenPattern(splitHyphens: boolean): RegExp {
  const letters = String.raw`[[\p{L}\p{N}]--[${UNSPACED}]][[\p{L}\p{N}\p{M}\u00ad\u200c\u200d]--[${UNSPACED}]]{0,255}`;
  const joiner = String.raw`[${splitHyphens ? '' : '\\-'}'’&_]|(?<=\d)[.,:\/](?=\d)|\.(?=\p{Ll})`;
  const alternatives = [
    String.raw`(?:https?:\/\/|www\.)[^\s<>"]{0,2048}[\w\/]`,
    String.raw`\w[\w.+\-]{0,63}@[\w\-]{1,63}(?:\.[\w\-]{1,63}){1,8}`,
    String.raw`((?:\p{Lu}{1,2}\.){1,8}\p{Lu}{1,2}(?![\p{L}\p{N}])|${letters}(?:(?:${joiner})${letters}){0,16})`,
    String.raw`\.{2,8}|-{2,8}|${'``'}|''`,
    String.raw`\p{Regional_Indicator}{2}|[^\s\p{Cc}\p{Cf}](?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}){0,32}`,
  ];
  return new RegExp(alternatives.join('|'), 'gv');
}

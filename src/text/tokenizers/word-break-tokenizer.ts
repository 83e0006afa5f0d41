import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import { quote } from '../../errors/stemma-error.js';
import { type Token, Tokenizer, tokenAt } from './tokenizer.js';

const options = {
  locale: option.string({ default: 'en-US', help: 'The language, as a BCP 47 tag.' }),
  punctuation: option.boolean({ default: true, help: 'Gives tokens for punctuation and symbols.' }),
  joinHyphens: option.boolean({ default: true, help: 'Keeps a word such as "grey-white" whole.' }),
};

/** In Node 20 each segment costs as much as the whole string, so long texts are segmented in pieces. */
const PIECE = /.{1,500}(?:\s|$)|.{1,500}/gsu;

/**
 * Splits at the word boundaries of a language, by `Intl.Segmenter`. It uses dictionaries for Chinese,
 * Japanese and Thai, which can differ a little between runtimes.
 */
export class WordBreakTokenizer extends Tokenizer<typeof options> {
  static readonly definition = builtIn({
    type: 'word-break-tokenizer',
    help: "Words by a language's own rules.",
    options,
  });

  readonly #segmenter = createSegmenter(this.options.locale);

  tokenize(text: string): Token[] {
    const tokens: Token[] = [];
    for (const piece of text.matchAll(PIECE)) {
      for (const { segment, index } of this.#segmenter.segment(piece[0])) {
        if (segment.trim() === '') continue;
        const token = tokenAt(text, piece.index + index, piece.index + index + segment.length);
        const [word, hyphen] = [tokens.at(-2), tokens.at(-1)];
        const joins =
          this.options.joinHyphens && token.type === 'word' && word?.type === 'word' && hyphen?.text === '-';
        if (joins && word.end + 1 === token.start) tokens.splice(-2, 2, tokenAt(text, word.start, token.end));
        else tokens.push(token);
      }
    }
    return this.options.punctuation ? tokens : tokens.filter((token) => token.type === 'word');
  }
}

function createSegmenter(locale: string): Intl.Segmenter {
  try {
    return new Intl.Segmenter(locale, { granularity: 'word' });
  } catch {
    throw wrongOption(
      'word-break-tokenizer.locale',
      `${quote(locale)} is not a language tag such as "en-US".`,
    );
  }
}

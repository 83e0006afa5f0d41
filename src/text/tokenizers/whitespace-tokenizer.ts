import { builtIn } from '../../core/components/component.js';
import { type Token, Tokenizer, tokenAt } from './tokenizer.js';

/** Splits at white space only, so punctuation stays with its word. */
export class WhitespaceTokenizer extends Tokenizer {
  static readonly definition = builtIn({
    type: 'whitespace-tokenizer',
    help: 'Whatever stands between white space.',
  });

  tokenize(text: string): Token[] {
    return Array.from(text.matchAll(/\S+/g), (match) =>
      tokenAt(text, match.index, match.index + match[0].length),
    );
  }
}

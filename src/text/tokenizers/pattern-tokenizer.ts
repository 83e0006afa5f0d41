import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { type Token, Tokenizer, tokenAt } from './tokenizer.js';

const options = {
  pattern: option.pattern({ default: String.raw`[\p{L}\p{M}\p{N}]+`, help: 'The regular expression.' }),
  matches: option.choice(['tokens', 'gaps'], {
    default: 'tokens',
    help: 'Whether the pattern matches the tokens, or what stands between them.',
  }),
};

/** Finds tokens by a regular expression. Empty tokens are dropped. */
export class PatternTokenizer extends Tokenizer<typeof options> {
  static readonly definition = builtIn({
    type: 'pattern-tokenizer',
    help: 'Tokens by a regular expression.',
    options,
  });

  readonly #pattern = new RegExp(this.options.pattern, 'gu');

  tokenize(text: string): Token[] {
    const matched = Array.from(text.matchAll(this.#pattern)).flatMap((match) => [
      match.index,
      match.index + match[0].length,
    ]);
    const bounds = this.options.matches === 'tokens' ? matched : [0, ...matched, text.length];
    const tokens: Token[] = [];
    for (let next = 0; next < bounds.length; next += 2) {
      if (bounds[next] < bounds[next + 1]) tokens.push(tokenAt(text, bounds[next], bounds[next + 1]));
    }
    return tokens;
  }
}

import { Component } from '../../core/components/component.js';
import type { OptionSet } from '../../core/components/option.js';
import type { WordEngine } from '../../core/features/word-engine.js';
import type { TokenBytes } from './token-bytes.js';

/** `ngram` is a pair of characters from a script that is written without spaces. */
export type TokenType = 'word' | 'ngram' | 'punctuation';

/** A piece of a text. */
export interface Token {
  readonly text: string;
  /** UTF-16 offsets into the text that was tokenized. `end` is exclusive. */
  readonly start: number;
  readonly end: number;
  readonly type: TokenType;
}

/** Cuts text into tokens. To write your own, implement `tokenize`. */
export abstract class Tokenizer<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'tokenizer';

  /** The tokens in order of their start. They may overlap. */
  abstract tokenize(text: string): Token[];

  /** The texts of the tokens. */
  split(text: string): string[] {
    return this.tokenize(text).map((token) => token.text);
  }

  /** @internal Fills `tokens`, which is empty, with the same tokens as `tokenize` gives. */
  scan(text: string, tokens: TokenBytes, _engine?: WordEngine): void {
    for (const token of this.tokenize(text)) tokens.add(token.text);
  }
}

/** The token `text.slice(start, end)`. It is a word if it has a letter or digit, and otherwise punctuation. */
export function tokenAt(text: string, start: number, end: number): Token {
  const slice = text.slice(start, end);
  return { text: slice, start, end, type: /[\p{L}\p{N}]/u.test(slice) ? 'word' : 'punctuation' };
}

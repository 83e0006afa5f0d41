import { classOf, INVISIBLE, isKana, LETTER_OR_DIGIT, MARK, NGRAM, SPACE } from './characters.js';
import type { Token } from './tokenizer.js';

/** A position in a text that moves by code points, and steps over invisible ones. */
export class Cursor {
  /** The class of the character at the position, or `undefined` at the end. */
  next: number | undefined;
  readonly #text: string;
  readonly #kanaNgrams: boolean;
  #position = 0;
  #nextEnd = 0;
  /** Where the last character that was passed ends. */
  #end = 0;
  /** How many invisible characters have been stepped over. */
  #invisibles = 0;

  constructor(text: string, kanaNgrams = false) {
    this.#text = text;
    this.#kanaNgrams = kanaNgrams;
    this.advance();
  }

  advance(): void {
    this.#end = this.#nextEnd;
    for (;;) {
      this.#position = this.#nextEnd;
      const code = this.#text.codePointAt(this.#position);
      this.next = code === undefined ? undefined : classOf(code);
      if (code === undefined) return;
      if (this.#kanaNgrams && this.next === LETTER_OR_DIGIT && isKana(code)) this.next = NGRAM;
      this.#nextEnd += code > 0xffff ? 2 : 1;
      if (this.next !== INVISIBLE) return;
      this.#invisibles++;
    }
  }

  skipLineEnds(): void {
    while (this.next === SPACE && '\n\v\f\r'.includes(this.#text[this.#position])) this.advance();
  }

  /** Reads one character with its marks. */
  readCharacter(type: Token['type']): Token {
    return this.#read(1, type);
  }

  readWord(mostCharacters: number): Token {
    return this.#read(mostCharacters, 'word');
  }

  #read(mostCharacters: number, type: Token['type']): Token {
    const start = this.#position;
    const invisibles = this.#invisibles;
    let characters = 0;
    do {
      if (this.next !== MARK) characters++;
      this.advance();
    } while (this.next === MARK || (this.next === LETTER_OR_DIGIT && characters < mostCharacters));
    const slice = this.#text.slice(start, this.#end);
    const text =
      invisibles === this.#invisibles
        ? slice
        : [...slice].filter((character) => classOf(character.codePointAt(0) ?? 0) !== INVISIBLE).join('');
    return { text, start, end: this.#end, type };
  }
}

import { importOptional } from '../../core/optional-package.js';
import { messageOf, StemmaError } from '../../errors/stemma-error.js';
import { type BertNormalizerConfig, bertNormalizer } from './bert-normalizer.js';

/** The part of the package's `Tokenizer` that is used. */
interface LibraryTokenizer {
  normalizer: ((text: string) => string) | null;
  encode(text: string, options: { add_special_tokens: boolean }): { ids: number[] };
}

/** The part of the package `@huggingface/tokenizers` that is used. */
export interface TokenizerLibrary {
  readonly Tokenizer: new (definition: object, settings: object) => LibraryTokenizer;
}

/** Imports Hugging Face's tokenizers, an optional peer. `install` is the command that the error gives. */
export function loadTokenizerLibrary(purpose: string, install: string): Promise<TokenizerLibrary> {
  return importOptional('@huggingface/tokenizers', purpose, install);
}

/** A little more than English needs, so that the first guess at how much text to read mostly suffices. */
const CHARACTERS_PER_PIECE = 5;

/** Cutting a text changes the pieces of its last word, of which WordPiece makes at most this many. */
const SPARE_PIECES = 100;

/** Turns text into the ids of an encoder's word pieces, as a tokenizer.json describes. */
export class PieceTokenizer {
  /** The special tokens that go before a text, such as [CLS]. */
  readonly opening: readonly number[];
  /** Those that go after it, such as [SEP]. */
  readonly closing: readonly number[];
  readonly #tokenizer: LibraryTokenizer;

  /** @param file Stands for the JSON in errors. */
  constructor(library: TokenizerLibrary, json: Uint8Array, file: string) {
    try {
      const definition: { normalizer?: { type?: string } & BertNormalizerConfig } = JSON.parse(
        new TextDecoder().decode(json),
      );
      this.#tokenizer = new library.Tokenizer(definition, {});
      const { normalizer } = definition;
      if (normalizer?.type === 'BertNormalizer') this.#tokenizer.normalizer = bertNormalizer(normalizer);
      const bare = this.pieces('a');
      const framed = this.#tokenizer.encode('a', { add_special_tokens: true }).ids;
      const start = framed.indexOf(bare[0]);
      if (start < 0 || !framed.every(Number.isInteger)) throw new Error('its vocabulary is incomplete');
      this.opening = framed.slice(0, start);
      this.closing = framed.slice(start + bare.length);
    } catch (cause) {
      throw new StemmaError(
        'BAD_MODEL',
        `This is not a usable tokenizer (${messageOf(cause)}). Give the tokenizer.json that came with the encoder.`,
        { place: { file }, cause },
      );
    }
  }

  /** How many pieces fit beside the special tokens in an input of `maxLength` tokens. */
  room(maxLength: number): number {
    return maxLength - this.opening.length - this.closing.length;
  }

  /** The ids of all of a text, without special tokens. */
  pieces(text: string): number[] {
    return this.#tokenizer.encode(text, { add_special_tokens: false }).ids;
  }

  /** Pieces with the special tokens around them. */
  frame(pieces: readonly number[]): number[] {
    return [...this.opening, ...pieces, ...this.closing];
  }

  /** The encoder's input for a text, cut to `maxLength` tokens. Little more is read than is kept. */
  encode(text: string, maxLength: number): number[] {
    const room = this.room(maxLength);
    for (let characters = CHARACTERS_PER_PIECE * (room + SPARE_PIECES); ; characters *= 2) {
      const pieces = this.pieces(text.slice(0, characters));
      const enough = pieces.length >= room + SPARE_PIECES || characters >= text.length;
      if (enough) return this.frame(pieces.slice(0, room));
    }
  }
}

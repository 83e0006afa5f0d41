import type { Run } from '../../compute/run.js';
import { batchesByLength } from './batches.js';
import type { EncoderGraph } from './encoder-graph.js';
import type { PieceTokenizer } from './piece-tokenizer.js';
import { type Pooling, pool } from './pooling.js';
import { windowsOver } from './windows.js';

/** What an {@link Encoder} is made of. */
export interface EncoderParts {
  readonly graph: EncoderGraph;
  readonly tokenizer: PieceTokenizer;
  /** The most tokens in one input, the special ones included. */
  readonly maxLength: number;
  readonly batchSize?: number;
}

/** A transformer with its tokenizer, which gives a vector for each text or for each word. */
export class Encoder {
  readonly #parts: EncoderParts;
  /** How many numbers a token's vector has. */
  readonly dimension: number;

  private constructor(parts: EncoderParts, dimension: number) {
    this.#parts = parts;
    this.dimension = dimension;
  }

  /** Runs the graph once, which shows that it works and how long its vectors are. */
  static async create(parts: EncoderParts): Promise<Encoder> {
    const ids = parts.tokenizer.encode('a', parts.maxLength);
    const [states] = await parts.graph.run([ids]);
    return new Encoder(parts, states.length / ids.length);
  }

  /** The token ids that the graph is given for a text. */
  tokenize(text: string): number[] {
    return this.#parts.tokenizer.encode(text, this.#parts.maxLength);
  }

  /** Throws if the graph cannot take inputs of the greatest length. */
  async checkMaxLength(): Promise<void> {
    await this.#parts.graph.run([this.tokenize('a '.repeat(this.#parts.maxLength))]);
  }

  /** One vector for each text. */
  async embedTexts(texts: readonly string[], pooling: Pooling, run: Run): Promise<Float32Array[]> {
    const inputs: number[][] = [];
    for (const text of texts) {
      inputs.push(this.tokenize(text));
      await run.pause();
    }
    const vectors = texts.map(() => pool(new Float32Array(this.dimension), this.dimension, pooling));
    await this.#encode(inputs, run, (states, input) => {
      vectors[input] = pool(states, this.dimension, pooling);
    });
    return vectors;
  }

  /**
   * For each sequence, the vectors of its words, row after row. A word's vector is the mean of its pieces',
   * or zero if it has none. A sequence that is too long is read in overlapping windows.
   */
  async embedWords(sequences: readonly (readonly string[])[], run: Run): Promise<Float32Array[]> {
    const { tokenizer, maxLength } = this.#parts;
    const { dimension } = this;
    const vectors = sequences.map((words) => new Float32Array(words.length * dimension));
    const inputs: number[][] = [];
    const receivers: ((states: Float32Array) => void)[] = [];
    for (const [sequence, words] of sequences.entries()) {
      const pieces = this.#piecesOf(words);
      for (const { start, end, keepStart, keepEnd } of windowsOver(
        pieces.length,
        tokenizer.room(maxLength),
      )) {
        inputs.push(tokenizer.frame(pieces.slice(start, end).map(({ id }) => id)));
        receivers.push((states) => {
          const kept = states.subarray((tokenizer.opening.length + keepStart - start) * dimension);
          addToWords(vectors[sequence], pieces.slice(keepStart, keepEnd), kept, dimension);
        });
      }
      await run.pause();
    }
    await this.#encode(inputs, run, (states, input) => receivers[input](states));
    return vectors;
  }

  #piecesOf(words: readonly string[]): Piece[] {
    return words.flatMap((text, word) => {
      // Byte-level tokenizers, such as RoBERTa's, make the space before a word part of its first piece.
      const ids = this.#parts.tokenizer.pieces(word === 0 ? text : ` ${text}`);
      return ids.map((id) => ({ id, word, share: 1 / ids.length }));
    });
  }

  /** Calls `receive` with the token vectors of each input that has tokens. Inputs of one length keep their order. */
  async #encode(
    inputs: readonly number[][],
    run: Run,
    receive: (states: Float32Array, input: number) => void,
  ): Promise<void> {
    const lengths = inputs.map((ids) => ids.length);
    for (const batch of batchesByLength(lengths, this.#parts.batchSize)) {
      if (lengths[batch[0]] === 0) continue;
      const states = await this.#parts.graph.run(batch.map((input) => inputs[input]));
      for (const [row, input] of batch.entries()) receive(states[row], input);
      await run.pause();
    }
  }
}

/** A word piece, with the position of its word and its weight in that word's mean. */
interface Piece {
  readonly id: number;
  readonly word: number;
  readonly share: number;
}

function addToWords(words: Float32Array, pieces: Piece[], states: Float32Array, dimension: number): void {
  pieces.forEach(({ word, share }, piece) => {
    for (let axis = 0; axis < dimension; axis++) {
      words[word * dimension + axis] += share * states[piece * dimension + axis];
    }
  });
}

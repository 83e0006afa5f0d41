import type { SparseRows } from '../../core/data/sparse-rows.js';
import { FeatureSink } from '../../core/features/feature-sink.js';
import type { FeatureSpace } from '../../core/features/feature-space.js';
import type { NameTable } from '../../core/features/name-table.js';
import { RowWriter } from '../../core/features/row-writer.js';
import { TokenPipeline } from '../../text/token-pipeline.js';
import type { Piece } from './blanker.js';
import type { RowShortcut } from './neighbourhood.js';

/** The components under which blanking one word changes no other. */
const WORD_BY_WORD = ['universal-tokenizer', 'whitespace-tokenizer', 'casing', 'unicode'];

/** Pairs of words are remembered up to this far apart. More blanks in a row hardly ever occur. */
const MOST_GAP = 16;
const NOT_LOOKED_UP = -2;

/** Lists the id of every feature that is written, repeats included, with -1 for an unknown one. */
class IdList extends FeatureSink {
  #ids: number[] = [];

  constructor(
    private readonly pipeline: TokenPipeline,
    private readonly table: NameTable,
  ) {
    super();
  }

  of(text: string): number[] {
    this.#ids = [];
    this.pipeline.featurize(text, this);
    return this.#ids;
  }

  emit(): void {
    this.#ids.push(this.table.find(this.name));
  }

  emitOnce(): void {
    this.emit();
  }

  endRow(): void {}
}

interface Word {
  readonly text: string;
  readonly part: number;
  readonly id: number;
}

/**
 * Makes the rows of blanked copies of a text from the ids of its words and pairs of words. They equal the
 * rows that the pipeline gives, and spelling and reading the copies would take two thirds of LIME's time.
 */
export class WordRows implements RowShortcut {
  readonly #pipeline: TokenPipeline;
  readonly #ids: IdList;
  readonly #writer: RowWriter;
  readonly #words: readonly Word[];
  /** The id of the pair of word w and word w + 1 + gap is at `w * MOST_GAP + gap`. */
  readonly #pairs: Int32Array;
  readonly #kept: Int32Array;

  private constructor(pipeline: TokenPipeline, table: NameTable, ids: IdList, words: readonly Word[]) {
    this.#pipeline = pipeline;
    this.#ids = ids;
    this.#writer = new RowWriter(table, 'drop');
    this.#words = words;
    this.#pairs = new Int32Array(words.length * MOST_GAP).fill(NOT_LOOKED_UP);
    this.#kept = new Int32Array(words.length);
  }

  /** The shortcut for a text that is cut into the model's own tokens, if it would give the pipeline's rows. */
  static of(
    { featurizer, features }: FeatureSpace,
    text: string,
    pieces: readonly Piece[],
  ): WordRows | undefined {
    if (!(featurizer instanceof TokenPipeline && featurizer.builtIn)) return undefined;
    const { tokenizer, preprocessors, ngram } = featurizer.options;
    if (ngram > 2 || ![tokenizer, ...preprocessors].every(({ type }) => WORD_BY_WORD.includes(type)))
      return undefined;
    const spellings = pieces.map(({ start, end }) => text.slice(start, end));
    // The two differ where tokens overlap, or where a preprocessor makes letters out of symbols.
    const tokens = tokenizer.split(featurizer.preprocess(text));
    const isToken = (spelling: string, at: number): boolean => featurizer.preprocess(spelling) === tokens[at];
    if (tokens.length !== pieces.length || !spellings.every(isToken)) return undefined;
    const ids = new IdList(featurizer, features.table);
    // A stop word has no id, and is left out.
    const words = spellings.flatMap((word, at) =>
      ids.of(word).map((id) => ({ text: word, part: pieces[at].part, id })),
    );
    return new WordRows(featurizer, features.table, ids, words);
  }

  write(lacks: Uint8Array): void {
    const [words, kept, writer] = [this.#words, this.#kept, this.#writer];
    let count = 0;
    for (let word = 0; word < words.length; word++) {
      kept[count] = word;
      count += 1 - lacks[words[word].part];
    }
    for (let next = 0; next < count; next++) writer.emitId(words[kept[next]].id, 1);
    if (this.#pipeline.options.ngram === 2) {
      for (let next = 1; next < count; next++) writer.emitId(this.#pairId(kept[next - 1], kept[next]), 1);
    }
    writer.endRow();
  }

  take(): SparseRows {
    const rows = this.#writer.take();
    if (!this.#pipeline.options.termCounting) rows.values.fill(1);
    return rows;
  }

  #pairId(first: number, second: number): number {
    const gap = second - first - 1;
    if (gap >= MOST_GAP) return this.#lookUpPair(first, second);
    const slot = first * MOST_GAP + gap;
    if (this.#pairs[slot] === NOT_LOOKED_UP) this.#pairs[slot] = this.#lookUpPair(first, second);
    return this.#pairs[slot];
  }

  /** Two words give three features, and the pair comes last. */
  #lookUpPair(first: number, second: number): number {
    return this.#ids.of(`${this.#words[first].text} ${this.#words[second].text}`)[2];
  }
}

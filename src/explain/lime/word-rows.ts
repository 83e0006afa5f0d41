import type { SparseRows } from '../../core/data/sparse-rows.js';
import { FeatureSink } from '../../core/features/feature-sink.js';
import type { FeatureSpace } from '../../core/features/feature-space.js';
import type { NameTable } from '../../core/features/name-table.js';
import { TokenPipeline } from '../../text/token-pipeline.js';
import type { Piece } from './blanker.js';
import { CountRows } from './count-rows.js';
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
  readonly #ids: IdList;
  readonly #rows: CountRows;
  readonly #bigrams: boolean;
  readonly #texts: readonly string[];
  readonly #parts: Int32Array;
  readonly #wordSlots: Int32Array;
  /** The slot of the pair of word w and word w + 1 + gap is at `w * MOST_GAP + gap`. */
  readonly #pairSlots: Int32Array;
  /** Room for the words that a sample keeps, and then for the slots of its features. */
  readonly #row: Int32Array;

  private constructor({ options }: TokenPipeline, ids: IdList, words: readonly Word[]) {
    this.#ids = ids;
    this.#rows = new CountRows(options.termCounting);
    this.#bigrams = options.ngram === 2;
    this.#texts = words.map(({ text }) => text);
    this.#parts = Int32Array.from(words, ({ part }) => part);
    this.#wordSlots = Int32Array.from(words, ({ id }) => this.#rows.slotOf(id));
    this.#pairSlots = new Int32Array(this.#bigrams ? words.length * MOST_GAP : 0).fill(NOT_LOOKED_UP);
    this.#row = new Int32Array(2 * words.length);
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
    return new WordRows(featurizer, ids, words);
  }

  write(lacks: Uint8Array): void {
    const kept = listKept(this.#parts, lacks, this.#row);
    const length = this.#bigrams ? this.#appendPairs(kept) : kept;
    replaceBySlots(this.#row, kept, this.#wordSlots);
    this.#rows.write(this.#row, length);
  }

  take(): SparseRows {
    return this.#rows.take();
  }

  /** Follows the words that are kept with the slots of their pairs, and returns the length of the row. */
  #appendPairs(kept: number): number {
    const row = this.#row;
    let length = kept;
    for (let next = 1; next < kept; next++) row[length++] = this.#pairSlot(row[next - 1], row[next]);
    return length;
  }

  #pairSlot(first: number, second: number): number {
    const gap = second - first - 1;
    if (gap >= MOST_GAP) return this.#lookUpPair(first, second);
    const at = first * MOST_GAP + gap;
    if (this.#pairSlots[at] === NOT_LOOKED_UP) this.#pairSlots[at] = this.#lookUpPair(first, second);
    return this.#pairSlots[at];
  }

  /** Two words give three features, and the pair comes last. */
  #lookUpPair(first: number, second: number): number {
    return this.#rows.slotOf(this.#ids.of(`${this.#texts[first]} ${this.#texts[second]}`)[2]);
  }
}

/** Lists the words whose parts are not lacking, without a branch, and counts them. */
function listKept(parts: Int32Array, lacks: Uint8Array, into: Int32Array): number {
  let count = 0;
  for (let word = 0; word < parts.length; word++) {
    into[count] = word;
    count += 1 - lacks[parts[word]];
  }
  return count;
}

function replaceBySlots(words: Int32Array, count: number, slots: Int32Array): void {
  for (let next = 0; next < count; next++) words[next] = slots[words[next]];
}

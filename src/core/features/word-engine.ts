import { type WordsKernel, wordsKernel } from '../../compute/generated/words.js';
import { createWorkspace, type Workspace } from '../../compute/kernel.js';
import { withRoom } from '../../compute/typed-arrays.js';
import type { NameBuffer } from './name-buffer.js';

/** The words of a text. Word w is `utf8.bytes` from `bounds[2w]` up to `bounds[2w + 1]`. */
export interface Words {
  readonly utf8: NameBuffer;
  bounds: Int32Array;
  count: number;
}

/** Distinct feature ids, and how often each occurs. */
export interface Tally {
  readonly ids: Int32Array;
  readonly counts: Int32Array;
  readonly length: number;
}

// Beyond these, plain TypeScript does the work.
const MOST_BYTES = 1 << 18;
const MOST_WORDS = MOST_BYTES / 2;
const MOST_IDS = 1 << 21;
const MOST_CONTEXTS = 4095;

/** The kernel's 2^14 sets, which hold up to 49,152 words. */
const CACHE_BYTES = 64 << 14;

const layout = {
  text: [Uint8Array, MOST_BYTES + 64],
  bounds: [Int32Array, 2 * MOST_WORDS + 16],
  ids: [Int32Array, MOST_WORDS],
  counts: [Int32Array, MOST_WORDS],
  misses: [Int32Array, MOST_WORDS + 1],
  missedBounds: [Int32Array, 2 * MOST_WORDS],
  missedIds: [Int32Array, MOST_WORDS],
  cache: [Uint8Array, CACHE_BYTES],
  totals: [Int32Array, MOST_IDS + 1],
} as const;

/**
 * Splits and counts the words of texts in kernels/words.ts, for one table of names. It only saves time: datasets are
 * read with it and predictions are made without, and the features are the same.
 */
export class WordEngine {
  readonly #workspace: Workspace<WordsKernel, typeof layout>;

  /** Returns nothing where WebAssembly is forbidden, as on some pages and in edge functions. */
  static async create(): Promise<WordEngine | undefined> {
    const workspace = await createWorkspace(wordsKernel, layout).catch(() => undefined);
    return workspace && new WordEngine(workspace);
  }

  private constructor(workspace: Workspace<WordsKernel, typeof layout>) {
    this.#workspace = workspace;
    const { text, bounds, ids, misses, cache } = workspace.arrays;
    const pointers = [text.byteOffset, bounds.byteOffset, ids.byteOffset, misses.byteOffset] as const;
    workspace.kernel.configure(...pointers, cache.byteOffset);
  }

  /** Whether {@link split} can take a text. */
  canSplit({ utf8 }: Words): boolean {
    return utf8.length <= MOST_BYTES;
  }

  /** Makes words of the runs of letters, digits and bytes beyond ASCII. Says whether none has over `longest` bytes. */
  split(words: Words, longest: number): boolean {
    const { kernel, arrays } = this.#workspace;
    arrays.text.set(words.utf8.bytes.subarray(0, words.utf8.length));
    const count = kernel.split(words.utf8.length, Math.min(longest, MOST_BYTES));
    if (count < 0) return false;
    words.bounds = withRoom(words.bounds, 2 * count);
    words.bounds.set(arrays.bounds.subarray(0, 2 * count));
    words.count = count;
    return true;
  }

  /** Whether {@link tally} can take some words, for a table that has `tableSize` names so far. */
  canTally({ utf8, count }: Words, context: number, tableSize: number): boolean {
    return (
      utf8.length <= MOST_BYTES &&
      count <= MOST_WORDS &&
      context < MOST_CONTEXTS &&
      tableSize + count <= MOST_IDS
    );
  }

  /**
   * Counts words by their feature ids. The result lasts until the next call.
   *
   * @param context Numbers the ways of naming a word, such as under each column. In each, a word has an id of its own.
   * @param findIds Writes the ids of the words that are not in the cache, with -1 for those that are no feature.
   */
  tally(words: Words, context: number, findIds: (missed: Words, ids: Int32Array) => void): Tally {
    const { kernel, arrays } = this.#workspace;
    const { ids, counts, missedBounds, missedIds, totals } = arrays;
    const { utf8, count } = words;
    arrays.text.set(utf8.bytes.subarray(0, utf8.length));
    arrays.bounds.set(words.bounds.subarray(0, 2 * count));
    const missed = kernel.recall(count, context, missedBounds.byteOffset);
    if (missed > 0) {
      findIds({ utf8, bounds: missedBounds, count: missed }, missedIds);
      kernel.remember(missed, context, missedIds.byteOffset);
    }
    return { ids, counts, length: kernel.tally(count, totals.byteOffset, counts.byteOffset) };
  }
}

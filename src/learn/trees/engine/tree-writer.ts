import { withRoom } from '../../../compute/typed-arrays.js';
import { setWords, type Trees } from '../ensemble.js';
import type { Columns } from './columns.js';

/** A split to add to a tree. */
export interface NewSplit {
  readonly column: number;
  readonly gain: number;
  readonly threshold: number;
  readonly missingLeft: boolean;
  /** For a category column: 32 bits of the set that goes left. */
  setWord(word: number): number;
}

/** One tree, in the form of {@link Trees}. */
export interface Tree extends Omit<Trees, 'roots'> {
  readonly root: number;
  /** The gain of each split. */
  readonly gains: Float64Array;
}

/** Where the first node of a tree hangs. The children of split s hang at 2s and 2s + 1. */
export const ROOT_LINK = -1;

/** Builds trees node by node, one after another. */
export class TreeWriter {
  readonly #categoryCounts: Int32Array;
  readonly #sharedLeaves: number;
  #root = 0;
  #columns = new Int32Array(64);
  #thresholds = new Float64Array(64);
  #missingLeft = new Uint8Array(64);
  #gains = new Float64Array(64);
  #children = new Int32Array(128);
  #categorySets: number[] = [];
  #leaves: number[] = [];
  #splitCount = 0;
  #leafCount = 0;

  /**
   * @param categoryCounts The number of categories in each category column.
   * @param sharedLeaves How many leaves all trees have in common. They are numbered before a tree's own.
   */
  constructor(categoryCounts: Int32Array, sharedLeaves = 0) {
    this.#categoryCounts = categoryCounts;
    this.#sharedLeaves = sharedLeaves;
  }

  /** Returns the link of the split's left child. */
  addSplit(link: number, split: NewSplit): number {
    const index = this.#splitCount++;
    if (index === this.#columns.length) this.#grow();
    const { column } = split;
    this.#columns[index] = column;
    this.#gains[index] = split.gain;
    if (column < this.#categoryCounts.length) {
      this.#thresholds[index] = this.#categorySets.length;
      this.#missingLeft[index] = 0;
      for (let word = 0; word < setWords(this.#categoryCounts[column]); word++)
        this.#categorySets.push(split.setWord(word));
    } else {
      this.#thresholds[index] = split.threshold;
      this.#missingLeft[index] = Number(split.missingLeft);
    }
    this.#hang(link, index);
    return 2 * index;
  }

  addLeaf(link: number, values: ArrayLike<number>): void {
    for (let index = 0; index < values.length; index++) this.#leaves.push(values[index]);
    this.#hang(link, ~(this.#sharedLeaves + this.#leafCount++));
  }

  addSharedLeaf(link: number, leaf: number): void {
    this.#hang(link, ~leaf);
  }

  /** Returns the tree, and starts another. */
  take(): Tree {
    const count = this.#splitCount;
    const tree = {
      root: this.#root,
      columns: this.#columns.slice(0, count),
      thresholds: this.#thresholds.slice(0, count),
      missingLeft: this.#missingLeft.slice(0, count),
      gains: this.#gains.slice(0, count),
      children: this.#children.slice(0, 2 * count),
      categorySets: new Int32Array(this.#categorySets.splice(0)),
      leaves: new Float64Array(this.#leaves.splice(0)),
    };
    this.#splitCount = 0;
    this.#leafCount = 0;
    return tree;
  }

  #hang(link: number, node: number): void {
    if (link === ROOT_LINK) this.#root = node;
    else this.#children[link] = node;
  }

  #grow(): void {
    const length = 2 * this.#columns.length;
    this.#columns = withRoom(this.#columns, length);
    this.#thresholds = withRoom(this.#thresholds, length);
    this.#missingLeft = withRoom(this.#missingLeft, length);
    this.#gains = withRoom(this.#gains, length);
    this.#children = withRoom(this.#children, 2 * length);
  }
}

/** The argument of {@link TreeWriter} for these columns. */
export function categoryCountsOf({ sizes, categoryPrefixes }: Columns): Int32Array {
  return sizes.slice(0, categoryPrefixes.length);
}

import type { SparseRows } from '../../../core/data/sparse-rows.js';
import { log } from '../../../math/elementary.js';
import type { Random } from '../../../math/random.js';
import type { Columns } from '../engine/columns.js';
import { categoryCountsOf, type NewSplit, ROOT_LINK, type Tree, TreeWriter } from '../engine/tree-writer.js';
import { MOST_CATEGORIES, setHolds, setWords } from '../ensemble.js';

const EULER_GAMMA = 0.5772156649015329;

/** The mean depth of a row in a random tree that isolates each of `count` rows: 2H(n - 1) - 2(n - 1)/n. */
export function meanPathLength(count: number): number {
  if (count <= 2) return count - 1;
  return 2 * (log(count - 1) + EULER_GAMMA) - (2 * (count - 1)) / count;
}

/** A split, and the side that it sends each of a node's rows to. */
interface Division {
  readonly split: Omit<NewSplit, 'column' | 'gain'>;
  readonly goesLeft: readonly boolean[];
}

/**
 * Grows trees of random splits. They see a few hundred rows each, so they work on the rows as they are,
 * with no bins and no kernel.
 */
export class IsolationGrower {
  readonly #writer: TreeWriter;
  /** For each column, while a node is scanned: how many rows have a value other than 0, and one such value. */
  readonly #counts: Int32Array;
  readonly #firsts: Float64Array;

  /** @param unit What each step of a path adds to a leaf's value. */
  constructor(
    private readonly rows: SparseRows,
    private readonly columns: Columns,
    private readonly random: Random,
    private readonly unit: number,
  ) {
    this.#writer = new TreeWriter(categoryCountsOf(columns));
    this.#counts = new Int32Array(columns.sizes.length);
    this.#firsts = new Float64Array(columns.sizes.length).fill(Number.NaN);
  }

  /** Grows a tree on some rows, to the depth at which a balanced one would have isolated them all. */
  grow(sample: readonly number[]): Tree {
    const maxDepth = 32 - Math.clz32(sample.length - 1);
    const growNode = (members: readonly number[], depth: number, link: number): void => {
      const varying = depth < maxDepth ? this.#varyingColumns(members) : [];
      if (varying.length === 0) {
        this.#writer.addLeaf(link, [(depth + meanPathLength(members.length)) * this.unit]);
        return;
      }
      const column = varying[this.random.integer(varying.length)];
      const values = members.map((row) => this.#valueAt(row, column));
      const isCategory = column < this.columns.categoryPrefixes.length;
      const { split, goesLeft } = isCategory ? this.#divideCategories(values) : this.#divideNumbers(values);
      const left = this.#writer.addSplit(link, { ...split, column, gain: 0 });
      for (const side of [0, 1]) {
        const own = members.filter((_, member) => goesLeft[member] === (side === 0));
        growNode(own, depth + 1, left + side);
      }
    };
    growNode(sample, 0, ROOT_LINK);
    return this.#writer.take();
  }

  /** The columns in which these rows have two values or more, not counting missing ones. */
  #varyingColumns(members: readonly number[]): number[] {
    const { offsets, indices } = this.rows;
    const [counts, firsts] = [this.#counts, this.#firsts];
    const present: number[] = [];
    for (const row of members) {
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const column = this.columns.featureColumns[indices[entry]];
        const value = this.#valueOf(entry);
        if (column < 0 || value === 0) continue;
        if (counts[column]++ === 0) present.push(column);
        // No value is infinite, so that marks a column that has shown two.
        if (Number.isNaN(firsts[column])) firsts[column] = value;
        else if (value !== firsts[column] && !Number.isNaN(value)) firsts[column] = Number.POSITIVE_INFINITY;
      }
    }
    return present.filter((column) => {
      const [first, anyZero] = [firsts[column], counts[column] < members.length];
      counts[column] = 0;
      firsts[column] = Number.NaN;
      return first === Number.POSITIVE_INFINITY || (anyZero && !Number.isNaN(first));
    });
  }

  /** What an entry gives its column: a number, or a category. */
  #valueOf(entry: number): number {
    const value = this.rows.values[entry];
    const category = this.columns.featureCategories[this.rows.indices[entry]];
    return category === 0 ? value : value > 0 ? category : 0;
  }

  #valueAt(row: number, column: number): number {
    const { offsets, indices } = this.rows;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      if (this.columns.featureColumns[indices[entry]] === column && this.#valueOf(entry) !== 0)
        return this.#valueOf(entry);
    }
    return 0;
  }

  /** A missing value is no sign of an anomaly, so it goes with most of the rows. */
  #divideNumbers(values: readonly number[]): Division {
    const known = values.filter((value) => !Number.isNaN(value));
    const low = known.reduce((least, value) => Math.min(least, value));
    const high = known.reduce((most, value) => Math.max(most, value));
    const share = this.random.uniform();
    const drawn = (1 - share) * low + share * high;
    const threshold = drawn > low && drawn < high ? drawn : low;
    const missingLeft = 2 * known.filter((value) => value <= threshold).length > known.length;
    return {
      split: { threshold, missingLeft, setWord: () => 0 },
      goesLeft: values.map((value) => (Number.isNaN(value) ? missingLeft : value <= threshold)),
    };
  }

  /** A category that none of the rows has is strange here, so it goes with the fewest of them. */
  #divideCategories(values: readonly number[]): Division {
    const present = this.random.shuffle([...new Set(values)]);
    const cut = 1 + this.random.integer(present.length - 1);
    const first = new Set(present.slice(0, cut));
    const firstIsLarger = 2 * values.filter((value) => first.has(value)).length > values.length;
    const set = new Int32Array(setWords(MOST_CATEGORIES));
    for (const category of firstIsLarger ? first : present.slice(cut)) set[category >> 5] |= 1 << category;
    return {
      split: { threshold: 0, missingLeft: false, setWord: (word) => set[word] },
      goesLeft: values.map((category) => setHolds(set, 0, category)),
    };
  }
}

/**
 * How features become the columns that trees split on. A numeric column is one feature. A category column
 * is a group of one-hot features, and holds the category of the one that a row has, or 0 if it has none.
 */
export interface ColumnMap {
  /** The name prefix of each category column. These columns come first. */
  readonly categoryPrefixes: readonly string[];
  /** The column of each feature, or -1 if no tree can use it. */
  readonly featureColumns: Int32Array;
  /** The category of each feature within its column, from 1, or 0 if it is numeric. */
  readonly featureCategories: Uint8Array;
}

/**
 * Binary trees in flat arrays. A node is a split's index, or `~leaf` (below 0) for a leaf's. A split comes
 * before its children and has one parent. Leaves can be shared.
 */
export interface Trees {
  /** The top node of each tree. */
  readonly roots: Int32Array;
  /** The column that each split tests. */
  readonly columns: Int32Array;
  /**
   * On a numeric column, values up to and including this go left. It is -Infinity where a split only tells
   * missing values from the rest. On a category column it is where the split's set starts in `categorySets`.
   */
  readonly thresholds: Float64Array;
  /** 1 where a missing number goes left. */
  readonly missingLeft: Uint8Array;
  /** The left and the right node of each split. */
  readonly children: Int32Array;
  /** Bit sets of the categories that go left, lowest bit first, each as long as its column needs. */
  readonly categorySets: Int32Array;
  /** The values of each leaf, side by side. */
  readonly leaves: Float64Array;
}

/**
 * How the sums over all trees become scores.
 *
 * - `sum`: they are the scores.
 * - `mean`: they are divided by the number of trees.
 * - `logistic`: the one sum is the log odds of the second label.
 * - `softmax`: they are the logits of the labels.
 * - `isolation`: the one sum is a relative path length, and the score is 2^-sum - `cutoff`.
 */
export const LINKS = ['sum', 'mean', 'logistic', 'softmax', 'isolation'] as const;

/** All that a model of trees has learned. */
export interface Ensemble extends ColumnMap, Trees {
  readonly link: (typeof LINKS)[number];
  /** What the sums start from. */
  readonly base: Float64Array;
  /** The values in a leaf: one for each sum, or else 1, and then tree t adds to sum `t % base.length`. */
  readonly leafWidth: number;
  /** See the `isolation` link. */
  readonly cutoff?: number;
  /** For each column, how much its splits lowered the training loss. */
  readonly gains: Float64Array;
  /** For a single tree: how many training examples reached each leaf. */
  readonly leafExamples?: Int32Array;
}

/** The most features in a category column. */
export const MOST_CATEGORIES = 255;

/** The length in words of a set over the categories from 0 to `categories`. */
export function setWords(categories: number): number {
  return (categories >> 5) + 1;
}

/** Whether the set that starts at `start` holds a category. */
export function setHolds(sets: Int32Array, start: number, category: number): boolean {
  return ((sets[start + (category >> 5)] >>> (category & 31)) & 1) === 1;
}

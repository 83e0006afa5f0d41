// A category's support is the number of rows that it needs in a node for its mean to be trusted.

/** Enough that noise in a column of many categories is seldom learned. */
const CAUTIOUS_SUPPORT = 10;

/** Few enough to learn from a column such as a car's model, whose every value is rare and says much. */
const BOLD_SUPPORT = 2;

/** Categories with more rows than this, on average, have the cautious support in the first levels of a tree. */
const AMPLE_ROWS = 80;

/** Columns with fewer categories gain nothing that is worth a second trial. */
const FEWEST_CATEGORIES = 6;

/** The supports that are worth a trial run. The first is the one to use where there are no trials. */
export function categorySupports(categoryCounts: Int32Array, examples: number, minLeaf: number): number[] {
  const cautious = Math.min(minLeaf, CAUTIOUS_SUPPORT);
  const anyRare = categoryCounts.some((count) => count >= FEWEST_CATEGORIES && examples < AMPLE_ROWS * count);
  return anyRare && cautious > BOLD_SUPPORT ? [cautious, BOLD_SUPPORT] : [cautious];
}

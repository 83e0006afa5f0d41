// What kernels/forest.ts needs besides the table. All arrays but the first two belong to one thread.

/** f64 per target: the factor that gives it a deviation near 1. */
export let targetScales: usize = 0;
/** i32 per bin: its column. */
export let binColumns: usize = 0;

/** Set if targets are label ids, and each label has a sum. Otherwise each target has one. */
export let labelled: bool = false;
/** Set if rows are summed as whole numbers. See node-tallies.ts. */
export let tallied: bool = false;
export let maxDepth: i32 = 0;
/** The share of the columns that each node tries. */
export let columnShare: f64 = 0;
/** Set to try the columns in random order. Of equal splits the first wins, and small nodes have many. */
export let shuffled: bool = false;
export let randomCuts: bool = false;
/** How many rows each tree draws, with replacement. 0 takes every row once. */
export let draws: i32 = 0;

/** f64 per row: its weight in this tree. */
export let treeWeights: usize = 0;
/** If rows are tallied: u64 per row, and u64 per bin of a column, which is all 0 between uses. */
export let rowTallies: usize = 0;
export let binTallies: usize = 0;
/** 16 bytes for each row of the current node. See node-samples.ts. */
export let samples: usize = 0;
/** i32 per row: its place in `order` when it was last in the current node. */
export let places: usize = 0;
/** One bit per bin, after one bit per 64 of those: the bins that have been added to. See touched-bins.ts. */
export let touched: usize = 0;
/** Room for nested column lists. See column-list.ts. */
export let columnLists: usize = 0;
/** i32 per column. It is all 0 between uses. */
export let columnCursors: usize = 0;
/** The nodes that wait to be grown. */
export let stack: usize = 0;
/** The nodes that have been grown: each a split record, followed by a leaf's values. */
export let records: usize = 0;

// The binned table and the settings that every tree kernel reads. Each thread has its own instance, and so
// its own copy of these variables, which src/learn/trees/engine/tree-memory.ts sets by name.
//
// Columns come in three runs: categories, dense numbers, sparse numbers. Within a column, bin 0 is for
// missing values (or no category) and the bins of numbers rise with their values.

export let rowCount: i32 = 0;
export let columnCount: i32 = 0;
export let categoryColumns: i32 = 0;
/** Category columns are dense too, and are counted here. */
export let denseColumns: i32 = 0;

/** i32 per column, and one more: where its bins start among the bins of all columns. */
export let firstBins: usize = 0;
/** i32 per column: the bin of the rows that a sparse column does not list. */
export let zeroBins: usize = 0;
/** f64 per bin: bounds on the values in it. */
export let lows: usize = 0;
export let highs: usize = 0;

/** u16 per dense column and row, column by column. */
export let denseBins: usize = 0;
/** The sparse columns by column: i32 starts, and entries of a row and its bin (two i32). */
export let columnStarts: usize = 0;
export let columnEntries: usize = 0;
/** The sparse columns by row: i32 starts, and entries of a bin's place among all bins (i32). */
export let rowStarts: usize = 0;
export let rowEntries: usize = 0;

/** f64 per row. */
export let weights: usize = 0;
/** f64 per row and target, row by row. A label is its id. */
export let targets: usize = 0;

/** The sums in a cell, and its size. See cells.ts. */
export let sumCount: i32 = 0;
export let cellBytes: usize = 0;
/** Set to score by entropy instead of squares. */
export let entropy: bool = false;
/** Added to the weight under each squared sum. */
export let l2: f64 = 0;
/** The least rows, and the least weight, on each side of a split. */
export let minLeaf: i32 = 0;
export let minWeight: f64 = 0;
/** Categories with fewer rows in a node are not ranked. The rest are ranked as if they had this much more weight. */
export let categorySupport: i32 = 0;

/** This thread's cells: the node's total, one for running sums, then one per bin of a column. */
export let cells: usize = 0;
/** This thread's list of pointers to the cells that hold rows. */
export let occupied: usize = 0;

/** i32 per row: the rows of a tree, with each node's side by side. */
export let order: usize = 0;
/** i32 per row: room for partitioning `order`. */
export let spare: usize = 0;
/** u16 per row: one sparse column, spread out for a partition. It is all 0 at other times. */
export let spread: usize = 0;

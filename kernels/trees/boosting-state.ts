// What kernels/boosting.ts needs besides the table.

export let thread: i32 = 0;
export let threadCount: i32 = 0;
/** Where work is posted. See team.ts. */
export let board: usize = 0;

/** Set if targets are label ids. Two labels then have one output, and more have one each. */
export let labelled: bool = false;
export let outputCount: i32 = 0;
/** The rows rounded up to whole lanes: the distance between outputs in scores and probabilities. */
export let paddedRows: i32 = 0;
/** f32 per output and row. */
export let probabilities: usize = 0;

/** A tally per row. See histogram.ts. */
export let tallies: usize = 0;
/** The bits of a tally that count rows, and what 1 becomes in its other two parts. */
export let countBits: i32 = 0;
export let residualScale: f64 = 0;
export let curvatureScale: f64 = 0;

/** u8 per row and dense column, row by row, with the columns padded to whole panels of eight. */
export let rowBins: usize = 0;
/** i32 per padded dense column: where its bins start in a histogram, in bytes. */
export let panelOffsets: usize = 0;
export let histogramBytes: usize = 0;
/** The histogram that this thread adds its chunks to. It is all 0 between nodes. Other threads' lie beside it. */
export let partial: usize = 0;
/** A cache line of this thread's, whose first i32 says whether it has added to `partial`. Others' lie beside it. */
export let partialUsed: usize = 0;

/** How many columns each node tries, and u8 per column: bit 0 is set if the node tries it, and bit 1 if its sibling does. */
export let triedColumns: i32 = 0;
export let usable: usize = 0;
/** The parts that the columns are searched in, and two split records for each. */
export let searchChunks: i32 = 0;
export let candidates: usize = 0;
/** i32 per chunk of a partition, and one more. */
export let leftCounts: usize = 0;

import { type BoostingKernel, boostingKernel } from '../../../compute/generated/boosting.js';
import type { Job } from '../../../compute/job.js';
import { padded, type Workspace } from '../../../compute/kernel.js';
import { mapJob } from '../../../compute/parallel.js';
import { Run } from '../../../compute/run.js';
import { range } from '../../../math/random.js';
import { type Table, type TableShape, tableLayout, writeTable } from '../engine/binned-table.js';
import { SPLIT_LENGTH } from '../engine/split-records.js';
import { cellBytesFor, openTreeKernel, type SearchSettings, searchLayout } from '../engine/tree-memory.js';

/** All that a thread needs to take part in boosting. */
export interface BoostingSetup {
  readonly shape: TableShape;
  readonly settings: SearchSettings;
  readonly labelled: boolean;
  readonly outputCount: number;
  /** How many models are boosted side by side. */
  readonly foldCount: number;
  readonly maxLeaves: number;
  /** How many columns each node tries. */
  readonly triedColumns: number;
  readonly threads: number;
  readonly memory?: WebAssembly.Memory;
}

const TALLY_BYTES = 16;
const PANEL_COLUMNS = 8;
const CHUNK_ROWS = 1024;

/** Leaves keep their histograms in up to this much memory. Beyond it, some are made again when needed. */
const KEPT_HISTOGRAM_BYTES = 2 ** 28;

/** The size of a histogram: the bins, the node's total, and a bin for each column that only pads a panel. */
export function histogramBytesFor({ binCount }: TableShape): number {
  return 64 * Math.ceil(((binCount + 1 + PANEL_COLUMNS) * TALLY_BYTES) / 64);
}

/**
 * How numbers become the integers of a tally. The weights sum to the number of rows, and so at most do the
 * curvatures, and the sizes of the first residuals. The scales keep every sum exact in a float64, leaving
 * the residuals room to grow.
 */
function tallyScales(rowCount: number): { countBits: number; residualScale: number; curvatureScale: number } {
  const countBits = 32 - Math.clz32(rowCount);
  const powerOfTwo = (exponent: number): number => Number(1n << BigInt(exponent));
  return {
    countBits,
    residualScale: powerOfTwo(47 - countBits),
    curvatureScale: powerOfTwo(Math.min(63 - 2 * countBits, 50 - countBits)),
  };
}

/** The memory of kernels/boosting.ts. */
export function boostingPlan(setup: BoostingSetup) {
  const { shape, settings, labelled, outputCount, foldCount, maxLeaves, triedColumns, threads } = setup;
  const { rowCount, columnCount, denseColumns, binCount, sparseEntries } = shape;
  const paddedRows = padded(rowCount);
  const panelColumns = PANEL_COLUMNS * Math.ceil(denseColumns / PANEL_COLUMNS);
  const histogramBytes = histogramBytesFor(shape);
  const histograms = Math.max(Math.min(maxLeaves, Math.floor(KEPT_HISTOGRAM_BYTES / histogramBytes)), 2);
  const searchChunks = Math.max(Math.min(binCount >> 8, columnCount, 64), 1);
  const sizes = { paddedRows, histogramBytes, searchChunks, cellBytes: cellBytesFor(1) };
  return {
    shared: {
      ...tableLayout(shape),
      board: [Uint8Array, 256],
      order: [Int32Array, rowCount],
      spare: [Int32Array, 2 * rowCount],
      spread: [Uint16Array, sparseEntries > 0 ? rowCount : 0],
      scores: [Float64Array, foldCount * outputCount * paddedRows],
      probabilities: [Float32Array, labelled ? outputCount * paddedRows : 0],
      tallies: [Uint8Array, rowCount * TALLY_BYTES],
      rowBins: [Uint8Array, rowCount * panelColumns],
      panelOffsets: [Int32Array, panelColumns],
      histograms: [Uint8Array, histograms * histogramBytes],
      usable: [Uint8Array, columnCount],
      candidates: [Float64Array, 2 * searchChunks * SPLIT_LENGTH],
      splits: [Float64Array, 2 * maxLeaves * SPLIT_LENGTH],
      leftCounts: [Int32Array, Math.ceil(rowCount / CHUNK_ROWS) + 1],
    },
    own: { ...searchLayout(shape, 1), partial: [Uint8Array, histogramBytes], partialUsed: [Uint8Array, 64] },
    threads,
    variables: {
      ...shape,
      ...settings,
      ...sizes,
      ...tallyScales(rowCount),
      labelled,
      outputCount,
      triedColumns,
    },
  } as const;
}

type Plan = ReturnType<typeof boostingPlan>;

/** A thread's view of the kernel. */
export type BoostingWorkspace = Workspace<BoostingKernel, Plan['shared'] & Plan['own']>;

/** Makes a worker do chunks of the leading thread's steps, until it is dismissed. */
export const boostingJob: Job<BoostingSetup, number, void> = {
  name: 'boosting',
  async start(setup) {
    const { kernel } = await openTreeKernel(boostingKernel, boostingPlan(setup), setup.memory);
    return () => kernel.help();
  },
};

/** Puts a table into the kernel's memory, and runs `lead` on this thread while others help with its steps. */
export async function withBoostingKernel<Result>(
  setup: BoostingSetup,
  table: Table,
  run: Run,
  lead: (workspace: BoostingWorkspace) => Promise<Result>,
): Promise<Result> {
  const workspace = await openTreeKernel(boostingKernel, boostingPlan(setup));
  let result: Result | undefined;
  // The calling thread always takes the first input. Any others that it gets come after the work is done.
  const local = async (input: number): Promise<void> => {
    if (input > 0) return;
    try {
      await load(table, workspace, run);
      result = await lead(workspace);
    } finally {
      workspace.kernel.dismiss();
    }
  };
  const crew = new Run({ ...run, threads: setup.threads });
  await mapJob(boostingJob, { ...setup, memory: workspace.memory }, range(setup.threads), crew, {
    local,
    long: true,
  });
  return result as Result;
}

async function load(table: Table, { kernel, arrays }: BoostingWorkspace, run: Run): Promise<void> {
  const { firstBins, lows } = table.bins;
  const { denseColumns } = table.columns;
  await writeTable(table, arrays, run);
  kernel.arrangeRows();
  const firstBin = (column: number): number =>
    column < denseColumns ? firstBins[column] : lows.length + 1 + column - denseColumns;
  arrays.panelOffsets.set(range(arrays.panelOffsets.length).map((column) => firstBin(column) * TALLY_BYTES));
}

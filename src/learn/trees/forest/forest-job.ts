import { type ForestKernel, forestKernel } from '../../../compute/generated/forest.js';
import type { Job } from '../../../compute/job.js';
import type { Workspace } from '../../../compute/kernel.js';
import type { Run } from '../../../compute/run.js';
import { Random } from '../../../math/random.js';
import { type TableShape, tableLayout } from '../engine/binned-table.js';
import { SPLIT_LENGTH, SplitRecords } from '../engine/split-records.js';
import { cellBytesFor, openTreeKernel, type SearchSettings, searchLayout } from '../engine/tree-memory.js';
import { type Tree, TreeWriter } from '../engine/tree-writer.js';

/** The variables of kernels/trees/forest-state.ts. */
export interface GrowthSettings extends SearchSettings {
  readonly labelled: boolean;
  readonly tallied: boolean;
  readonly maxDepth: number;
  readonly columnShare: number;
  readonly shuffled: boolean;
  readonly randomCuts: boolean;
  readonly draws: number;
}

/** All that a thread needs to grow trees of a forest. */
export interface ForestSetup {
  readonly shape: TableShape;
  readonly settings: GrowthSettings;
  readonly threads: number;
  readonly seed: number;
  readonly categoryCounts: Int32Array;
  /** The values in a leaf. With one more than there are sums, the one sum is the share of the second label. */
  readonly leafWidth: number;
  /** The number of labels if all leaves with only one label are to be shared, and otherwise 0. */
  readonly sharedLeaves: number;
  /** Whether to report how many examples reach each leaf. */
  readonly countsExamples: boolean;
  readonly memory?: WebAssembly.Memory;
}

/** A tree, with the number of examples in each leaf if they were counted. */
export interface GrownTree extends Tree {
  readonly leafExamples: number[];
}

/** How many nodes the kernel hands over at a time. */
const RECORDS = 1024;

/** The smaller child is grown first, so no more nodes wait than a count of rows has bits. */
const MOST_WAITING_NODES = 40;

/** Each nested column list has at most an eighth of the entries of the one before it. */
function columnListBytes({ columnCount, denseColumns, sparseEntries }: TableShape): number {
  let bytes = 8 + 12 * (columnCount + 1);
  for (let entries = sparseEntries; entries > 0; ) {
    entries >>= 3;
    bytes += 8 + 12 * (Math.min(denseColumns + entries, columnCount) + 1) + 8 * entries;
  }
  return bytes;
}

/** The memory of kernels/forest.ts. */
export function forestPlan({ shape, settings, threads }: ForestSetup) {
  const { rowCount, columnCount, sparseEntries, widestColumn } = shape;
  const { sumCount, tallied } = settings;
  const sparseRows = sparseEntries > 0 ? rowCount : 0;
  return {
    shared: { ...tableLayout(shape), targetScales: [Float64Array, sumCount] },
    own: {
      ...searchLayout(shape, sumCount),
      order: [Int32Array, rowCount],
      spare: [Int32Array, rowCount],
      spread: [Uint16Array, sparseRows],
      treeWeights: [Float64Array, rowCount],
      rowTallies: [Float64Array, tallied ? rowCount : 0],
      binTallies: [Float64Array, tallied ? widestColumn : 0],
      samples: [Float64Array, 2 * rowCount],
      places: [Int32Array, sparseRows],
      touched: [Uint8Array, 128 + 8 * Math.ceil(widestColumn / 64)],
      columnLists: [Uint8Array, columnListBytes(shape)],
      columnCursors: [Int32Array, columnCount],
      stack: [Int32Array, 8 * MOST_WAITING_NODES],
      records: [Float64Array, RECORDS * (SPLIT_LENGTH + sumCount)],
    },
    threads,
    variables: { ...shape, ...settings, cellBytes: cellBytesFor(sumCount) },
  } as const;
}

type Plan = ReturnType<typeof forestPlan>;

/** Grows the trees of a forest on one thread. */
export class ForestGrower {
  readonly #records: SplitRecords;
  readonly #writer: TreeWriter;
  readonly #leaf: Float64Array;

  private constructor(
    readonly workspace: Workspace<ForestKernel, Plan['shared'] & Plan['own']>,
    private readonly setup: ForestSetup,
  ) {
    this.#records = new SplitRecords(workspace.arrays.records, setup.settings.sumCount);
    this.#writer = new TreeWriter(setup.categoryCounts, setup.sharedLeaves);
    this.#leaf = new Float64Array(setup.leafWidth);
  }

  static async open(setup: ForestSetup): Promise<ForestGrower> {
    return new ForestGrower(await openTreeKernel(forestKernel, forestPlan(setup), setup.memory), setup);
  }

  /** Grows the tree with this number. */
  async grow(tree: number, run: Run): Promise<GrownTree> {
    const { kernel } = this.workspace;
    const random = new Random(this.setup.seed, tree);
    const leafExamples: number[] = [];
    kernel.plant(random.uint32(), random.uint32());
    for (let count = kernel.grow(RECORDS); count > 0; count = kernel.grow(RECORDS)) {
      this.#writeNodes(count, leafExamples);
      await run.pause();
    }
    return { ...this.#writer.take(), leafExamples };
  }

  #writeNodes(count: number, leafExamples: number[]): void {
    for (let record = 0; record < count; record++) {
      const node = this.#records.at(record);
      if (node.column >= 0) {
        this.#writer.addSplit(node.link, node);
      } else {
        this.#writeLeaf(node);
        if (this.setup.countsExamples) leafExamples.push(node.count);
      }
    }
  }

  #writeLeaf(node: SplitRecords): void {
    const leaf = this.#leaf;
    const first = leaf.length - this.setup.settings.sumCount;
    let onlyLabel = -1;
    for (let index = 0; index < leaf.length; index++) {
      leaf[index] = index < first ? 1 - node.value(0) : node.value(index - first);
      if (leaf[index] === 1 && index < this.setup.sharedLeaves) onlyLabel = index;
    }
    if (onlyLabel >= 0) this.#writer.addSharedLeaf(node.link, onlyLabel);
    else this.#writer.addLeaf(node.link, leaf);
  }
}

/** Grows the trees whose numbers it is given. */
export const forestJob: Job<ForestSetup, number, GrownTree> = {
  name: 'forest',
  async start(setup, run) {
    const grower = await ForestGrower.open(setup);
    return (tree) => grower.grow(tree, run);
  },
  transfer: (tree) =>
    Object.values(tree).flatMap((part) => (ArrayBuffer.isView(part) ? [part.buffer as ArrayBuffer] : [])),
};

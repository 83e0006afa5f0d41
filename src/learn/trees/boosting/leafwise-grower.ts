import type { Run } from '../../../compute/run.js';
import { SplitRecords } from '../engine/split-records.js';
import { ROOT_LINK, type Tree, type TreeWriter } from '../engine/tree-writer.js';
import type { BoostingWorkspace } from './boosting-memory.js';

/** What shapes a tree of boosting. */
export interface LeafwiseSettings {
  readonly maxLeaves: number;
  readonly maxDepth: number;
  readonly minLeaf: number;
  readonly l2: number;
  readonly learningRate: number;
  /** The largest Newton step. Where a loss has almost no curvature, the step would otherwise explode. */
  readonly maxStep: number;
  readonly histogramBytes: number;
}

/** A leaf of the growing tree. Its rows are two ranges of `order`: those it learns from, and those held out. */
interface Leaf {
  readonly start: number;
  readonly end: number;
  readonly heldStart: number;
  readonly heldEnd: number;
  readonly depth: number;
  readonly link: number;
  /** The number of its split record. */
  readonly record: number;
  weight: number;
  sum: number;
  /** What its best split gains, or -1 if it is not to be split. */
  gain: number;
  /** The address of its histogram, or 0 if it has none. */
  histogram: number;
}

/** Grows a tree on the kernel's tallies, always splitting the leaf that gains most. */
export class LeafwiseGrower {
  readonly #records: SplitRecords;
  readonly #freeHistograms: number[] = [];
  readonly #leaves: Leaf[] = [];

  constructor(
    private readonly workspace: BoostingWorkspace,
    private readonly settings: LeafwiseSettings,
    private readonly writer: TreeWriter,
  ) {
    const { histograms, splits } = workspace.arrays;
    this.#records = new SplitRecords(splits);
    for (let offset = histograms.length; offset > 0; offset -= settings.histogramBytes)
      this.#freeHistograms.push(histograms.byteOffset + offset - settings.histogramBytes);
  }

  /**
   * Grows a tree on the first `fitted` rows of `order`, and adds its leaves to the scores of all rows.
   *
   * @param unit What a score of 1 is worth in the tree that is returned.
   */
  async grow(fitted: number, unit: number, run: Run): Promise<Tree> {
    const { kernel, arrays } = this.workspace;
    const { maxLeaves, l2, learningRate, maxStep } = this.settings;
    const rows = { start: 0, end: fitted, heldStart: fitted, heldEnd: arrays.order.length };
    const root = { ...rows, depth: 0, link: ROOT_LINK, record: 0, weight: 0, sum: 0, gain: -1, histogram: 0 };
    this.#leaves.push(root);
    this.#search(root);
    while (this.#leaves.length < maxLeaves) {
      const best = this.#leaves.reduce((most, leaf) => (leaf.gain > most.gain ? leaf : most));
      if (best.gain < 0) break;
      this.#split(best);
      await run.pause();
    }
    for (const leaf of this.#leaves.splice(0)) {
      const value = learningRate * Math.min(Math.max(leaf.sum / (leaf.weight + l2), -maxStep), maxStep);
      kernel.addLeaf(value, leaf.start, leaf.end);
      kernel.addLeaf(value, leaf.heldStart, leaf.heldEnd);
      this.writer.addLeaf(leaf.link, [value * unit]);
      this.#release(leaf);
    }
    return this.writer.take();
  }

  #split(parent: Leaf): void {
    const { kernel } = this.workspace;
    const split = this.#records.at(parent.record);
    const middle = kernel.partition(split.pointer, parent.start, parent.end);
    const heldMiddle = kernel.partition(split.pointer, parent.heldStart, parent.heldEnd);
    const link = this.writer.addSplit(parent.link, split);
    const child = (side: 0 | 1): Leaf => ({
      start: side ? middle : parent.start,
      end: side ? parent.end : middle,
      heldStart: side ? heldMiddle : parent.heldStart,
      heldEnd: side ? parent.heldEnd : heldMiddle,
      depth: parent.depth + 1,
      link: link + side,
      record: link + side + 1,
      weight: side ? parent.weight - split.leftWeight : split.leftWeight,
      sum: side ? parent.sum - split.leftSum : split.leftSum,
      gain: -1,
      histogram: 0,
    });
    const [left, right] = [child(0), child(1)];
    this.#leaves.splice(this.#leaves.indexOf(parent), 1, left, right);
    if (middle - parent.start < parent.end - middle) this.#searchChildren(parent, left, right);
    else this.#searchChildren(parent, right, left);
  }

  /** Only the smaller child's rows are summed if the parent still has its histogram. */
  #searchChildren(parent: Leaf, smaller: Leaf, larger: Leaf): void {
    const { maxLeaves, maxDepth, minLeaf } = this.settings;
    if (
      this.#leaves.length === maxLeaves ||
      larger.depth === maxDepth ||
      larger.end - larger.start < 2 * minLeaf
    ) {
      this.#release(parent);
    } else if (parent.histogram) {
      this.#search(smaller, larger, parent.histogram);
    } else {
      this.#search(smaller);
      this.#search(larger);
    }
  }

  #search(leaf: Leaf, sibling?: Leaf, parentHistogram = 0): void {
    const histogram = this.#takeHistogram();
    const split = this.#records.at(leaf.record).pointer;
    const siblingSplit = sibling ? this.#records.at(sibling.record).pointer : 0;
    this.workspace.kernel.searchNode(leaf.start, leaf.end, histogram, split, parentHistogram, siblingSplit);
    this.#readSearch(leaf, histogram);
    if (sibling) this.#readSearch(sibling, parentHistogram);
  }

  #readSearch(leaf: Leaf, histogram: number): void {
    const { column, gain, weight, sum } = this.#records.at(leaf.record);
    // The root may split without gain, as a balanced exclusive-or shows its first gain one level down.
    const worthwhile = gain > 0 || (column >= 0 && leaf.depth === 0);
    leaf.gain = worthwhile ? Math.max(gain, 0) : -1;
    leaf.weight = weight;
    leaf.sum = sum;
    leaf.histogram = histogram;
    if (!worthwhile) this.#release(leaf);
  }

  /** When none is free, the leaf that is least likely to be split gives up its own. */
  #takeHistogram(): number {
    if (this.#freeHistograms.length === 0) {
      const holders = this.#leaves.filter((leaf) => leaf.histogram !== 0);
      this.#release(holders.reduce((least, leaf) => (leaf.gain < least.gain ? leaf : least)));
    }
    return this.#freeHistograms.pop() as number;
  }

  #release(leaf: Leaf): void {
    if (leaf.histogram) this.#freeHistograms.push(leaf.histogram);
    leaf.histogram = 0;
  }
}

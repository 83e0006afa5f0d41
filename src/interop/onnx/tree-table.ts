import type { Ensemble } from '../../learn/trees/ensemble.js';
import { type SplitTest, splitTests } from '../../learn/trees/split-tests.js';

/** The number of a node that has no child, and the feature and threshold of a leaf. */
const UNUSED = 0;

/** A test of an ensemble's split, which sends a row to `whenAbove` if any of `features` is above `threshold`. */
interface Split {
  readonly features: readonly number[];
  readonly threshold: number;
  readonly missingIsAbove: boolean;
  readonly whenAbove: number;
  readonly otherwise: number;
}

/**
 * Trees as the parallel lists of ONNX's `TreeEnsembleRegressor`. It has no test of a set, so a split on a
 * category becomes a chain of tests of one-hot features, whose true branches all lead to the same node.
 */
export class TreeTable {
  readonly trees: number[] = [];
  /** Numbered from 0 in each tree, and parents come before their children. */
  readonly ids: number[] = [];
  readonly modes: string[] = [];
  readonly features: number[] = [];
  readonly thresholds: number[] = [];
  readonly missingIsTrue: number[] = [];
  readonly trueIds: number[] = [];
  readonly falseIds: number[] = [];
  /** For each leaf node: its tree, its id there, and its row in the ensemble's `leaves`. */
  readonly leaves = { trees: [] as number[], ids: [] as number[], rows: [] as number[] };
  readonly #children: Int32Array;
  readonly #testAt: (split: number) => SplitTest;

  constructor(ensemble: Ensemble) {
    this.#children = ensemble.children;
    this.#testAt = splitTests(ensemble);
    ensemble.roots.forEach((root, tree) => {
      this.#addTree(tree, root);
    });
  }

  /** Depth first and false branch first, with a stack of its own because a tree can be very deep. */
  #addTree(tree: number, root: number): void {
    const first = this.ids.length;
    const pending = [{ node: root, parents: [] as number[] }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const id = this.ids.length - first;
      for (const parent of next.parents) this.trueIds[first + parent] = id;
      if (next.node < 0) {
        this.#addLeaf(tree, id, ~next.node);
        continue;
      }
      const split = this.#splitAt(next.node);
      const parents = split.features.map((feature, link) => this.#addTest(tree, id + link, feature, split));
      if (parents.length > 0) pending.push({ node: split.whenAbove, parents });
      pending.push({ node: split.otherwise, parents: [] });
    }
  }

  #splitAt(node: number): Split {
    const test = this.#testAt(node);
    const [left, right] = [this.#children[2 * node], this.#children[2 * node + 1]];
    if (test.kind === 'number') {
      const { feature, threshold, missingLeft } = test;
      return {
        features: [feature],
        threshold,
        missingIsAbove: !missingLeft,
        whenAbove: right,
        otherwise: left,
      };
    }
    const [whenAbove, otherwise] = test.listedLeft ? [left, right] : [right, left];
    return { features: test.features, threshold: 0, missingIsAbove: false, whenAbove, otherwise };
  }

  #addTest(tree: number, id: number, feature: number, { threshold, missingIsAbove }: Split): number {
    this.#addNode(tree, id, 'BRANCH_GT', feature, threshold, missingIsAbove, id + 1);
    return id;
  }

  #addLeaf(tree: number, id: number, row: number): void {
    this.#addNode(tree, id, 'LEAF', UNUSED, UNUSED, false, UNUSED);
    this.leaves.trees.push(tree);
    this.leaves.ids.push(id);
    this.leaves.rows.push(row);
  }

  #addNode(
    tree: number,
    id: number,
    mode: string,
    feature: number,
    threshold: number,
    missingIsTrue: boolean,
    falseId: number,
  ): void {
    this.trees.push(tree);
    this.ids.push(id);
    this.modes.push(mode);
    this.features.push(feature);
    this.thresholds.push(threshold);
    this.missingIsTrue.push(Number(missingIsTrue));
    this.trueIds.push(UNUSED);
    this.falseIds.push(falseId);
  }
}

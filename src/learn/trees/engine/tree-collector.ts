import { StemmaError } from '../../../errors/stemma-error.js';
import type { ColumnMap, Trees } from '../ensemble.js';
import type { Columns } from './columns.js';
import type { Tree } from './tree-writer.js';

/** A model file holds 2 GiB, of which this leaves some for the names of features. */
const MOST_TREE_BYTES = 1.75 * 2 ** 30;

/** Collects trees, and joins them into the flat arrays of an ensemble. */
export class TreeCollector {
  readonly #trees: Tree[] = [];
  #bytes = 0;

  add(tree: Tree): void {
    const { columns, thresholds, missingLeft, children, categorySets, leaves } = tree;
    for (const array of [columns, thresholds, missingLeft, children, categorySets, leaves])
      this.#bytes += array.byteLength;
    if (this.#bytes > MOST_TREE_BYTES) {
      throw new StemmaError(
        'LIMIT',
        `After ${this.#trees.length} trees the model takes over 1.75 GiB. Raise minLeaf, set maxDepth or use fewer trees.`,
      );
    }
    this.#trees.push(tree);
  }

  /** Forgets all but the first trees. */
  keep(count: number): void {
    this.#trees.splice(count);
  }

  /** @param sharedLeaves The values of the leaves that all trees have in common. */
  join(
    { categoryPrefixes, featureColumns, featureCategories, sizes }: Columns,
    leafWidth: number,
    sharedLeaves = new Float64Array(0),
  ): Trees & ColumnMap & { leafWidth: number; gains: Float64Array } {
    const lengthOf = (name: Exclude<keyof Tree, 'root'>): number =>
      this.#trees.reduce((sum, tree) => sum + tree[name].length, 0);
    const all = {
      roots: new Int32Array(this.#trees.length),
      columns: new Int32Array(lengthOf('columns')),
      thresholds: new Float64Array(lengthOf('thresholds')),
      missingLeft: new Uint8Array(lengthOf('missingLeft')),
      children: new Int32Array(lengthOf('children')),
      categorySets: new Int32Array(lengthOf('categorySets')),
      leaves: new Float64Array(sharedLeaves.length + lengthOf('leaves')),
      gains: new Float64Array(sizes.length),
    };
    all.leaves.set(sharedLeaves);
    const lastShared = ~(sharedLeaves.length / leafWidth - 1);
    let [splits, words, values] = [0, 0, 0];
    for (const [index, tree] of this.#trees.entries()) {
      const moved = (node: number): number => {
        if (node >= 0) return node + splits;
        return node < lastShared ? node - values / leafWidth : node;
      };
      all.roots[index] = moved(tree.root);
      all.columns.set(tree.columns, splits);
      all.missingLeft.set(tree.missingLeft, splits);
      all.categorySets.set(tree.categorySets, words);
      all.leaves.set(tree.leaves, sharedLeaves.length + values);
      for (let split = 0; split < tree.columns.length; split++) {
        const column = tree.columns[split];
        all.thresholds[splits + split] =
          tree.thresholds[split] + (column < categoryPrefixes.length ? words : 0);
        all.children[2 * (splits + split)] = moved(tree.children[2 * split]);
        all.children[2 * (splits + split) + 1] = moved(tree.children[2 * split + 1]);
        all.gains[column] += Math.max(tree.gains[split], 0);
      }
      splits += tree.columns.length;
      words += tree.categorySets.length;
      values += tree.leaves.length;
    }
    return { ...all, leafWidth, categoryPrefixes, featureColumns, featureCategories };
  }
}

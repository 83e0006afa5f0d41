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
    const sharedCount = sharedLeaves.length / leafWidth;
    let [splits, words, values] = [0, 0, 0];
    for (const [index, tree] of this.#trees.entries()) {
      const shift = { splits, leaves: values / leafWidth, sharedCount };
      all.roots[index] = moved(tree.root, shift);
      all.columns.set(tree.columns, splits);
      all.missingLeft.set(tree.missingLeft, splits);
      all.categorySets.set(tree.categorySets, words);
      all.leaves.set(tree.leaves, sharedLeaves.length + values);
      copyChildren(tree, all.children.subarray(2 * splits), shift);
      copyThresholds(tree, all.thresholds.subarray(splits), categoryPrefixes.length, words);
      addGains(tree, all.gains);
      splits += tree.columns.length;
      words += tree.categorySets.length;
      values += tree.leaves.length;
    }
    return { ...all, leafWidth, categoryPrefixes, featureColumns, featureCategories };
  }
}

/** How far a tree's splits and its own leaves move when it joins others. The shared leaves stay. */
interface Shift {
  readonly splits: number;
  readonly leaves: number;
  readonly sharedCount: number;
}

function moved(node: number, { splits, leaves, sharedCount }: Shift): number {
  if (node >= 0) return node + splits;
  return ~node < sharedCount ? node : node - leaves;
}

function copyChildren({ children }: Tree, to: Int32Array, shift: Shift): void {
  for (let link = 0; link < children.length; link++) to[link] = moved(children[link], shift);
}

/** The threshold of a split on categories is a place in the sets, which come after `words` others. */
function copyThresholds(
  { columns, thresholds }: Tree,
  to: Float64Array,
  categoryColumns: number,
  words: number,
): void {
  for (let split = 0; split < columns.length; split++)
    to[split] = thresholds[split] + words * Number(columns[split] < categoryColumns);
}

function addGains({ columns, gains }: Tree, totals: Float64Array): void {
  for (let split = 0; split < columns.length; split++) totals[columns[split]] += Math.max(gains[split], 0);
}

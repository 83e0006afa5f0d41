import type { Run } from '../../compute/run.js';
import { withRoom } from '../../compute/typed-arrays.js';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import type { SavedState, StateReader } from '../../core/model/saved-state.js';
import { exp, sigmoid, softmax } from '../../math/elementary.js';
import { type Ensemble, setHolds } from './ensemble.js';
import { restoreEnsemble, type TreeTask } from './restore-ensemble.js';

const TENSORS = [
  'featureColumns',
  'featureCategories',
  'roots',
  'columns',
  'thresholds',
  'missingLeft',
  'children',
  'categorySets',
  'leaves',
  'base',
  'gains',
] as const;

/** Bounds on a block of rows: its values stay in the cache, and its walks down trees take some tens of milliseconds. */
const BLOCK_VALUES = 1 << 16;
const BLOCK_WALKS = 1 << 17;

/** Predicts with one tree, a forest or boosted trees: it sums the leaves that a row reaches. */
export class TreePredictor<T extends TreeTask = TreeTask> extends RowPredictor<T> {
  static readonly type = 'trees';

  /** The value of each column for each row of the block being scored. It is all 0 between blocks. */
  #values = new Float64Array(0);

  constructor(
    readonly task: T,
    readonly outputNames: readonly string[],
    readonly ensemble: Ensemble,
  ) {
    super();
  }

  static restore(state: StateReader): TreePredictor {
    const { task, outputNames, ensemble } = restoreEnsemble(state);
    return new TreePredictor(task, outputNames, ensemble);
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    this.#scoreBlock(rows, row, row + 1, scores);
  }

  /** A forest is far larger than the processor's cache, so each tree takes a block of rows before the next is read. */
  override async scoreAll(rows: SparseRows, run: Run): Promise<Float64Array> {
    const [count, width] = [rowCount(rows), this.outputNames.length];
    const { gains, roots } = this.ensemble;
    const step = Math.ceil(Math.min(BLOCK_VALUES / (gains.length + width), BLOCK_WALKS / roots.length));
    const all = new Float64Array(count * width);
    for (let first = 0; first < count; first += step) {
      const end = Math.min(first + step, count);
      this.#scoreBlock(rows, first, end, all.subarray(first * width, end * width));
      await run.pause();
    }
    return all;
  }

  save(): SavedState {
    const { task, outputNames } = this;
    const { link, leafWidth, categoryPrefixes, cutoff, leafExamples } = this.ensemble;
    const tensors = Object.fromEntries(TENSORS.map((name) => [name, this.ensemble[name]]));
    return {
      type: TreePredictor.type,
      fields: {
        task,
        outputNames,
        link,
        leafWidth,
        categoryPrefixes,
        ...(cutoff !== undefined && { cutoff }),
      },
      tensors: leafExamples ? { ...tensors, leafExamples } : tensors,
    };
  }

  #scoreBlock(rows: SparseRows, first: number, end: number, scores: Float64Array): void {
    const { base, gains, roots } = this.ensemble;
    const width = this.outputNames.length;
    this.#values = withRoom(this.#values, (end - first) * gains.length);
    this.#writeValues(rows, first, end, false);
    scores.fill(0);
    for (let start = 0; start < scores.length; start += width) scores.set(base, start);
    for (let tree = 0; tree < roots.length; tree++) this.#addLeaves(tree, end - first, scores);
    this.#writeValues(rows, first, end, true);
    for (let start = 0; start < scores.length; start += width)
      this.#link(scores.subarray(start, start + width));
  }

  #writeValues({ offsets, indices, values }: SparseRows, first: number, end: number, erasing: boolean): void {
    const { featureColumns, featureCategories, gains } = this.ensemble;
    for (let row = first, start = 0; row < end; row++, start += gains.length) {
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const column = featureColumns[indices[entry]];
        const category = featureCategories[indices[entry]];
        if (column >= 0 && (category === 0 || values[entry] > 0))
          this.#values[start + column] = erasing ? 0 : category || values[entry];
      }
    }
  }

  /** Adds the leaf that each row of the block reaches in one tree to the row's sums. */
  #addLeaves(tree: number, count: number, sums: Float64Array): void {
    const { roots, columns, thresholds, missingLeft, children, categorySets } = this.ensemble;
    const { leaves, leafWidth, base, categoryPrefixes, gains } = this.ensemble;
    const values = this.#values;
    const categoryColumns = categoryPrefixes.length;
    const width = this.outputNames.length;
    for (let row = 0, sum = (tree * leafWidth) % base.length; row < count; row++, sum += width) {
      let node = roots[tree];
      while (node >= 0) {
        const column = columns[node];
        const value = values[row * gains.length + column];
        let left: boolean;
        if (column < categoryColumns) left = setHolds(categorySets, thresholds[node] | 0, value | 0);
        else left = Number.isNaN(value) ? missingLeft[node] === 1 : value <= thresholds[node];
        node = children[2 * node + 1 - Number(left)];
      }
      for (let value = 0; value < leafWidth; value++) sums[sum + value] += leaves[~node * leafWidth + value];
    }
  }

  #link(scores: Float64Array): void {
    const { link, roots, cutoff = 0 } = this.ensemble;
    if (link === 'mean') {
      for (let output = 0; output < scores.length; output++) scores[output] /= roots.length;
    } else if (link === 'logistic') {
      scores[1] = sigmoid(scores[0]);
      scores[0] = sigmoid(-scores[0]);
    } else if (link === 'softmax') {
      softmax(scores);
    } else if (link === 'isolation') {
      scores[0] = exp(-scores[0] * Math.LN2) - cutoff;
    }
  }
}

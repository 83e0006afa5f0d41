import type { SparseRows } from '../../core/data/sparse-rows.js';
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

/** Predicts with one tree, a forest or boosted trees: it sums the leaves that a row reaches. */
export class TreePredictor<T extends TreeTask = TreeTask> extends RowPredictor<T> {
  static readonly type = 'trees';

  /** The value of each column for the row being scored. It is all 0 between rows. */
  readonly #values: Float64Array;

  constructor(
    readonly task: T,
    readonly outputNames: readonly string[],
    readonly ensemble: Ensemble,
  ) {
    super();
    this.#values = new Float64Array(ensemble.gains.length);
  }

  static restore(state: StateReader): TreePredictor {
    const { task, outputNames, ensemble } = restoreEnsemble(state);
    return new TreePredictor(task, outputNames, ensemble);
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    const { featureColumns, featureCategories } = this.ensemble;
    const { indices, values } = rows;
    const start = rows.offsets[row];
    const end = rows.offsets[row + 1];
    for (let entry = start; entry < end; entry++) {
      const column = featureColumns[indices[entry]];
      const category = featureCategories[indices[entry]];
      if (column >= 0 && (category === 0 || values[entry] > 0))
        this.#values[column] = category || values[entry];
    }
    this.#sumLeaves(scores);
    for (let entry = start; entry < end; entry++) {
      const column = featureColumns[indices[entry]];
      if (column >= 0) this.#values[column] = 0;
    }
    this.#link(scores);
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

  #sumLeaves(sums: Float64Array): void {
    const { roots, columns, thresholds, missingLeft, children, categorySets } = this.ensemble;
    const { leaves, leafWidth, base, categoryPrefixes } = this.ensemble;
    const values = this.#values;
    const categoryColumns = categoryPrefixes.length;
    sums.fill(0).set(base);
    for (let tree = 0, sum = 0; tree < roots.length; tree++) {
      let node = roots[tree];
      while (node >= 0) {
        const column = columns[node];
        const value = values[column];
        let left: boolean;
        if (column < categoryColumns) left = setHolds(categorySets, thresholds[node] | 0, value | 0);
        else left = Number.isNaN(value) ? missingLeft[node] === 1 : value <= thresholds[node];
        node = children[2 * node + 1 - Number(left)];
      }
      for (let value = 0; value < leafWidth; value++) sums[sum++] += leaves[~node * leafWidth + value];
      if (sum === base.length) sum = 0;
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

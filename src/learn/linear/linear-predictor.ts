import * as v from 'valibot';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import { outputNamesSchema, type SavedState, type StateReader } from '../../core/model/saved-state.js';
import { sigmoid, softmax } from '../../math/elementary.js';

/** The tasks that a linear model can do. */
export type LinearTask = 'classify' | 'multi-label' | 'regress';

/** The parameters of a linear model. */
export interface LinearWeights {
  /** Feature-major: the weight of feature f for output k is at `f * biases.length + k`. */
  readonly weights: Float32Array | Float64Array;
  readonly biases: Float64Array;
}

const fieldsSchema = v.object({
  task: v.picklist(['classify', 'multi-label', 'regress']),
  outputNames: outputNamesSchema,
  precision: v.picklist([32, 64]),
});

/**
 * Scores each output by a weighted sum of the features. The sums are the values in regression, pass through
 * a softmax in classification, and each through a sigmoid for several labels. A missing value adds nothing.
 */
export class LinearPredictor<T extends LinearTask = LinearTask>
  extends RowPredictor<T>
  implements LinearWeights
{
  static readonly type: string = 'linear';

  readonly weights: Float32Array | Float64Array;
  readonly biases: Float64Array;

  constructor(
    readonly task: T,
    readonly outputNames: readonly string[],
    { weights, biases }: LinearWeights,
  ) {
    super();
    this.weights = weights;
    this.biases = biases;
  }

  static restore(state: StateReader): LinearPredictor {
    const { task, outputNames, precision } = state.fields(fieldsSchema);
    const length = state.featureCount * outputNames.length;
    return new LinearPredictor(task, outputNames, {
      weights:
        precision === 32
          ? state.tensor('weights', Float32Array, length)
          : state.tensor('weights', Float64Array, length),
      biases: state.tensor('biases', Float64Array, outputNames.length),
    });
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    sumFeatures(this, rows, row, scores);
    if (this.task === 'classify') softmax(scores);
    if (this.task === 'multi-label')
      for (let output = 0; output < scores.length; output++) scores[output] = sigmoid(scores[output]);
  }

  save(): SavedState {
    const { task, outputNames, weights, biases } = this;
    const precision = 8 * weights.BYTES_PER_ELEMENT;
    return {
      type: LinearPredictor.type,
      fields: { task, outputNames, precision },
      tensors: { weights, biases },
    };
  }
}

/** Sets `sums` to the biases plus the weighted features of a row. */
function sumFeatures(
  { weights, biases }: LinearWeights,
  rows: SparseRows,
  row: number,
  sums: Float64Array,
): void {
  const { indices, values } = rows;
  const width = biases.length;
  sums.set(biases);
  const end = rows.offsets[row + 1];
  let entry = rows.offsets[row];
  // Four features at a time pass over the sums a quarter as often. `|| 0` turns a missing value into 0.
  for (; entry + 4 <= end; entry += 4) {
    const a = values[entry] || 0;
    const b = values[entry + 1] || 0;
    const c = values[entry + 2] || 0;
    const d = values[entry + 3] || 0;
    const i = Math.imul(indices[entry], width);
    const j = Math.imul(indices[entry + 1], width);
    const k = Math.imul(indices[entry + 2], width);
    const l = Math.imul(indices[entry + 3], width);
    for (let output = 0; output < width; output++) {
      sums[output] +=
        a * weights[i + output] + b * weights[j + output] + c * weights[k + output] + d * weights[l + output];
    }
  }
  for (; entry < end; entry++) {
    const value = values[entry] || 0;
    const start = indices[entry] * width;
    for (let output = 0; output < width; output++) sums[output] += value * weights[start + output];
  }
}

/** Whether training has kept every parameter finite. */
export function areFinite({ weights, biases }: LinearWeights): boolean {
  for (let index = 0; index < weights.length; index++) if (!Number.isFinite(weights[index])) return false;
  return biases.every(Number.isFinite);
}

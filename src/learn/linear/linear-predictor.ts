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
  static readonly type = 'linear';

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
export function sumFeatures(
  { weights, biases }: LinearWeights,
  rows: SparseRows,
  row: number,
  sums: Float64Array,
): void {
  const { indices, values } = rows;
  const width = biases.length;
  sums.set(biases);
  for (let entry = rows.offsets[row], end = rows.offsets[row + 1]; entry < end; entry++) {
    const value = values[entry];
    if (Number.isNaN(value)) continue;
    const start = indices[entry] * width;
    for (let output = 0; output < width; output++) sums[output] += value * weights[start + output];
  }
}

/** Whether training has kept every parameter finite. */
export function areFinite({ weights, biases }: LinearWeights): boolean {
  for (let index = 0; index < weights.length; index++) if (!Number.isFinite(weights[index])) return false;
  return biases.every(Number.isFinite);
}

import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import type { LinearWeights } from './linear-predictor.js';

const SAMPLE_SIZE = 200;

/** In standard deviations of the target. Predicting the mean has a median error below 1.5. */
const HOPELESS_ERROR = 10;

/** The error for weights that ran away. */
export function diverged(): StemmaError {
  return new StemmaError(
    'TRAINING_FAILED',
    "Training diverged: the weights grew without bound. Lower the optimiser's learningRate, or scale the features.",
  );
}

/**
 * Refuses a regression whose weights ran away but stayed finite, by its errors on an even sample of the rows.
 *
 * @param targets Standardised, and row-major.
 */
export function refuseDiverged(
  { weights, biases }: LinearWeights,
  rows: SparseRows,
  targets: ArrayLike<number>,
  exampleWeights: Float64Array,
): void {
  const weighted = range(rowCount(rows)).filter((row) => exampleWeights[row] > 0);
  const step = Math.ceil(weighted.length / SAMPLE_SIZE);
  const sample = weighted.filter((_, position) => position % step === 0);
  const width = biases.length;
  for (let target = 0; target < width; target++) {
    const hopeless = sample.filter((row) => {
      let error = biases[target] - targets[row * width + target];
      for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++)
        error += rows.values[entry] * weights[rows.indices[entry] * width + target];
      return Math.abs(error) > HOPELESS_ERROR;
    });
    if (hopeless.length > sample.length / 2) throw diverged();
  }
}

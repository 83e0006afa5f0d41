import { StemmaError } from '../../errors/stemma-error.js';
import { SparseVector } from '../../math/sparse-vector.js';
import type { FeatureSpace } from '../features/feature-space.js';
import type { SparseRows } from './sparse-rows.js';

/** A copy of one row as a vector with an element per feature. A missing value stays NaN. */
export function rowVector({ offsets, indices, values }: SparseRows, row: number, size: number): SparseVector {
  const [start, end] = [offsets[row], offsets[row + 1]];
  return new SparseVector(size, indices.subarray(start, end), values.subarray(start, end));
}

/** Options of {@link featureVector}. */
export interface FeatureVectorOptions {
  /** Whether the fitted transformations are applied, as they are by default. An exported ONNX graph has its own. */
  readonly transformed?: boolean;
}

/**
 * The features of a raw input as a model or dataset sees them. Element i is the feature `features.name(i)`,
 * and a missing value is NaN.
 *
 * @example
 * featureVector(model, 'cheap flights').cosineSimilarity(featureVector(model, 'cheap hotels'));
 */
export function featureVector<Input>(
  { space }: { readonly space: FeatureSpace<Input> },
  input: NoInfer<Input>,
  { transformed = true }: FeatureVectorOptions = {},
): SparseVector {
  if (space.featurizer.task === 'tag' || space.featurizer.asynchronous) {
    throw new StemmaError(
      'UNSUPPORTED',
      'featureVector needs a synchronous featurizer that makes one row. Map the inputs with Dataset.like, and use its vector or tokenVectors.',
    );
  }
  return rowVector(transformed ? space.rows(input) : space.rawRows(input), 0, space.features.size);
}

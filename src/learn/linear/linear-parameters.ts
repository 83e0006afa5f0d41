import type { Model } from '../../core/model/model.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { DenseMatrix } from '../../math/dense-matrix.js';
import { DenseVector } from '../../math/dense-vector.js';
import { LinearPredictor } from './linear-predictor.js';

/** What a linear model has learned. */
export interface LinearParameters {
  /** A row for each of the model's `outputNames`, and a column for each of its features. */
  readonly weights: DenseMatrix;
  readonly biases: DenseVector;
}

/**
 * A copy of a linear model's weights and biases. This is not a method of the predictor, so that a bundle
 * that only predicts carries no vector library.
 *
 * @example
 * const { weights, biases } = linearParametersOf(model);
 * const margins = weights.leftMultiply(featureVector(model, 'Win a free cruise!')).add(biases);
 */
export function linearParametersOf({
  predictor,
  features,
}: Pick<Model, 'predictor' | 'features'>): LinearParameters {
  if (!(predictor instanceof LinearPredictor)) {
    throw new StemmaError(
      'UNSUPPORTED',
      `Only a linear model has a matrix of weights, and this one is ${quote(predictor.save().type)}.`,
    );
  }
  const byFeature = new DenseMatrix(
    features.size,
    predictor.biases.length,
    Float64Array.from(predictor.weights),
  );
  return { weights: byFeature.transpose(), biases: DenseVector.from(predictor.biases) };
}

import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { columnsOf } from '../columns.js';

/**
 * The features of a weighted least-squares problem, by columns. Weights are scaled to sum to 1, and each
 * value is multiplied by the square root of its row's weight, so that weighted sums are plain dot products.
 */
export interface Design {
  readonly columns: SparseRows;
  /** Per row: the square root of its weight. */
  readonly roots: Float64Array;
  /** Per feature: its weighted mean and variance. A constant has a variance of exactly 0. */
  readonly means: Float64Array;
  readonly variances: Float64Array;
  /**
   * Per feature: the mean that is still in its column. A full column is centred, which keeps the precision
   * of values such as timestamps. Centring any other would make it dense, so the solver allows for its mean.
   */
  readonly offsets: Float64Array;
}

/** A spread below this share of the mean is rounding error. */
const ROUNDING = 1e-13;

/** Lays rows out for coordinate descent. */
export function createDesign(rows: SparseRows, featureCount: number, weights: Float64Array): Design {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const design = {
    columns: columnsOf(rows, featureCount),
    roots: weights.map((weight) => Math.sqrt(weight / total)),
    means: new Float64Array(featureCount),
    variances: new Float64Array(featureCount),
    offsets: new Float64Array(featureCount),
  };
  const weighted = weights.reduce((count, weight) => count + (weight > 0 ? 1 : 0), 0);
  for (let feature = 0; feature < rowCount(design.columns); feature++)
    prepareColumn(design, feature, weighted);
  return design;
}

/** @param weighted The number of rows whose weight is above 0. */
function prepareColumn(
  { columns, roots, means, variances, offsets }: Design,
  feature: number,
  weighted: number,
): void {
  const { indices, values } = columns;
  const [start, end] = [columns.offsets[feature], columns.offsets[feature + 1]];
  let [mean, covered, present] = [0, 0, 0];
  for (let entry = start; entry < end; entry++) {
    const weight = roots[indices[entry]] * roots[indices[entry]];
    mean += weight * values[entry];
    covered += weight;
    if (weight > 0) present++;
  }
  const full = present === weighted;
  if (full) {
    // A second pass takes out the rounding of the first, so that a constant's mean is the constant.
    let drift = 0;
    for (let entry = start; entry < end; entry++)
      drift += roots[indices[entry]] * roots[indices[entry]] * (values[entry] - mean);
    mean += drift;
  }
  let variance = full ? 0 : Math.max(1 - covered, 0) * mean * mean;
  for (let entry = start; entry < end; entry++) {
    const centred = roots[indices[entry]] * (values[entry] - mean);
    variance += centred * centred;
    values[entry] = full ? centred : roots[indices[entry]] * values[entry];
  }
  means[feature] = mean;
  offsets[feature] = full ? 0 : mean;
  variances[feature] = Math.sqrt(variance) > ROUNDING * Math.abs(mean) ? variance : 0;
}

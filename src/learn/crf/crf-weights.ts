import type { SparseRows } from '../../core/data/sparse-rows.js';

/** The weights of a linear-chain CRF, without the feature-label weights that are 0. */
export interface CRFWeights {
  /** One per label. */
  readonly biases: Float64Array;
  /** The score of label j straight after label i is at `i * biases.length + j`. */
  readonly transitions: Float64Array;
  /** Feature f has the `labels` and `values` from `offsets[f]` up to `offsets[f + 1]`. */
  readonly offsets: Int32Array;
  readonly labels: Uint16Array;
  readonly values: Float32Array | Float64Array;
}

/** The most tags that a CRF can have. Its time grows with their square. */
export const MOST_TAGS = 2048;

/** The bias plus the weighted features, for each label of each of the rows from `first` up to `end`. */
export function localScores(weights: CRFWeights, rows: SparseRows, first: number, end: number): Float64Array {
  const { biases, offsets, labels, values } = weights;
  const scores = new Float64Array((end - first) * biases.length);
  for (let row = first, start = 0; row < end; row++, start += biases.length) {
    for (let label = 0; label < biases.length; label++) scores[start + label] = biases[label];
    for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) {
      const feature = rows.indices[entry];
      const value = rows.values[entry];
      if (Number.isNaN(value)) continue;
      for (let weight = offsets[feature], last = offsets[feature + 1]; weight < last; weight++) {
        scores[start + labels[weight]] += value * values[weight];
      }
    }
  }
  return scores;
}

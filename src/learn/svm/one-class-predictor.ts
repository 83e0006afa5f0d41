import type { SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import type { SavedState, StateReader } from '../../core/model/saved-state.js';
import { dotProduct, finiteTensor, SupportVectors } from './support-vectors.js';

/** Scores a row by how far its weighted similarity to the support vectors falls short of a threshold. */
export class OneClassPredictor extends RowPredictor<'anomaly'> {
  static readonly type = 'one-class';

  readonly task = 'anomaly';
  readonly outputNames = ['anomaly'];

  constructor(
    readonly vectors: SupportVectors,
    readonly coefficients: Float64Array,
    readonly threshold: number,
  ) {
    super();
  }

  static restore(state: StateReader): OneClassPredictor {
    const vectors = SupportVectors.restore(state);
    const [threshold] = finiteTensor(state, 'thresholds', 1);
    return new OneClassPredictor(vectors, finiteTensor(state, 'coefficients', vectors.count), threshold);
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    scores[0] = this.threshold - dotProduct(this.coefficients, this.vectors.similaritiesTo(rows, row));
  }

  save(): SavedState {
    const tensors = { coefficients: this.coefficients, thresholds: Float64Array.of(this.threshold) };
    return this.vectors.saveIn({ type: OneClassPredictor.type, tensors });
  }
}

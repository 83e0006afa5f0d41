import type { SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import type { SavedState, StateReader } from '../../core/model/saved-state.js';
import { dotProduct, finiteTensor, SupportVectors } from './support-vectors.js';
import { UnitColumns } from './unit-columns.js';

/** Scores a row by how far its weighted similarity to the support vectors falls short of a threshold. */
export class OneClassPredictor extends RowPredictor<'anomaly'> {
  static readonly type = 'one-class';

  readonly task = 'anomaly';
  readonly outputNames = ['anomaly'];

  constructor(
    readonly vectors: SupportVectors,
    readonly coefficients: Float64Array,
    readonly threshold: number,
    readonly columns?: UnitColumns,
  ) {
    super();
  }

  static restore(state: StateReader): OneClassPredictor {
    const vectors = SupportVectors.restore(state);
    const [threshold] = finiteTensor(state, 'thresholds', 1);
    const coefficients = finiteTensor(state, 'coefficients', vectors.count);
    return new OneClassPredictor(vectors, coefficients, threshold, UnitColumns.restore(state));
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    const { square = 0, excess = 0 } = this.columns?.weigh(rows, row) ?? {};
    const similarity = dotProduct(this.coefficients, this.vectors.similaritiesTo(rows, row, square));
    scores[0] = this.threshold - similarity + excess;
  }

  save(): SavedState {
    const tensors = {
      coefficients: this.coefficients,
      thresholds: Float64Array.of(this.threshold),
      ...this.columns?.tensors,
    };
    return this.vectors.saveIn({ type: OneClassPredictor.type, tensors });
  }
}

import * as v from 'valibot';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import { outputNamesSchema, type SavedState, type StateReader } from '../../core/model/saved-state.js';
import { exp } from '../../math/elementary.js';
import { finiteTensor, SupportVectors } from './support-vectors.js';

/** A kernel machine for each pair of labels, over shared support vectors. Decisions are on the scale of log odds. */
export interface PairwiseMachines {
  readonly vectors: SupportVectors;
  /** The label of each vector. */
  readonly labels: Int32Array;
  /** At `vector * labelCount + rival`: how much the vector speaks for its own label against that one. */
  readonly coefficients: Float64Array;
  /** At `label * labelCount + rival`, for the label against the rival. A pair's two entries are opposites. */
  readonly biases: Float64Array;
}

const fieldsSchema = v.object({ outputNames: outputNamesSchema });

/** Keeps every label's odds above 0, so that they can be scaled to sum to 1. */
const LARGEST_LOG_ODDS = 600;

/**
 * Couples the pairs' decisions f into probabilities: p(a) is in proportion to 1 / Σ exp(-f(a, b)) over all b,
 * with f(a, a) = 0 (Price et al. 1994). For two labels that is the sigmoid of the decision.
 */
export class PairwisePredictor extends RowPredictor<'classify'> {
  static readonly type = 'pairwise-svm';

  readonly task = 'classify';
  /** At `label * labelCount + rival`: what the label's own vectors say for it. */
  readonly #support: Float64Array;

  constructor(
    readonly outputNames: readonly string[],
    readonly machines: PairwiseMachines,
  ) {
    super();
    this.#support = new Float64Array(machines.biases.length);
  }

  static restore(state: StateReader): PairwisePredictor {
    const { outputNames } = state.fields(fieldsSchema);
    const width = outputNames.length;
    const vectors = SupportVectors.restore(state);
    const labels = state.tensor('labels', Int32Array, vectors.count);
    if (labels.some((label) => label < 0 || label >= width))
      state.fail('a support vector has an unknown label');
    const coefficients = finiteTensor(state, 'coefficients', vectors.count * width);
    return new PairwisePredictor(outputNames, {
      vectors,
      labels,
      coefficients,
      biases: finiteTensor(state, 'biases', width * width),
    });
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    const { vectors, labels, coefficients, biases } = this.machines;
    const [similarities, support, width] = [
      vectors.similaritiesTo(rows, row),
      this.#support.fill(0),
      scores.length,
    ];
    for (let vector = 0; vector < labels.length; vector++) {
      for (let rival = 0; rival < width; rival++)
        support[labels[vector] * width + rival] +=
          similarities[vector] * coefficients[vector * width + rival];
    }
    let total = 0;
    for (let label = 0; label < width; label++) {
      let against = 0;
      for (let rival = 0; rival < width; rival++) {
        const decision =
          support[label * width + rival] - support[rival * width + label] + biases[label * width + rival];
        against += exp(Math.min(-decision, LARGEST_LOG_ODDS));
      }
      scores[label] = 1 / against;
      total += scores[label];
    }
    for (let label = 0; label < width; label++) scores[label] /= total;
  }

  save(): SavedState {
    const { vectors, ...tensors } = this.machines;
    return vectors.saveIn({
      type: PairwisePredictor.type,
      fields: { outputNames: this.outputNames },
      tensors,
    });
  }
}

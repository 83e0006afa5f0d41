import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import { type SparseRows, selectRows } from '../../core/data/sparse-rows.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { formatCount } from '../../core/text-table.js';
import { Random, range } from '../../math/random.js';
import { expectedRows } from '../expected-rows.js';
import { refuseHugeFeatures } from '../magnitudes.js';
import { findUnitColumns } from './find-unit-columns.js';
import { KernelMatrix } from './kernel-matrix.js';
import { kernelFor, kernelOptions, NOT_CONVERGED } from './kernel-options.js';
import { OneClassPredictor } from './one-class-predictor.js';
import { type DualProblem, Smo } from './smo.js';
import { SupportVectors } from './support-vectors.js';

const options = {
  anomalyShare: option.number({
    optional: true,
    min: 0,
    below: 1,
    help: 'About what share of data like the training data to flag. By default 0.05, unless nu is given.',
  }),
  nu: option.number({
    optional: true,
    min: 1e-6,
    max: 1,
    help: 'The least share of examples that become support vectors, by default 0.5. On its own it is also the most to flag.',
  }),
  maxExamples: option.integer({
    optional: true,
    min: 1,
    help: 'Learns from a random sample of larger data, as time grows with the square of its size.',
  }),
  ...kernelOptions,
  seed: seedOption(),
};

/** The solver's kernel values are float32, so its sums differ from the predictor's by less than this share. */
const ROUNDING = 1e-6;

/** With a small nu the boundary bends out to take in stray training examples. A large one keeps it smooth. */
const DEFAULT_NU = 0.5;
const DEFAULT_SHARE = 0.05;

/**
 * Learns a boundary around the training data, and calls what falls outside it an anomaly (Schölkopf et al. 2001).
 *
 * @example
 * const model = await new OneClassSVMTrainer({ anomalyShare: 0.01 }).train(readings);
 * const { anomaly, score } = model.predict({ temperature: 96, pressure: 1.2 });
 */
export class OneClassSVMTrainer extends Trainer<'anomaly', typeof options> {
  static readonly definition = builtIn({
    type: 'one-class-svm',
    help: 'Draws a boundary around normal data.',
    options,
  });

  readonly tasks = ['anomaly'] as const;

  async fit(data: Dataset<unknown, 'anomaly'>, run: Run): Promise<Predictor<'anomaly'>> {
    refuseHugeFeatures(data);
    const { examples, features } = data;
    const { nu, tolerance, maxIterations, cacheMegabytes } = this.options;
    const { anomalyShare = nu === undefined ? DEFAULT_SHARE : undefined } = this.options;
    const chosen = this.#sample(expectedRows(examples, run), run);
    const rows = selectRows(examples.rows, chosen);
    const weights = Float64Array.from(chosen, (row) => examples.weights[row]);
    const mass = (nu ?? DEFAULT_NU) * sumOf(weights);
    const kernel = kernelFor(this.options, rows, features.size);
    const matrix = await KernelMatrix.create({ kernel, rows, featureCount: features.size, cacheMegabytes });

    const smo = new Smo(matrix, oneClassProblem(weights, mass));
    // Decision values shrink with the sum of the coefficients, and so must the tolerance.
    const converged = await smo.solve({ tolerance: tolerance * Math.min(mass, 1), maxIterations }, run);
    if (!converged) run.warn(NOT_CONVERGED);
    run.progress('training', 1, 1);

    const threshold =
      anomalyShare === undefined
        ? boundary(smo, weights)
        : quantile(leaveOneOut(smo, matrix), weights, anomalyShare);
    const kept = range(chosen.length).filter((row) => smo.coefficients[row] > 0);
    const support = {
      rows: selectRows(rows, kept),
      coefficients: Float64Array.from(kept, (row) => smo.coefficients[row]),
    };
    const machine = kernel.kernel === 'linear' ? summed(support, features.size) : support;
    // Twice the depth of the most typical row, so that a cell that is mostly unseen flags even that one.
    const penalty = 2 * smo.gradient.reduce((most, slope) => Math.max(most, -slope - threshold), 0);
    return new OneClassPredictor(
      new SupportVectors(kernel, machine.rows, features.size),
      machine.coefficients,
      threshold - ROUNDING * Math.abs(threshold),
      anomalyShare === undefined ? undefined : findUnitColumns(rows, data.space, { anomalyShare, penalty }),
    );
  }

  #sample(rows: Int32Array, run: Run): Int32Array {
    const { maxExamples = rows.length, seed } = this.options;
    if (rows.length <= maxExamples) return rows;
    run.note(
      `The SVM learns from ${formatCount(maxExamples)} of the ${formatCount(rows.length)} examples (maxExamples).`,
    );
    return new Random(seed).shuffle(rows).subarray(0, maxExamples).sort();
  }
}

interface Support {
  readonly rows: SparseRows;
  readonly coefficients: Float64Array;
}

/** Under a linear kernel, the support vectors' weighted sum does the work of them all. */
function summed({ rows, coefficients }: Support, featureCount: number): Support {
  const values = new Float64Array(featureCount);
  for (const [row, coefficient] of coefficients.entries()) {
    for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++)
      values[rows.indices[entry]] += coefficient * rows.values[entry];
  }
  const indices = range(featureCount).filter((id) => values[id] !== 0);
  return {
    rows: {
      offsets: Int32Array.of(0, indices.length),
      indices,
      values: values.filter((value) => value !== 0),
    },
    coefficients: Float64Array.of(1),
  };
}

/** The coefficients lie between 0 and the rows' weights, and sum to `mass`. The first rows start with all of it. */
function oneClassProblem(weights: Float64Array, mass: number): DualProblem {
  const zeros = new Float64Array(weights.length);
  let left = mass;
  const start = weights.map((weight) => {
    const taken = Math.min(weight, left);
    left -= taken;
    return taken;
  });
  return { targets: zeros, lower: zeros, upper: weights, start };
}

/**
 * The least similarity of any row that belongs inside. The usual choice, the mean over the rows on the
 * boundary, is within the tolerance of this, but would flag about half of those rows by rounding alone.
 */
function boundary(smo: Smo, weights: Float64Array): number {
  const inside = smo.gradient.filter((_, row) => smo.coefficients[row] < weights[row]);
  return inside.length > 0 ? -inside.reduce((most, slope) => Math.max(most, slope)) : -smo.bias();
}

/** Each row's similarity to the others alone, as a new row would have. Their coefficients make up for its own. */
function leaveOneOut({ gradient, coefficients }: Smo, { diagonal }: KernelMatrix): Float64Array {
  const mass = sumOf(coefficients);
  return gradient.map((slope, row) => {
    const rest = 1 - coefficients[row] / mass;
    return rest > ROUNDING ? (-slope - coefficients[row] * diagonal[row]) / rest : -slope;
  });
}

/** The largest of the values that has at most `share` of the weight below it. */
function quantile(values: Float64Array, weights: Float64Array, share: number): number {
  let allowed = share * sumOf(weights);
  const order = range(values.length).sort((a, b) => values[a] - values[b] || a - b);
  for (const row of order) {
    allowed -= weights[row];
    if (allowed < 0) return values[row];
  }
  return values[order[order.length - 1]];
}

function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

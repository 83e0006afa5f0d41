import { type Options, option } from '../../core/components/option.js';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { KERNELS, type KernelFunction, MOST_DEGREE } from './kernel-function.js';

/** The options that both kernel machines have. */
export const kernelOptions = {
  kernel: option.choice(KERNELS, {
    default: 'rbf',
    help: 'exp(-gamma ‖x - y‖²), x·y, (gamma x·y + offset)^degree, or tanh(gamma x·y + offset).',
  }),
  gamma: option.number({
    optional: true,
    above: 0,
    help: 'Raise it for a tighter boundary. By default 1 / (the number of features × the variance of all values).',
  }),
  degree: option.integer({
    default: 3,
    min: 1,
    max: MOST_DEGREE,
    help: 'The degree of a polynomial kernel.',
  }),
  offset: option.number({ default: 0, help: 'The constant in a polynomial or sigmoid kernel.' }),
  tolerance: option.number({
    default: 1e-3,
    above: 0,
    help: "Stops when no example's decision value is further than this from optimal.",
  }),
  maxIterations: option.integer({
    optional: true,
    min: 1,
    help: 'The most steps of the solver. By default 200 for each example, and at least 200,000.',
  }),
  cacheMegabytes: option.integer({
    default: 200,
    min: 1,
    max: 1 << 20,
    help: 'Memory for kernel values, on each thread. More is faster on large data.',
  }),
};

/** The kernel that the options ask for on some rows. */
export function kernelFor(
  options: Options<typeof kernelOptions>,
  rows: SparseRows,
  featureCount: number,
): KernelFunction {
  const { kernel, degree, offset, gamma = defaultGamma(rows, featureCount) } = options;
  return { kernel, gamma, degree, offset };
}

function defaultGamma(rows: SparseRows, featureCount: number): number {
  const { values } = rows;
  const cells = rowCount(rows) * featureCount;
  const mean = values.reduce((sum, value) => sum + value, 0) / cells;
  const zeros = cells - values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) * (value - mean), zeros * mean * mean);
  const gamma = rowCount(rows) / squares;
  // If all values are equal, what is left of their variance is rounding.
  return Number.isFinite(gamma) && squares > 1e-24 * cells * mean * mean ? gamma : 1;
}

/** The warning for a solver that ran out of steps. */
export const NOT_CONVERGED =
  'The SVM had not converged. Scale the features, or raise tolerance or maxIterations.';

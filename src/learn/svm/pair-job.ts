import type { Job } from '../../compute/job.js';
import type { Run } from '../../compute/run.js';
import { selectRows } from '../../core/data/sparse-rows.js';
import { range } from '../../math/random.js';
import { KernelMatrix, type MatrixSetup } from './kernel-matrix.js';
import { Smo, type SmoLimits } from './smo.js';

/** What the machines of one classifier share. */
export interface PairSetup extends MatrixSetup, SmoLimits {
  readonly labels: Int32Array;
  /** Per row: the cost of a violation of its margin. Rows with none take no part. */
  readonly costs: Float64Array;
  /** Per row: the calibration fold that holds it out, or -1. */
  readonly folds: Int32Array;
}

/** One label against a rival. */
export interface Pair {
  readonly label: number;
  readonly rival: number;
}

/** A machine whose decision is above 0 for the label. */
export interface PairMachine extends Pair {
  /** The rows that are support vectors, and their signed coefficients. */
  readonly vectors: Int32Array;
  readonly coefficients: Float64Array;
  readonly bias: number;
  /** Decisions on rows by machines that did not learn from them. */
  readonly heldOut: readonly { readonly row: number; readonly decision: number }[];
  readonly converged: boolean;
}

/** Calibration needs only rough decisions. */
const FOLD_TOLERANCE = 0.05;

/** Trains the machine of each pair of labels. */
export const pairJob: Job<PairSetup, Pair, PairMachine> = {
  name: 'kernel-svm',
  start: (setup, run) => (pair) => solve(setup, pair, run),
};

/**
 * The folds and the final machine share one kernel matrix. A fold holds rows out by giving them a cost of 0,
 * and their decisions can then be read off the gradient. The final machine starts from the last fold's.
 */
async function solve(setup: PairSetup, pair: Pair, run: Run): Promise<PairMachine> {
  const { labels, costs, folds } = setup;
  const rows = range(labels.length).filter(
    (row) => costs[row] > 0 && (labels[row] === pair.label || labels[row] === pair.rival),
  );
  const matrix = await KernelMatrix.create({ ...setup, rows: selectRows(setup.rows, rows) });
  const targets = Float64Array.from(rows, (row) => (labels[row] === pair.label ? 1 : -1));
  const solverWithout = (fold: number | undefined, start: Float64Array): Smo => {
    const bounds = targets.map((sign, own) => (folds[rows[own]] === fold ? 0 : sign * costs[rows[own]]));
    const [lower, upper] = [
      bounds.map((bound) => Math.min(bound, 0)),
      bounds.map((bound) => Math.max(bound, 0)),
    ];
    return new Smo(matrix, { targets, lower, upper, start });
  };

  const zeros = new Float64Array(rows.length);
  const heldOut: { row: number; decision: number }[] = [];
  let start: Float64Array = zeros;
  for (const fold of new Set(rows.map((row) => folds[row]).filter((fold) => fold >= 0))) {
    const smo = solverWithout(fold, zeros);
    await smo.solve({ ...setup, tolerance: Math.max(setup.tolerance, FOLD_TOLERANCE) }, run);
    const bias = smo.bias();
    rows.forEach((row, own) => {
      if (folds[row] === fold) heldOut.push({ row, decision: targets[own] - smo.gradient[own] + bias });
    });
    start = smo.coefficients;
  }

  const smo = solverWithout(undefined, start);
  const converged = await smo.solve(setup, run);
  const vectors = rows.filter((_, own) => smo.coefficients[own] !== 0);
  const coefficients = smo.coefficients.filter((coefficient) => coefficient !== 0);
  return { ...pair, vectors, coefficients, bias: smo.bias(), heldOut, converged };
}

import type { Job } from '../../compute/job.js';
import type { Run } from '../../compute/run.js';
import { type SparseRows, selectRows } from '../../core/data/sparse-rows.js';
import { range } from '../../math/random.js';
import type { KernelFunction } from './kernel-function.js';
import { KernelMatrix } from './kernel-matrix.js';
import { Smo, type SmoLimits } from './smo.js';
import { dotProduct, SupportVectors } from './support-vectors.js';

/** What the machines of one classifier share. */
export interface PairSetup extends SmoLimits {
  readonly rows: SparseRows;
  readonly featureCount: number;
  readonly labels: Int32Array;
  /** Per row: the cost of a violation of its margin. */
  readonly costs: Float64Array;
  readonly kernel: KernelFunction;
  readonly cacheMegabytes: number;
}

/** One label against a rival. */
export interface PairProblem {
  readonly label: number;
  readonly rival: number;
  /** Rows of both labels. */
  readonly training: Int32Array;
  /** Rows to decide on, if this machine is only for calibration. */
  readonly heldOut?: Int32Array;
}

/** A machine whose decision is above 0 for the label. */
export interface PairSolution {
  /** The rows that are support vectors, and their signed coefficients. */
  readonly vectors: Int32Array;
  readonly coefficients: Float64Array;
  readonly bias: number;
  readonly heldOutDecisions: Float64Array;
  readonly converged: boolean;
}

/** Calibration needs only rough decisions. */
const FOLD_TOLERANCE = 0.05;

/** Solves two-label problems, for the final model and for the folds that calibrate it. */
export const pairJob: Job<PairSetup, PairProblem, PairSolution> = {
  name: 'kernel-svm',
  start: (setup, run) => (problem) => solve(setup, problem, run),
};

async function solve(
  setup: PairSetup,
  { label, training, heldOut }: PairProblem,
  run: Run,
): Promise<PairSolution> {
  const { rows, featureCount, kernel, labels, costs, maxIterations } = setup;
  const matrix = new KernelMatrix(kernel, selectRows(rows, training), featureCount, setup.cacheMegabytes);
  const targets = Float64Array.from(training, (row) => (labels[row] === label ? 1 : -1));
  const smo = new Smo(matrix, {
    targets,
    lower: targets.map((sign, own) => Math.min(sign * costs[training[own]], 0)),
    upper: targets.map((sign, own) => Math.max(sign * costs[training[own]], 0)),
    start: new Float64Array(training.length),
  });
  const tolerance = Math.max(setup.tolerance, heldOut ? FOLD_TOLERANCE : 0);
  const converged = await smo.solve({ tolerance, maxIterations }, run);
  const kept = range(training.length).filter((own) => smo.coefficients[own] !== 0);
  const machine = {
    vectors: kept.map((own) => training[own]),
    coefficients: Float64Array.from(kept, (own) => smo.coefficients[own]),
    bias: smo.bias(),
  };
  const heldOutDecisions = heldOut ? await decide(setup, machine, heldOut, run) : new Float64Array(0);
  return { ...machine, heldOutDecisions, converged };
}

async function decide(
  { rows, featureCount, kernel }: PairSetup,
  machine: Pick<PairSolution, 'vectors' | 'coefficients' | 'bias'>,
  heldOut: Int32Array,
  run: Run,
): Promise<Float64Array> {
  const vectors = new SupportVectors(kernel, selectRows(rows, machine.vectors), featureCount);
  const decisions = new Float64Array(heldOut.length);
  for (const [position, row] of heldOut.entries()) {
    decisions[position] = machine.bias + dotProduct(machine.coefficients, vectors.similaritiesTo(rows, row));
    await run.pause();
  }
  return decisions;
}

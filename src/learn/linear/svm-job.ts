import { linearSvmKernel } from '../../compute/generated/linear-svm.js';
import type { Job } from '../../compute/job.js';
import { claimPages, createWorkspace, padded } from '../../compute/kernel.js';
import { entryCapacity, RowFeeder, SLICE_ROWS } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { Random } from '../../math/random.js';

/** One-against-rest problems over the same rows. */
export interface SvmSetup {
  /** The rows without the features that only one of them has. */
  readonly rows: SparseRows;
  readonly featureCount: number;
  /** Per row: its squared length, and the part of that from the features that were left out. */
  readonly squaredLengths: Float64Array;
  readonly ownSquares: Float64Array;
  readonly labels: Int32Array;
  /** Per row: the cost of a violation of its margin. */
  readonly costs: Float64Array;
  readonly maxEpochs: number;
  readonly seed: number;
}

/** The problems of the classes from `firstClass` on, learned from some of the rows. */
export interface SvmProblem {
  readonly firstClass: number;
  readonly classCount: number;
  readonly training: Int32Array;
  readonly tolerance: number;
  /** If given, the solution has only the scores of these rows. */
  readonly heldOut?: Int32Array;
}

/** Each array has `padded(classCount)` values for every feature or row. */
export interface SvmSolution {
  readonly weights: Float32Array;
  readonly biases: Float32Array;
  readonly duals: Float32Array;
  readonly heldOutScores: Float32Array;
  readonly converged: boolean;
}

const SLOT_WORDS = 8;

/** Solves groups of one-against-rest problems, for the final model and for the folds that calibrate it. */
export const svmJob: Job<SvmSetup, SvmProblem, SvmSolution> = {
  name: 'linear-svm',
  start: (setup, run) => (problem) => solve(setup, problem, run),
  transfer: ({ weights, duals }) => [weights.buffer, duals.buffer] as ArrayBuffer[],
};

async function solve(setup: SvmSetup, problem: SvmProblem, run: Run): Promise<SvmSolution> {
  const { rows, labels, costs, squaredLengths, ownSquares } = setup;
  const { firstClass, classCount, heldOut } = problem;
  const width = padded(classCount);
  const { kernel, arrays } = await createWorkspace(linearSvmKernel, {
    weights: [Float32Array, setup.featureCount * width],
    biases: [Float32Array, width],
    duals: [Float32Array, rowCount(rows) * width],
    scores: [Float32Array, (heldOut ? SLICE_ROWS : 1) * width],
    slots: [Uint32Array, SLICE_ROWS * SLOT_WORDS],
    entries: [Int32Array, 2 * entryCapacity(rows)],
  });
  const { weights, biases, duals, scores, slots } = arrays;
  claimPages(weights);
  claimPages(duals);
  const floats = new Float32Array(slots.buffer, slots.byteOffset, slots.length);
  const feeder = new RowFeeder(rows, arrays.entries);
  const model = [classCount, weights.byteOffset, biases.byteOffset, scores.byteOffset] as const;

  const describe = (row: number, slot: number): void => {
    const word = slot * SLOT_WORDS;
    slots[word + 2] = duals.byteOffset + 4 * width * row;
    slots[word + 3] = labels[row] - firstClass;
    floats[word + 4] = 0.5 / costs[row];
    floats[word + 5] = squaredLengths[row];
    floats[word + 6] = ownSquares[row];
  };

  const order = problem.training.slice();
  const random = new Random(setup.seed);
  let converged = false;
  for (let epoch = 1; epoch <= setup.maxEpochs && !converged; epoch++) {
    let violation = 0;
    for (const slice of feeder.feed(random.shuffle(order), slots, SLOT_WORDS)) {
      slice.forEach(describe);
      violation = Math.max(violation, kernel.sweep(slots.byteOffset, slice.length, ...model));
      await run.pause();
    }
    converged = violation <= problem.tolerance;
    if (!heldOut) run.progress('training', epoch);
  }

  const none = (): Float32Array => new Float32Array(0);
  if (!heldOut)
    return {
      weights: weights.slice(),
      biases: biases.slice(),
      duals: duals.slice(),
      heldOutScores: none(),
      converged,
    };
  const heldOutScores = new Float32Array(heldOut.length * width);
  let scored = 0;
  for (const slice of feeder.feed(heldOut, slots, SLOT_WORDS)) {
    kernel.score(slots.byteOffset, slice.length, ...model);
    heldOutScores.set(scores.subarray(0, slice.length * width), scored * width);
    scored += slice.length;
  }
  return { weights: none(), biases: biases.slice(), duals: none(), heldOutScores, converged };
}

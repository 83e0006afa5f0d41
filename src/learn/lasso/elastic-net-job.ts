import type { Job } from '../../compute/job.js';
import type { Run } from '../../compute/run.js';
import { CoordinateDescent, type Limits, type Penalty } from './coordinate-descent.js';
import type { Design } from './design.js';

/** What the targets of one model share. */
export interface ElasticNetSetup extends Limits {
  readonly design: Design;
  readonly penalty: number | undefined;
  readonly l1Ratio: number;
  readonly maxFeatures: number | undefined;
}

/** One target, standardised, with the deviation that it was divided by. */
export interface ElasticNetProblem {
  readonly targets: Float64Array;
  readonly deviation: number;
}

/** The line that fits a standardised target. */
export interface ElasticNetSolution {
  readonly weights: Float64Array;
  readonly bias: number;
  readonly converged: boolean;
}

/** The default penalty, as a share of the one at which the lasso has no weights. */
const DEFAULT_SHARE = 0.01;

/** Each solve along the path has this share of the last one's l1. */
const PATH_STEP = 0.7;

/** The path ends here, as a share of its start, even if the penalty is smaller still. */
const PATH_END = 1e-4;

/** Solves along the path are only starting points, so this is tolerance enough. */
const PATH_TOLERANCE = 1e-3;

/** Fits each target on its own. */
export const elasticNetJob: Job<ElasticNetSetup, ElasticNetProblem, ElasticNetSolution> = {
  name: 'elastic-net',
  start: (setup, run) => (problem) => solve(setup, problem, run),
};

async function solve(
  setup: ElasticNetSetup,
  problem: ElasticNetProblem,
  run: Run,
): Promise<ElasticNetSolution> {
  const { design, penalty, l1Ratio, maxFeatures = Number.POSITIVE_INFINITY } = setup;
  const descent = new CoordinateDescent(design, problem.targets);
  const start = descent.largestCovariance();
  // Dividing the target by d divides the weights by d, the squared error and ‖β‖² by d², and ‖β‖₁ by d only.
  const goal: Penalty =
    penalty === undefined
      ? { l1: DEFAULT_SHARE * start * l1Ratio, l2: DEFAULT_SHARE * start * (1 - l1Ratio) }
      : { l1: (penalty * l1Ratio) / problem.deviation, l2: penalty * (1 - l1Ratio) };

  // Easing the penalty off keeps few features active, which is faster than starting at the goal.
  const rough = { ...setup, tolerance: Math.max(setup.tolerance, PATH_TOLERANCE) };
  const end = Math.max(goal.l1, PATH_END * start);
  for (let l1 = PATH_STEP * start; l1 > end && descent.active.length < maxFeatures; l1 *= PATH_STEP) {
    await descent.solve({ ...goal, l1 }, rough, run);
  }
  if (setup.maxFeatures !== undefined) {
    if (descent.active.length < maxFeatures) await descent.solve(goal, setup, run);
    descent.keepStrongest(maxFeatures);
  }
  const converged = await descent.solve(goal, setup, run);
  return { weights: descent.weights, bias: descent.bias, converged };
}

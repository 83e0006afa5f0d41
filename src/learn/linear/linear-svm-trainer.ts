import { padded } from '../../compute/kernel.js';
import { mapJob } from '../../compute/parallel.js';
import type { Run } from '../../compute/run.js';
import { PooledWorker } from '../../compute/worker-pool.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { Examples } from '../../core/data/examples.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import { UnitLengthTransformer } from '../../transform/count-transformers.js';
import { calibrationFolds, fitSharpness, type HeldOutScores, stretchesOf } from '../calibration.js';
import { classWeightOptions, weighClasses } from '../class-weights.js';
import { LinearPredictor, type LinearWeights } from './linear-predictor.js';
import { findSharedFeatures } from './shared-features.js';
import { type SvmProblem, type SvmSolution, svmJob } from './svm-job.js';

const options = {
  cost: option.number({
    default: 1,
    min: 1e-12,
    max: 1e12,
    help: 'The cost of a margin violation. Lower it if the model overfits.',
  }),
  tolerance: option.number({
    default: 0.25,
    above: 0,
    help: "Stops when no example's margin is further than this from optimal.",
  }),
  maxEpochs: option.integer({ default: 200, min: 1, help: 'The most passes over the data.' }),
  ...classWeightOptions,
  seed: seedOption(),
};

/** Classes that are solved together. The groups are fixed, so the result does not depend on threads. */
const GROUP_SIZE = 24;

/** Calibration needs only rough scores. */
const FOLD_TOLERANCE = 0.5;

/** Entries times classes above which workers pay for their start. */
const LONG_JOB = 5e6;

interface Solved {
  readonly problem: SvmProblem;
  readonly solution: SvmSolution;
}

/**
 * A linear support vector machine with squared hinge loss, one class against the rest, by dual coordinate
 * descent (Hsieh et al. 2008). Its probabilities are calibrated on held-out folds. It is the default for text.
 */
export class LinearSVMTrainer extends Trainer<'classify', typeof options> {
  static readonly definition = builtIn({
    type: 'linear-svm',
    help: 'A linear SVM with calibrated probabilities.',
    options,
  });

  readonly tasks = ['classify'] as const;

  async fit(
    { examples, features, outputNames, space }: Dataset<unknown, 'classify'>,
    run: Run,
  ): Promise<Predictor<'classify'>> {
    const { cost, tolerance, maxEpochs, seed } = this.options;
    const long = examples.rows.indices.length * outputNames.length > LONG_JOB;
    if (long && run.threads > 1) PooledWorker.prepare(1);
    const weights = weighClasses(examples, this.options);
    const labels = examples.outputs.ids;
    const { ids, ...shared } = findSharedFeatures(examples.rows, features.size);
    if (!shared.squaredLengths.every((length) => length < 1e30)) {
      throw new StemmaError(
        'TRAINING_FAILED',
        'Feature values of 1e15 or more are too large for the SVM. Scale the features.',
      );
    }

    const groups = classGroups(outputNames.length);
    const all = { training: range(labels.length).filter((row) => weights[row] > 0), tolerance };
    const folds = calibrationFolds(labels, weights, seed).map((fold) => ({
      ...fold,
      tolerance: Math.max(tolerance, FOLD_TOLERANCE),
    }));
    const problems = [all, ...folds].flatMap((part) =>
      groups.map((group): SvmProblem => ({ ...part, ...group })),
    );
    const setup = { ...shared, labels, costs: weights.map((weight) => cost * weight), maxEpochs, seed };
    const solutions = await mapJob(svmJob, setup, problems, run, { long });

    const solved = problems.map((problem, position) => ({ problem, solution: solutions[position] }));
    const final = solved.slice(0, groups.length);
    if (!final.every(({ solution }) => solution.converged)) {
      run.warn(
        `The SVM had not converged after ${maxEpochs} passes. Scale the features, lower cost or raise maxEpochs.`,
      );
    }
    const last = space.transformers.at(-1);
    const unitLength = last instanceof UnitLengthTransformer && !last.scope;
    const stretches = unitLength
      ? folds.flatMap((fold) => [...stretchesOf(examples.rows, features.size, fold)])
      : [];
    const sharpness = fitSharpness(heldOutScores(solved.slice(groups.length), examples, weights, stretches));
    return new LinearPredictor('classify', outputNames, assemble(final, examples, ids, sharpness));
  }
}

/** Two classes need one problem only, as the scores of the second are those of the first with the sign turned. */
function classGroups(classes: number): { firstClass: number; classCount: number }[] {
  if (classes === 2) return [{ firstClass: 0, classCount: 1 }];
  return Array.from({ length: Math.ceil(classes / GROUP_SIZE) }, (_, group) => ({
    firstClass: group * GROUP_SIZE,
    classCount: Math.min(GROUP_SIZE, classes - group * GROUP_SIZE),
  }));
}

/** Fills in the second of two columns from the first. */
function mirrorIfBinary(values: Float32Array | Float64Array, classes: number): void {
  for (let index = 0; classes === 2 && index < values.length; index += 2) values[index + 1] = -values[index];
}

function heldOutScores(
  folds: readonly Solved[],
  { outputs }: Examples<'classify'>,
  weights: Float64Array,
  stretches: readonly number[],
): HeldOutScores {
  const classes = outputs.names.length;
  const rows = folds.flatMap(({ problem }) =>
    problem.firstClass === 0 ? Array.from(problem.heldOut ?? []) : [],
  );
  const positions = new Map(rows.map((row, position) => [row, position]));
  const scores = new Float64Array(rows.length * classes);
  for (const { problem, solution } of folds) {
    problem.heldOut?.forEach((row, next) => {
      const start = next * padded(problem.classCount);
      const position = positions.get(row) as number;
      const stretch = stretches[position] ?? 1;
      for (let own = 0; own < problem.classCount; own++) {
        const bias = solution.biases[own];
        scores[position * classes + problem.firstClass + own] =
          bias + stretch * (solution.heldOutScores[start + own] - bias);
      }
    });
  }
  mirrorIfBinary(scores, classes);
  return { scores, labels: rows.map((row) => outputs.ids[row]), weights: rows.map((row) => weights[row]) };
}

/** Joins the groups' weights, times `sharpness`. A feature that one row has alone gets α y x from that row. */
function assemble(
  groups: readonly Solved[],
  { rows, outputs }: Examples<'classify'>,
  sharedIds: Int32Array,
  sharpness: number,
): LinearWeights {
  const classes = outputs.names.length;
  const weights = new Float32Array(sharedIds.length * classes);
  const biases = new Float64Array(classes);
  for (const { problem, solution } of groups) {
    const { firstClass, classCount } = problem;
    const width = padded(classCount);
    const copy = (feature: number, source: Float32Array, start: number, factor: number): void => {
      const target = feature * classes + firstClass;
      for (let own = 0; own < classCount; own++) weights[target + own] = factor * source[start + own];
    };
    for (let feature = 0; feature < sharedIds.length; feature++) {
      if (sharedIds[feature] >= 0) copy(feature, solution.weights, sharedIds[feature] * width, sharpness);
    }
    outputs.ids.forEach((label, row) => {
      for (let entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) {
        const feature = rows.indices[entry];
        if (sharedIds[feature] >= 0) continue;
        copy(feature, solution.duals, row * width, -sharpness * rows.values[entry]);
        if (label >= firstClass && label < firstClass + classCount) weights[feature * classes + label] *= -1;
      }
    });
    for (let own = 0; own < classCount; own++) biases[firstClass + own] = sharpness * solution.biases[own];
  }
  mirrorIfBinary(weights, classes);
  mirrorIfBinary(biases, classes);
  return { weights, biases };
}

import { runJob } from '../../compute/parallel.js';
import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import { selectRows } from '../../core/data/sparse-rows.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import { calibrationFolds, type Fold, fitSharpness } from '../calibration.js';
import { classWeightOptions, weighClasses } from '../class-weights.js';
import { refuseHugeFeatures } from '../magnitudes.js';
import { kernelFor, kernelOptions, NOT_CONVERGED } from './kernel-options.js';
import { type PairProblem, type PairSetup, type PairSolution, pairJob } from './pair-job.js';
import { type PairwiseMachines, PairwisePredictor } from './pairwise-predictor.js';
import { SupportVectors } from './support-vectors.js';

const options = {
  cost: option.number({
    default: 1,
    min: 1e-12,
    max: 1e12,
    help: 'The cost of a margin violation. Lower it if the model overfits.',
  }),
  ...kernelOptions,
  ...classWeightOptions,
  seed: seedOption(),
};

/** There is a machine for every pair of labels. */
const MOST_LABELS = 300;

/** The log odds against a label that has no examples to learn from. */
const ABSENT_LOG_ODDS = 100;

interface Solved {
  readonly problem: PairProblem;
  readonly solution: PairSolution;
}

/**
 * A support vector classifier with a kernel (Cortes and Vapnik 1995), one label against another. Its
 * probabilities are calibrated on held-out folds. Time grows with the square of the number of examples.
 *
 * @example
 * const model = await new KernelSVMTrainer({ kernel: 'rbf', cost: 10 }).train(data);
 */
export class KernelSVMTrainer extends Trainer<'classify', typeof options> {
  static readonly definition = builtIn({
    type: 'kernel-svm',
    help: 'An SVM with curved boundaries, for up to tens of thousands of examples.',
    options,
  });

  readonly tasks = ['classify'] as const;

  async fit(data: Dataset<unknown, 'classify'>, run: Run): Promise<Predictor<'classify'>> {
    const { examples, features, outputNames } = data;
    const width = outputNames.length;
    if (width > MOST_LABELS) {
      throw new StemmaError(
        'LIMIT',
        `"kernel-svm" takes ${MOST_LABELS} labels, and the data has ${width}. Use "linear-svm".`,
      );
    }
    refuseHugeFeatures(data);
    const { cost, tolerance, maxIterations, cacheMegabytes, seed } = this.options;
    const { rows, outputs } = examples;
    const costs = weighClasses(examples, this.options).map((weight) => cost * weight);
    const training = range(data.size).filter((row) => costs[row] > 0);
    const kernel = kernelFor(
      this.options,
      training.length < data.size ? selectRows(rows, training) : rows,
      features.size,
    );
    const limits = { tolerance, maxIterations, cacheMegabytes };
    const setup = { rows, featureCount: features.size, labels: outputs.ids, costs, kernel, ...limits };
    const parts = [{ training }, ...calibrationFolds(outputs.ids, costs, seed)];
    const problems = parts.flatMap((part) => pairsOf(part, outputs.ids, width));

    const solved: Solved[] = [];
    for await (const solution of runJob(pairJob, setup, problems, run.quiet())) {
      solved.push({ problem: problems[solved.length], solution });
      run.progress('training', solved.length, problems.length);
    }
    const final = solved.filter(({ problem }) => !problem.heldOut);
    if (!final.every(({ solution }) => solution.converged)) run.warn(NOT_CONVERGED);
    return new PairwisePredictor(outputNames, assemble(final, setup, width, sharpnessOf(solved, setup)));
  }
}

/** A problem for each pair of labels that both have training rows. */
function pairsOf(
  part: Pick<Fold, 'training'> & Partial<Fold>,
  labels: Int32Array,
  width: number,
): PairProblem[] {
  const byLabel = (rows: Int32Array): Int32Array[] =>
    Array.from(range(width), (label) => rows.filter((row) => labels[row] === label));
  const [training, heldOut] = [byLabel(part.training), part.heldOut && byLabel(part.heldOut)];
  const present = Array.from(range(width)).filter((label) => training[label].length > 0);
  return present.flatMap((label, position) =>
    present.slice(position + 1).map((rival) => {
      const both = (rows: Int32Array[]): Int32Array => Int32Array.from([...rows[label], ...rows[rival]]);
      return { label, rival, training: both(training), heldOut: heldOut && both(heldOut) };
    }),
  );
}

/** The one factor that best turns the held-out decisions of all pairs into log odds. */
function sharpnessOf(solved: readonly Solved[], { labels, costs }: PairSetup): number {
  const heldOut = { scores: [] as number[], labels: [] as number[], weights: [] as number[] };
  for (const { problem, solution } of solved) {
    problem.heldOut?.forEach((row, position) => {
      heldOut.scores.push(solution.heldOutDecisions[position], 0);
      heldOut.labels.push(labels[row] === problem.label ? 0 : 1);
      heldOut.weights.push(costs[row]);
    });
  }
  return heldOut.labels.length > 0
    ? fitSharpness({ ...heldOut, scores: Float64Array.from(heldOut.scores) })
    : 1;
}

/** Joins the pairs' machines, times `sharpness`, over one copy of each support vector. */
function assemble(
  pairs: readonly Solved[],
  setup: PairSetup,
  width: number,
  sharpness: number,
): PairwiseMachines {
  const kept = Int32Array.from(new Set(pairs.flatMap(({ solution }) => Array.from(solution.vectors)))).sort();
  const positions = new Map(Array.from(kept, (row, position) => [row, position]));
  const coefficients = new Float64Array(kept.length * width);
  const biases = biasesOfAbsentLabels(setup, width);
  for (const { problem, solution } of pairs) {
    const { label, rival } = problem;
    solution.vectors.forEach((row, own) => {
      const other = setup.labels[row] === label ? rival : label;
      coefficients[(positions.get(row) as number) * width + other] =
        sharpness * Math.abs(solution.coefficients[own]);
    });
    biases[label * width + rival] = sharpness * solution.bias;
    biases[rival * width + label] = -sharpness * solution.bias;
  }
  const vectors = new SupportVectors(setup.kernel, selectRows(setup.rows, kept), setup.featureCount);
  return { vectors, labels: kept.map((row) => setup.labels[row]), coefficients, biases };
}

function biasesOfAbsentLabels({ labels, costs }: PairSetup, width: number): Float64Array {
  const present = new Uint8Array(width);
  for (let row = 0; row < labels.length; row++) if (costs[row] > 0) present[labels[row]] = 1;
  return new Float64Array(width * width).map(
    (_, pair) => ABSENT_LOG_ODDS * (present[Math.floor(pair / width)] - present[pair % width]),
  );
}

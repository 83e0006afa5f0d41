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
import { calibrationFolds, fitSharpness } from '../calibration.js';
import { classWeightOptions, weighClasses } from '../class-weights.js';
import { refuseHugeFeatures } from '../magnitudes.js';
import { kernelFor, kernelOptions, NOT_CONVERGED } from './kernel-options.js';
import { type PairMachine, type PairSetup, pairJob } from './pair-job.js';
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
    const labels = outputs.ids;
    const folds = new Int32Array(data.size).fill(-1);
    for (const [fold, { heldOut }] of calibrationFolds(labels, costs, seed).entries())
      for (const row of heldOut) folds[row] = fold;
    const limits = { tolerance, maxIterations, cacheMegabytes };
    const setup = { rows, featureCount: features.size, labels, costs, folds, kernel, ...limits };
    const present = new Set(training.map((row) => labels[row]).sort());
    const pairs = [...present].flatMap((label, position, all) =>
      all.slice(position + 1).map((rival) => ({ label, rival })),
    );

    const machines: PairMachine[] = [];
    for await (const machine of runJob(pairJob, setup, pairs, pairs.length > 1 ? run.quiet() : run))
      run.progress('training', machines.push(machine), pairs.length);
    if (!machines.every(({ converged }) => converged)) run.warn(NOT_CONVERGED);
    return new PairwisePredictor(outputNames, assemble(machines, setup, width, present));
  }
}

/** The one factor that best turns the held-out decisions of all pairs into log odds. */
function sharpnessOf(machines: readonly PairMachine[], { labels, costs }: PairSetup): number {
  const heldOut = machines.flatMap((machine) => machine.heldOut);
  if (heldOut.length === 0) return 1;
  return fitSharpness({
    scores: Float64Array.from(heldOut.flatMap(({ decision }) => [decision, 0])),
    labels: machines.flatMap(({ rival, heldOut: own }) =>
      own.map(({ row }) => Number(labels[row] === rival)),
    ),
    weights: heldOut.map(({ row }) => costs[row]),
  });
}

/** Joins the machines over one copy of each support vector. A label that is not `present` loses to any that is. */
function assemble(
  machines: readonly PairMachine[],
  setup: PairSetup,
  width: number,
  present: ReadonlySet<number>,
): PairwiseMachines {
  const sharpness = sharpnessOf(machines, setup);
  const kept = Int32Array.from(new Set(machines.flatMap(({ vectors }) => Array.from(vectors)))).sort();
  const positions = new Map(Array.from(kept, (row, position) => [row, position]));
  const coefficients = new Float64Array(kept.length * width);
  const biases = new Float64Array(width * width).map(
    (_, pair) =>
      ABSENT_LOG_ODDS * (Number(present.has(Math.floor(pair / width))) - Number(present.has(pair % width))),
  );
  for (const { label, rival, ...machine } of machines) {
    machine.vectors.forEach((row, own) => {
      const other = setup.labels[row] === label ? rival : label;
      coefficients[(positions.get(row) as number) * width + other] =
        sharpness * Math.abs(machine.coefficients[own]);
    });
    biases[label * width + rival] = sharpness * machine.bias;
    biases[rival * width + label] = -sharpness * machine.bias;
  }
  const vectors = new SupportVectors(setup.kernel, selectRows(setup.rows, kept), setup.featureCount);
  return { vectors, labels: kept.map((row) => setup.labels[row]), coefficients, biases };
}

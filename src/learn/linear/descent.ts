import type { Run } from '../../compute/run.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { Examples } from '../../core/data/examples.js';
import type { ValueOutputs } from '../../core/data/outputs.js';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { type Random, range } from '../../math/random.js';
import { weighClasses } from '../class-weights.js';
import { refuseDiverged } from './divergence.js';
import { LinearPredictor, type LinearTask, type LinearWeights } from './linear-predictor.js';
import type { LinearSGDTrainer } from './linear-sgd-trainer.js';
import { type LoadedExamples, SgdEngine, type SgdSettings } from './sgd-engine.js';
import { rowShuffler } from './shuffle-rows.js';
import { TargetScale } from './target-scale.js';

/** The kernel's loss for each loss of each task. The first is the default. */
const LOSSES: Record<LinearTask, Record<string, SgdSettings['loss']>> = {
  classify: { log: 'softmax', hinge: 'hinge' },
  'multi-label': { log: 'sigmoid', hinge: 'binary-hinge' },
  regress: { squared: 'squared', absolute: 'absolute', huber: 'huber' },
};

type DescentOptions = LinearSGDTrainer['options'];

/** Examples that a {@link Descent} has taken in. */
export interface Lesson extends LoadedExamples {
  readonly rows: SparseRows;
  /** How many have weight. */
  readonly size: number;
  /** Their positions in the next random order. */
  shuffled(): Int32Array;
}

/** One training of a linear model by gradient descent. It can take its examples all at once, or some at a time. */
export class Descent {
  /** @param data All the examples, or a sample that has all the features and outputs by name. */
  static async start(
    options: DescentOptions,
    { task, features, outputNames, examples }: Dataset<unknown, LinearTask>,
    entryCapacity: number,
  ): Promise<Descent> {
    const loss = kernelLoss(task, options.loss);
    const sizes = { featureCount: features.size, outputCount: outputNames.length, entryCapacity };
    const scale =
      task === 'regress' ? new TargetScale(examples.outputs as ValueOutputs, examples.weights) : undefined;
    return new Descent(options, task, await SgdEngine.create({ ...options, ...sizes, loss }), scale);
  }

  private constructor(
    private readonly options: DescentOptions,
    private readonly task: LinearTask,
    private readonly engine: SgdEngine,
    private readonly scale: TargetScale | undefined,
  ) {}

  /** Views of all that has been learned, which a checkpoint saves and overwrites. */
  get state(): SgdEngine['state'] {
    return this.engine.state;
  }

  /** Starts from a model's weights. Features after the last that they cover start at 0. See `SgdEngine.recall`. */
  startFrom(initial: LinearWeights, squares: Float64Array): void {
    this.engine.recall(squares);
    this.engine.startFrom(this.scale?.standardiseWeights(initial) ?? initial);
  }

  /** By default enough for 50,000 steps. Beyond two million steps, and 1,000 for each weight, more gain next to nothing. */
  epochsFor(examples: number): number {
    const [fewestSteps, mostSteps] = [50_000, Math.max(2_000_000, 1000 * this.engine.weightCount)];
    const steps = Math.min(Math.max(5 * examples, fewestSteps), mostSteps);
    return this.options.epochs ?? Math.min(Math.max(Math.ceil(steps / examples), 2), 200);
  }

  /** Takes examples in. Those loaded before can no longer be learned from. */
  load(examples: Examples<LinearTask>, random: Random): Lesson {
    const { rows } = examples;
    const weights =
      this.task === 'classify'
        ? weighClasses(examples as Examples<'classify'>, this.options)
        : examples.weights;
    const outputs = this.scale?.standardise(examples.outputs as ValueOutputs) ?? examples.outputs;
    const order = range(weights.length).filter((row) => weights[row] > 0);
    return {
      ...this.engine.load(rows, outputs, weights),
      rows,
      size: order.length,
      shuffled: rowShuffler(order, random),
    };
  }

  /** Learns from each example once, in a random order. */
  pass(lesson: Lesson, run: Run): Promise<void> {
    return this.engine.pass(lesson, lesson.shuffled(), run);
  }

  /** Ends training. A regression is checked on `lesson` for weights that ran away. */
  finish({ rows, outputs, weights }: Lesson): LinearPredictor {
    const learned = this.engine.finish();
    if (this.scale) refuseDiverged(learned, rows, (outputs as ValueOutputs).values, weights);
    return new LinearPredictor(this.task, outputs.names, this.scale?.restore(learned) ?? learned);
  }
}

function kernelLoss(task: LinearTask, given: string | undefined): SgdSettings['loss'] {
  const choices = Object.keys(LOSSES[task]);
  const loss = given ?? choices[0];
  if (choices.includes(loss)) return LOSSES[task][loss];
  throw wrongOption(
    'linear-sgd.loss',
    `${quote(loss)} is not for the task ${quote(task)}. Choose from ${quoteList(choices)}.`,
  );
}

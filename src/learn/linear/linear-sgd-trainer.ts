import { entryCapacity } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { Examples } from '../../core/data/examples.js';
import type { Outputs } from '../../core/data/outputs.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { Random, range } from '../../math/random.js';
import { classWeightOptions, weighClasses } from '../class-weights.js';
import { Optimiser } from '../optimisers/optimiser.js';
import { AdaGrad } from '../optimisers/optimisers.js';
import { refuseDiverged } from './divergence.js';
import { LinearPredictor, type LinearTask, type LinearWeights } from './linear-predictor.js';
import { SgdEngine, type SgdSettings } from './sgd-engine.js';
import { rowShuffler } from './shuffle-rows.js';
import { TargetScale } from './target-scale.js';

const options = {
  loss: option.choice(['log', 'hinge', 'squared', 'absolute', 'huber'], {
    optional: true,
    help: 'log (the default) or hinge for labels; squared (the default), absolute or huber for regression.',
  }),
  optimiser: option.component(Optimiser, {
    default: (): Optimiser => new AdaGrad(),
    help: 'The update rule.',
  }),
  epochs: option.integer({
    optional: true,
    min: 1,
    max: 1_000_000,
    help: 'Passes over the data. By default 5, up to 200 for small data, and down to 2 for a million examples with few features.',
  }),
  batchSize: option.integer({
    default: 1,
    min: 1,
    help: 'Examples whose gradients are averaged for each step.',
  }),
  l2: option.number({
    default: 0,
    min: 0,
    help: "Pulls the weights of each step's features towards 0. Raise it if the model overfits.",
  }),
  huberDelta: option.number({
    default: 1,
    above: 0,
    help: 'Where Huber loss turns linear, in standard deviations of the target.',
  }),
  ...classWeightOptions,
  seed: seedOption(),
};

/** The kernel's loss for each loss of each task. The first is the default. */
const LOSSES: Record<LinearTask, Record<string, SgdSettings['loss']>> = {
  classify: { log: 'softmax', hinge: 'hinge' },
  'multi-label': { log: 'sigmoid', hinge: 'binary-hinge' },
  regress: { squared: 'squared', absolute: 'absolute', huber: 'huber' },
};

/**
 * Linear models by stochastic gradient descent: logistic regression, a hinge-loss classifier, a sigmoid
 * per label, or linear regression.
 *
 * @example
 * const model = await new LinearSGDTrainer({ optimiser: new AdaGrad({ learningRate: 0.1 }), epochs: 5 }).train(data);
 */
export class LinearSGDTrainer extends Trainer<LinearTask, typeof options> {
  static readonly definition = builtIn({
    type: 'linear-sgd',
    help: 'Logistic and linear regression by gradient descent.',
    options,
  });

  readonly tasks = ['classify', 'multi-label', 'regress'] as const;

  async fit(data: Dataset<unknown, LinearTask>, run: Run): Promise<Predictor<LinearTask>> {
    const { task, examples, outputNames } = data;
    const { outputs } = examples;
    const weights =
      task === 'classify' ? weighClasses(examples as Examples<'classify'>, this.options) : examples.weights;
    if (task !== 'regress' || outputs.form !== 'value') {
      return new LinearPredictor(task, outputNames, await this.#descend(data, outputs, weights, run));
    }
    const scale = new TargetScale(outputs, weights);
    const targets = scale.standardise(outputs);
    const learned = await this.#descend(data, targets, weights, run);
    refuseDiverged(learned, examples.rows, targets.values, weights);
    return new LinearPredictor(task, outputNames, scale.restore(learned));
  }

  async #descend(
    data: Dataset<unknown, LinearTask>,
    outputs: Outputs,
    weights: Float64Array,
    run: Run,
  ): Promise<LinearWeights> {
    const { rows } = data.examples;
    const engine = await SgdEngine.create({
      ...this.options,
      loss: this.#kernelLoss(data.task),
      featureCount: data.features.size,
      outputCount: outputs.names.length,
      entryCapacity: entryCapacity(rows),
    });
    const examples = engine.load(rows, outputs, weights);
    const order = range(data.size).filter((row) => weights[row] > 0);
    const epochs =
      this.options.epochs ?? defaultEpochs(order.length, data.features.size * outputs.names.length);
    const shuffled = rowShuffler(order, new Random(this.options.seed));
    for (let epoch = 1; epoch <= epochs; epoch++) {
      await engine.pass(examples, shuffled(), run);
      run.progress('training', epoch, epochs);
    }
    return engine.finish();
  }

  #kernelLoss(task: LinearTask): SgdSettings['loss'] {
    const choices = Object.keys(LOSSES[task]);
    const { loss = choices[0] } = this.options;
    if (choices.includes(loss)) return LOSSES[task][loss];
    throw wrongOption(
      `${this.type}.loss`,
      `${quote(loss)} is not for the task ${quote(task)}. Choose from ${quoteList(choices)}.`,
    );
  }
}

/** Enough passes for 50,000 steps. Beyond two million steps, and 1,000 for each weight, more gain next to nothing. */
function defaultEpochs(examples: number, weights: number): number {
  const [fewestSteps, mostSteps] = [50_000, Math.max(2_000_000, 1000 * weights)];
  const steps = Math.min(Math.max(5 * examples, fewestSteps), mostSteps);
  return Math.min(Math.max(Math.ceil(steps / examples), 2), 200);
}

import { entryCapacity } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { Random } from '../../math/random.js';
import { classWeightOptions } from '../class-weights.js';
import { Optimiser } from '../optimisers/optimiser.js';
import { AdaGrad } from '../optimisers/optimisers.js';
import { Descent } from './descent.js';
import type { LinearTask } from './linear-predictor.js';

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
    const descent = await Descent.start(this.options, data, entryCapacity(data.examples.rows));
    const examples = descent.load(data.examples, new Random(this.options.seed));
    const epochs = descent.epochsFor(examples.size);
    for (let epoch = 1; epoch <= epochs; epoch++) {
      await descent.pass(examples, run);
      run.progress('training', epoch, epochs);
    }
    return descent.finish(examples);
  }
}

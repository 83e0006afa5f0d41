import type { Run } from '../../../compute/run.js';
import { builtIn } from '../../../core/components/component.js';
import { option } from '../../../core/components/option.js';
import type { Dataset } from '../../../core/data/dataset.js';
import type { Predictor } from '../../../core/model/predictor.js';
import type { SupervisedTask } from '../engine/training-rows.js';
import { TreeTrainer } from '../tree-trainer.js';
import { forestOptions, treeOptions } from './forest-options.js';
import { growForest } from './grow-forest.js';

/**
 * One decision tree (Breiman, Friedman, Olshen and Stone 1984), which `formatTree` prints.
 *
 * @example
 * const model = await new CARTTrainer({ maxDepth: 3 }).train(data);
 * console.log(formatTree(model));
 */
export class CARTTrainer extends TreeTrainer<SupervisedTask, typeof treeOptions> {
  static readonly definition = builtIn({
    type: 'cart',
    help: 'One decision tree, which can be printed and read.',
    options: treeOptions,
  });

  readonly tasks = ['classify', 'regress'] as const;

  fit(data: Dataset<unknown, SupervisedTask>, run: Run): Promise<Predictor<SupervisedTask>> {
    const whole = { trees: 1, featureShare: 1, sampleShare: undefined, randomCuts: false, seed: 0 };
    return growForest(data, { ...this.options, ...whole, type: this.type }, run);
  }
}

const randomForestOptions = {
  ...forestOptions,
  sampleShare: option.number({
    default: 1,
    above: 0,
    max: 1,
    help: 'Examples that each tree draws with replacement, as a share of all. Lower it for large data.',
  }),
};

/**
 * A random forest (Breiman 2001): the mean of deep trees, each grown on a bootstrap sample, with a random
 * choice of columns at each split.
 *
 * @example
 * const model = await new RandomForestTrainer({ trees: 300, minLeaf: 2 }).train(data);
 */
export class RandomForestTrainer extends TreeTrainer<SupervisedTask, typeof randomForestOptions> {
  static readonly definition = builtIn({
    type: 'random-forest',
    help: 'The mean of many deep trees, each grown on a random sample. It needs little tuning.',
    options: randomForestOptions,
  });

  readonly tasks = ['classify', 'regress'] as const;

  fit(data: Dataset<unknown, SupervisedTask>, run: Run): Promise<Predictor<SupervisedTask>> {
    return growForest(data, { ...this.options, randomCuts: false, type: this.type }, run);
  }
}

/**
 * Extremely randomised trees (Geurts, Ernst and Wehenkel 2006): every tree sees all examples, and each
 * split is the best of one random cut in each of some columns.
 */
export class ExtraTreesTrainer extends TreeTrainer<SupervisedTask, typeof forestOptions> {
  static readonly definition = builtIn({
    type: 'extra-trees',
    help: 'A forest with random thresholds, whose predictions are smoother.',
    options: forestOptions,
  });

  readonly tasks = ['classify', 'regress'] as const;

  fit(data: Dataset<unknown, SupervisedTask>, run: Run): Promise<Predictor<SupervisedTask>> {
    return growForest(
      data,
      { ...this.options, sampleShare: undefined, randomCuts: true, type: this.type },
      run,
    );
  }
}

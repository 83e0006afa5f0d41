import type { Run } from '../../../compute/run.js';
import { builtIn } from '../../../core/components/component.js';
import type { Dataset } from '../../../core/data/dataset.js';
import type { Predictor } from '../../../core/model/predictor.js';
import type { SupervisedTask } from '../engine/training-rows.js';
import { TreeTrainer } from '../tree-trainer.js';
import { boostTrees } from './boost-trees.js';
import { boostingOptions } from './boosting-options.js';

/**
 * Gradient boosting (Friedman 2001) with Newton steps, on histograms and leaf by leaf as in LightGBM
 * (Ke et al. 2017). It lowers log loss for labels and squared error for regression, and learns where
 * missing values go and which categories belong together.
 *
 * @example
 * const model = await new GradientBoostingTrainer({ learningRate: 0.05 }).train(data, { validation });
 */
export class GradientBoostingTrainer extends TreeTrainer<SupervisedTask, typeof boostingOptions> {
  static readonly definition = builtIn({
    type: 'gradient-boosting',
    help: 'Small trees that each correct those before them. Usually the most accurate on tables.',
    options: boostingOptions,
  });

  readonly tasks = ['classify', 'regress'] as const;

  fit(
    data: Dataset<unknown, SupervisedTask>,
    run: Run,
    validation?: Dataset<unknown, SupervisedTask>,
  ): Promise<Predictor<SupervisedTask>> {
    return boostTrees(data, validation, this.options, run);
  }
}

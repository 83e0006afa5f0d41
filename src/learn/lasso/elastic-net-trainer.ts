import { runJob } from '../../compute/parallel.js';
import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { type Options, option } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { ValueOutputs } from '../../core/data/outputs.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { areFinite, LinearPredictor } from '../linear/linear-predictor.js';
import { TargetScale } from '../linear/target-scale.js';
import { refuseHugeFeatures } from '../magnitudes.js';
import { createDesign } from './design.js';
import { type ElasticNetProblem, elasticNetJob } from './elastic-net-job.js';

const lassoOptions = {
  penalty: option.number({
    optional: true,
    min: 0,
    help: "Raise it for fewer, smaller weights. It is scikit-learn's alpha. By default 1% of the least that leaves none.",
  }),
  maxFeatures: option.integer({
    optional: true,
    min: 1,
    help: 'The most features with a weight, per target: those that come in first as the penalty eases.',
  }),
  tolerance: option.number({
    default: 1e-5,
    above: 0,
    help: 'Stops when no step moves the fitted values by more than this many deviations of the target.',
  }),
  maxEpochs: option.integer({ default: 2000, min: 1, help: 'The most passes over the features.' }),
};

const elasticNetOptions = {
  ...lassoOptions,
  l1Ratio: option.number({
    default: 0.5,
    min: 0,
    max: 1,
    help: "The L1 norm's share of the penalty: 1 is the lasso, and 0 is ridge regression.",
  }),
};

/**
 * Linear regression that sets the weights of weak features to exactly 0 (Tibshirani 1996). It minimises half
 * the weighted mean squared error plus penalty × ‖β‖₁, for each target on its own.
 *
 * @example
 * const model = await new LassoTrainer({ maxFeatures: 5 }).train(data);
 */
export class LassoTrainer extends Trainer<'regress', typeof lassoOptions> {
  static readonly definition = builtIn({
    type: 'lasso',
    help: 'Linear regression that leaves weak features out.',
    options: lassoOptions,
  });

  readonly tasks = ['regress'] as const;

  fit(data: Dataset<unknown, 'regress'>, run: Run): Promise<Predictor<'regress'>> {
    return fitElasticNet(data, { ...this.options, l1Ratio: 1 }, run);
  }
}

/**
 * The lasso blended with ridge regression, so that correlated features share their weight (Zou and Hastie
 * 2005), by coordinate descent (Friedman, Hastie and Tibshirani 2010). With r for `l1Ratio`, the penalty
 * is on r ‖β‖₁ + (1 - r) ‖β‖² / 2.
 */
export class ElasticNetTrainer extends Trainer<'regress', typeof elasticNetOptions> {
  static readonly definition = builtIn({
    type: 'elastic-net',
    help: 'Linear regression with both L1 and L2 penalties.',
    options: elasticNetOptions,
  });

  readonly tasks = ['regress'] as const;

  fit(data: Dataset<unknown, 'regress'>, run: Run): Promise<Predictor<'regress'>> {
    return fitElasticNet(data, this.options, run);
  }
}

async function fitElasticNet(
  data: Dataset<unknown, 'regress'>,
  options: Options<typeof elasticNetOptions>,
  run: Run,
): Promise<Predictor<'regress'>> {
  refuseHugeFeatures(data);
  const { examples, features, outputNames } = data;
  const width = outputNames.length;
  const scale = new TargetScale(examples.outputs, examples.weights);
  const setup = { ...options, design: createDesign(examples.rows, features.size, examples.weights) };
  const problems = problemsOf(scale.standardise(examples.outputs), scale);
  const learned = { weights: new Float64Array(features.size * width), biases: new Float64Array(width) };
  let target = 0;
  for await (const solution of runJob(
    elasticNetJob,
    setup,
    problems,
    run.quiet(Math.min(run.threads, width)),
  )) {
    for (let feature = 0; feature < features.size; feature++)
      learned.weights[feature * width + target] = solution.weights[feature];
    learned.biases[target] = solution.bias;
    if (!solution.converged) {
      run.warn(
        `The fit of ${quote(outputNames[target])} had not converged after ${options.maxEpochs} passes. ` +
          'Raise penalty or maxEpochs.',
      );
    }
    run.progress('training', ++target, width);
  }
  const restored = scale.restore(learned);
  if (areFinite(restored)) return new LinearPredictor('regress', outputNames, restored);
  throw new StemmaError(
    'TRAINING_FAILED',
    'The weights are too large to hold. Scale the features or the target.',
  );
}

function* problemsOf({ names, values }: ValueOutputs, scale: TargetScale): Generator<ElasticNetProblem> {
  for (let target = 0; target < names.length; target++) {
    const targets = values.filter((_, index) => index % names.length === target);
    yield { targets, deviation: scale.deviations[target] };
  }
}

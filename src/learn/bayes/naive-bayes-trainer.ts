import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { log } from '../../math/elementary.js';
import { classWeightOptions, weighClasses } from '../class-weights.js';
import { LinearPredictor } from '../linear/linear-predictor.js';

const options = {
  alpha: option.number({
    default: 1,
    above: 0,
    help: 'Added to every count. Try 0.01 to 0.1 with TF-IDF features.',
  }),
  ...classWeightOptions,
};

/** Stands for a prior of 0, whose logarithm would not be finite. */
const LEAST_PRIOR = 1e-300;

/**
 * Multinomial naive Bayes. A class's weight for a feature is ln((count + α) / (all its counts + α × features)),
 * and its bias is the logarithm of its share of the examples.
 */
export class NaiveBayesTrainer extends Trainer<'classify', typeof options> {
  static readonly definition = builtIn({
    type: 'naive-bayes',
    help: 'Multinomial naive Bayes, for counts.',
    options,
  });

  readonly tasks = ['classify'] as const;

  /** Standardising would make counts negative. */
  override get needsScaling(): boolean {
    return false;
  }

  async fit(
    { examples, features, outputNames }: Dataset<unknown, 'classify'>,
    run: Run,
  ): Promise<Predictor<'classify'>> {
    const { offsets, indices, values } = examples.rows;
    const { alpha } = this.options;
    const exampleWeights = weighClasses(examples, this.options);
    const classes = outputNames.length;
    const counts = new Float64Array(features.size * classes);
    const totals = new Float64Array(classes);
    const priors = new Float64Array(classes);
    for (const [row, label] of examples.outputs.ids.entries()) {
      priors[label] += exampleWeights[row];
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        if (values[entry] < 0) throw negativeCount(features.name(indices[entry]), values[entry], row);
        counts[indices[entry] * classes + label] += exampleWeights[row] * values[entry];
        totals[label] += exampleWeights[row] * values[entry];
      }
      if (row % 1024 === 0) await run.pause();
    }

    const logTotals = totals.map((total) => log(total + alpha * features.size));
    const logAlpha = log(alpha);
    const weights = new Float32Array(counts.length);
    for (let index = 0; index < counts.length; index++) {
      weights[index] =
        (counts[index] > 0 ? log(counts[index] + alpha) : logAlpha) - logTotals[index % classes];
    }
    const all = priors.reduce((sum, prior) => sum + prior);
    const biases = priors.map((prior) => log(Math.max(prior / all, LEAST_PRIOR)));
    run.progress('training', 1, 1);
    return new LinearPredictor('classify', outputNames, { weights, biases });
  }
}

function negativeCount(feature: string, value: number, row: number): StemmaError {
  return new StemmaError(
    'BAD_DATA',
    `Naive Bayes needs counts, and the feature ${quote(feature)} is ${value} in example ${row + 1}. ` +
      'Scale it to start at 0, or use another learner.',
  );
}

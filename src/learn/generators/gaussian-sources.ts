import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Task } from '../../core/tasks.js';
import type { Random } from '../../math/random.js';
import { type Drawn, GeneratedSource, normalVector } from './generated-source.js';

const examples = option.integer({ default: 500, min: 1, help: 'How many examples to draw.' });

const clusterOptions = {
  examples,
  centres: option.list(option.list(option.number(), { minLength: 1 }), {
    default: [
      [0, 0],
      [8, 0],
      [0, 8],
      [8, 8],
      [4, 16],
    ],
    minLength: 1,
    help: 'The mean of each cluster. Their length is the number of features.',
  }),
  deviation: option.number({
    default: 1,
    min: 0,
    help: 'The standard deviation of every feature within a cluster.',
  }),
  seed: seedOption(),
};

/**
 * Round Gaussian clusters that take turns to give an example. The output is the cluster's number. Another
 * seed gives new examples of the same clusters, for a test set.
 *
 * @example
 * const model = await train(new GaussianClusterSource(), { task: 'cluster', settings: { clusters: 5 } });
 */
export class GaussianClusterSource extends GeneratedSource<typeof clusterOptions> {
  static readonly definition = builtIn({
    type: 'gaussian-clusters',
    help: 'Draws examples from Gaussian clusters.',
    options: clusterOptions,
  });

  override get task(): Task {
    return 'cluster';
  }

  /** @internal */
  protected get plan(): { examples: number; features: number; seed: number } {
    return { ...this.options, features: this.options.centres[0].length };
  }

  /** @internal */
  protected start(random: Random): (position: number) => Drawn {
    const { centres, deviation } = this.options;
    const odd = centres.findIndex((centre) => centre.length !== centres[0].length);
    if (odd >= 0) {
      const problem = `expected ${centres[0].length} numbers, as in the first, not ${centres[odd].length}.`;
      throw wrongOption(`${this.type}.centres[${odd}]`, problem);
    }
    return (position) => {
      const output = position % centres.length;
      return {
        values: Float64Array.from(centres[output], (mean) => mean + deviation * random.normal()),
        output,
      };
    };
  }
}

const anomalyOptions = {
  examples,
  features: option.integer({ default: 4, min: 1, max: 10_000, help: 'How many features each example has.' }),
  anomalyShare: option.number({
    default: 0.05,
    min: 0,
    max: 1,
    help: 'The share of the examples that are anomalies.',
  }),
  distance: option.number({
    default: 6,
    min: 0,
    help: 'How far anomalies are shifted, in standard deviations.',
  }),
  seed: seedOption(),
};

/**
 * Standard normal examples, of which an evenly spaced share is shifted in a random direction. The output is
 * whether the example was.
 *
 * @example
 * const model = await train(new GaussianAnomalySource({ anomalyShare: 0 }), { task: 'anomaly' });
 * const { metrics } = await evaluate(model, new GaussianAnomalySource({ seed: 1 }));
 */
export class GaussianAnomalySource extends GeneratedSource<typeof anomalyOptions> {
  static readonly definition = builtIn({
    type: 'gaussian-anomalies',
    help: 'Draws Gaussian examples, some of them far from the rest.',
    options: anomalyOptions,
  });

  override get task(): Task {
    return 'anomaly';
  }

  /** @internal */
  protected get plan(): { examples: number; features: number; seed: number } {
    return this.options;
  }

  /** @internal */
  protected start(random: Random): (position: number) => Drawn {
    const { features, anomalyShare, distance } = this.options;
    return (position) => {
      const values = normalVector(random, features);
      const anomalous = Math.round((position + 1) * anomalyShare) > Math.round(position * anomalyShare);
      if (!anomalous) return { values, output: false };
      const direction = normalVector(random, features);
      const length = Math.sqrt(direction.reduce((sum, part) => sum + part * part, 0)) || 1;
      return {
        values: values.map((value, feature) => value + (distance * direction[feature]) / length),
        output: true,
      };
    };
  }
}

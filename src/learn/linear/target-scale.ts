import type { ValueOutputs } from '../../core/data/outputs.js';
import type { LinearWeights } from './linear-predictor.js';

/** Puts regression targets on a scale of mean 0 and deviation 1, so that one learning rate suits any unit. */
export class TargetScale {
  readonly #means: Float64Array;
  readonly #deviations: Float64Array;

  constructor({ names, values }: ValueOutputs) {
    const width = names.length;
    const count = values.length / width;
    const means = new Float64Array(width);
    const variances = new Float64Array(width);
    for (let index = 0; index < values.length; index++) means[index % width] += values[index] / count;
    for (let index = 0; index < values.length; index++) {
      const deviation = values[index] - means[index % width];
      variances[index % width] += (deviation * deviation) / count;
    }
    this.#means = means;
    this.#deviations = variances.map((variance) => Math.sqrt(variance) || 1);
  }

  standardise(outputs: ValueOutputs): ValueOutputs {
    const width = outputs.names.length;
    const values = outputs.values.map(
      (value, index) => (value - this.#means[index % width]) / this.#deviations[index % width],
    );
    return { ...outputs, values };
  }

  /** Turns weights that predict standardised targets into ones that predict the original targets. */
  restore({ weights, biases }: LinearWeights): LinearWeights {
    return {
      weights: Float64Array.from(
        weights,
        (weight, index) => weight * this.#deviations[index % biases.length],
      ),
      biases: biases.map((bias, target) => bias * this.#deviations[target] + this.#means[target]),
    };
  }
}

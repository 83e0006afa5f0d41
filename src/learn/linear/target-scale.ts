import type { ValueOutputs } from '../../core/data/outputs.js';
import type { LinearWeights } from './linear-predictor.js';

/** Puts regression targets on a scale of mean 0 and deviation 1, so that one learning rate suits any unit. */
export class TargetScale {
  /** What each target is divided by. That of a constant is 1. */
  readonly deviations: Float64Array;
  readonly #means: Float64Array;

  /** @param weights One per row. By default they are equal. */
  constructor({ names, values }: ValueOutputs, weights?: Float64Array) {
    const shares = sharesOf(weights ?? new Float64Array(values.length / names.length).fill(1));
    const moments = names.map((_, target) => momentsOf((row) => values[row * names.length + target], shares));
    this.#means = Float64Array.from(moments, ({ mean }) => mean);
    this.deviations = Float64Array.from(moments, ({ deviation }) => deviation || 1);
  }

  standardise(outputs: ValueOutputs): ValueOutputs {
    const width = outputs.names.length;
    const values = outputs.values.map(
      (value, index) => (value - this.#means[index % width]) / this.deviations[index % width],
    );
    return { ...outputs, values };
  }

  /** The inverse of {@link restore}. */
  standardiseWeights({ weights, biases }: LinearWeights): LinearWeights {
    return {
      weights: weights.map((weight, index) => weight / this.deviations[index % biases.length]),
      biases: biases.map((bias, target) => (bias - this.#means[target]) / this.deviations[target]),
    };
  }

  /** Turns weights that predict standardised targets into ones that predict the original targets. */
  restore({ weights, biases }: LinearWeights): LinearWeights {
    return {
      weights: new Float64Array(weights).map(
        (weight, index) => weight * this.deviations[index % biases.length],
      ),
      biases: biases.map((bias, target) => bias * this.deviations[target] + this.#means[target]),
    };
  }
}

function sharesOf(weights: Float64Array): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** Measures from one of the values, so that a constant has no spread, and in units that keep squares finite. */
function momentsOf(
  valueAt: (row: number) => number,
  shares: Float64Array,
): { mean: number; deviation: number } {
  const origin = valueAt(shares.findIndex((share) => share > 0));
  const mean = origin + shares.reduce((sum, share, row) => sum + share * (valueAt(row) - origin), 0);
  const gapAt = (row: number): number => (shares[row] > 0 ? Math.abs(valueAt(row) - mean) : 0);
  const unit = shares.reduce((most, _, row) => Math.max(most, gapAt(row)), 0) || 1;
  const variance = shares.reduce(
    (sum, share, row) => sum + share * (gapAt(row) / unit) * (gapAt(row) / unit),
    0,
  );
  return { mean, deviation: unit * Math.sqrt(variance) };
}

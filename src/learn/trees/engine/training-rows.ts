import type { Dataset } from '../../../core/data/dataset.js';
import { type Examples, selectExamples } from '../../../core/data/examples.js';
import type { Outputs } from '../../../core/data/outputs.js';
import { quote, StemmaError } from '../../../errors/stemma-error.js';
import { range } from '../../../math/random.js';
import { weighClasses } from '../../class-weights.js';

/** The tasks in which trees learn from outputs. */
export type SupervisedTask = 'classify' | 'regress';

/** Beyond this, a sum of leaves could overflow. */
const LARGEST_TARGET = 1e300;

/** The examples to learn from, with the weights of their classes applied. See {@link weightedExamples}. */
export function trainingExamples(
  data: Pick<Dataset<unknown, SupervisedTask>, 'task' | 'examples'>,
  classWeighting: Parameters<typeof weighClasses>[1],
): Examples<SupervisedTask> {
  const { task, examples } = data;
  if (task === 'regress') return weightedExamples(examples);
  const weights = weighClasses(examples as Examples<'classify'>, classWeighting);
  if (!weights.some((weight) => weight > 0)) {
    throw new StemmaError(
      'BAD_OPTION',
      'classWeights leaves every example with a weight of 0. Raise one of them.',
    );
  }
  return weightedExamples({ ...examples, weights });
}

/** The examples whose weight is above 0, scaled to a mean weight of 1 so that settings need no unit. */
function weightedExamples<T extends SupervisedTask | 'anomaly'>(all: Examples<T>): Examples<T> {
  if (all.weights.every((weight) => weight === 1)) return all;
  const largest = all.weights.reduce((most, weight) => Math.max(most, weight), 0);
  const kept = range(all.weights.length).filter((row) => all.weights[row] / largest > 0);
  const examples = kept.length < all.weights.length ? selectExamples(all, kept) : all;
  const mean = examples.weights.reduce((sum, weight) => sum + weight / largest, 0) / kept.length;
  return { ...examples, weights: examples.weights.map((weight) => weight / largest / mean) };
}

/** The label id of each row, or its targets. */
export function targetsOf(outputs: Outputs<SupervisedTask>): Int32Array | Float64Array {
  return outputs.form === 'label' ? outputs.ids : outputs.values;
}

/** The weighted mean and standard deviation of a target. A constant has a deviation of 1. */
export interface TargetSpread {
  readonly mean: number;
  readonly deviation: number;
}

/** Measures each regression target, given weights whose mean is 1. */
export function measureTargets({ outputs, weights }: Examples<'regress'>): TargetSpread[] {
  const { names, values } = outputs;
  return names.map((name, target) => {
    const column = weights.map((_, row) => values[row * names.length + target]);
    const size = column.reduce((most, value) => Math.max(most, Math.abs(value)), 1 / LARGEST_TARGET);
    if (size > LARGEST_TARGET) {
      throw new StemmaError(
        'LIMIT',
        `The target ${quote(name)} reaches ${size}, and trees take targets up to ${LARGEST_TARGET}. Use a larger unit.`,
      );
    }
    // Measuring from the first value keeps a constant exact, and dividing by the size keeps squares finite.
    const average = (term: (value: number) => number): number =>
      column.reduce((sum, value, row) => sum + weights[row] * term(value), 0) / weights.length;
    const mean = column[0] + size * average((value) => (value - column[0]) / size);
    const variance = average((value) => ((value - mean) / size) * ((value - mean) / size));
    return { mean, deviation: variance > 0 ? Math.max(size * Math.sqrt(variance), 1 / LARGEST_TARGET) : 1 };
  });
}

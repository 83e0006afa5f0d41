import { Run, type RunOptions } from '../compute/run.js';
import { builtIn, Component } from '../core/components/component.js';
import type { Model } from '../core/model/model.js';
import { type Explanation, strongest, weighted } from './explanation.js';
import { inspectInput } from './input-features.js';
import { linearPredictorOf, readCentred } from './linear-weights.js';
import { chooseOutputs, describeOutput, extentOptions } from './outputs.js';
import { scorerOf } from './scorer.js';

/**
 * The exact part that each feature plays in a linear model's score: its value after the transformations,
 * times its weight. With the intercept, all of them add up to the predicted value, or to the score that the
 * softmax or sigmoid turns into a probability.
 *
 * @example
 * const { features } = await new LinearContributions({ features: 5 }).explain(model, 'Win a free cruise!');
 */
export class LinearContributions extends Component<typeof extentOptions> {
  static readonly kind = 'explainer';
  static readonly definition = builtIn({
    type: 'linear-contributions',
    help: "Each feature's exact part in the score of a linear model.",
    options: extentOptions,
  });

  /** Explains one prediction. A hashed feature is named by the words of the input that fell into it. */
  async explain<Input>(model: Model<Input>, input: Input, runOptions: RunOptions = {}): Promise<Explanation> {
    const run = new Run(runOptions);
    const predictor = linearPredictorOf(model);
    const answer = await scorerOf(model, input, run);
    const { row, describe, texts } = await inspectInput(model, input, run);
    const { indices, values } = model.space.transform(row);
    const width = answer.names.length;
    const biases = readCentred(predictor, predictor.biases, 0, new Float64Array(width));
    const entries = Array.from(indices, (id, entry) => ({
      id,
      value: Number.isNaN(values[entry]) ? 0 : values[entry],
      weights: readCentred(predictor, predictor.weights, id * width, new Float64Array(width)),
    }));
    const outputs = chooseOutputs(answer, this.options.labels).map((output) => {
      const all = entries.map(({ id, value, weights }) => ({ id, weight: value * weights[output] }));
      const features = strongest(all, this.options.features).map(({ id, weight }) =>
        weighted(describe(id), weight),
      );
      return { ...describeOutput(answer, output), fit: 1, intercept: biases[output], features };
    });
    return { ...outputs[0], method: 'exact', task: answer.task, outputs, texts };
  }
}

import { Run, type RunOptions } from '../../compute/run.js';
import { Component } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import type { Model } from '../../core/model/model.js';
import { Trainer } from '../../core/model/trainer.js';
import { formatCount } from '../../core/text-table.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { Random } from '../../math/random.js';
import { type Explanation, strongest, weighted } from '../explanation.js';
import { chooseOutputs, describeOutput, extentOptions } from '../outputs.js';
import { type Classifier, scorerOf } from '../scorer.js';
import { closeUpSamples, refine } from './close-up.js';
import { selectForwards } from './forward-selection.js';
import { Moments } from './moments.js';
import type { Neighbourhood } from './neighbourhood.js';
import { type Experiment, observe } from './observe.js';
import { assess, fitOf, type Surrogate } from './surrogate.js';
import { trainSurrogates } from './trained-surrogate.js';

/** The options of every kind of LIME. */
export const limeOptions = {
  ...extentOptions,
  samples: option.integer({
    default: 5000,
    min: 10,
    max: 1_000_000,
    help: 'The most altered inputs that the model is asked about. More give steadier weights.',
  }),
  kernelWidth: option.number({
    default: 0.75,
    min: 0.25,
    help: 'The share of the input that a sample lacks when its weight has fallen to 1/e.',
  }),
  explanationTrainer: option.component<Trainer, { optional: true; help: string }>(Trainer, {
    optional: true,
    help: 'A trainer of linear regression models, in place of least squares with forward selection.',
  }),
  seed: seedOption(),
};

/** Samples times features. Their bits then take 128 MiB. */
const MOST_BITS = 2 ** 30;

/**
 * Local interpretable model-agnostic explanations (Ribeiro, Singh and Guestrin 2016, "Why should I trust
 * you?"). It asks the model about copies of the input with parts taken away, and fits a sparse linear model
 * to the answers, in which copies closer to the input count for more.
 */
export abstract class LIME<Input, Set extends typeof limeOptions> extends Component<Set> {
  static readonly kind = 'explainer';

  /** @internal Cuts the input into parts. */
  protected abstract neighbourhood(
    model: Model<Input> | Classifier<Input>,
    input: Input,
    random: Random,
    run: Run,
  ): Neighbourhood<Input> | Promise<Neighbourhood<Input>>;

  /** Explains one prediction. The same model, input and seed give the same explanation on every call. */
  async explain(
    model: Model<Input> | Classifier<Input>,
    input: Input,
    runOptions: RunOptions = {},
  ): Promise<Explanation> {
    const run = new Run(runOptions);
    const random = new Random(this.options.seed);
    const neighbourhood = await this.neighbourhood(model, input, random, run);
    this.#checkSize(neighbourhood);
    const scorer = await scorerOf(model, input, run);
    const outputs = chooseOutputs(scorer, this.options.labels);
    const surrogates = await this.#fit({ ...this.options, neighbourhood, scorer, outputs, random }, run);
    const explained = surrogates.map((surrogate, next) => ({
      ...describeOutput(scorer, outputs[next]),
      fit: fitOf(surrogate),
      intercept: surrogate.intercept,
      features: strongest(surrogate.terms, surrogate.terms.length).map(({ position, weight }) =>
        weighted(neighbourhood.candidates[position].feature, weight),
      ),
    }));
    return {
      ...explained[0],
      method: 'lime',
      task: scorer.task,
      outputs: explained,
      texts: neighbourhood.texts,
    };
  }

  async #fit(experiment: Experiment<Input>, run: Run): Promise<Surrogate[]> {
    const { explanationTrainer, features, samples } = this.options;
    const kept = explanationTrainer ? 0 : closeUpSamples(experiment, features);
    const observations = await observe({ ...experiment, samples: samples - kept }, run);
    const moments = new Moments(observations);
    const chosen =
      explanationTrainer && observations.weights.length > 1
        ? await trainSurrogates(explanationTrainer, observations, features, run)
        : await selectForwards(moments, features, run);
    if (kept > 0) return refine({ ...experiment, samples: kept }, moments, chosen, run.quiet());
    return chosen.map((terms, output) => assess(terms, moments, output));
  }

  #checkSize({ candidates }: Neighbourhood<Input>): void {
    const most = Math.floor(MOST_BITS / candidates.length);
    if (this.options.samples <= most) return;
    throw new StemmaError(
      'LIMIT',
      `The input has ${formatCount(candidates.length)} features, which allows ${formatCount(most)} samples. ` +
        'Ask for fewer samples, group the words, or explain a part of the input.',
    );
  }
}

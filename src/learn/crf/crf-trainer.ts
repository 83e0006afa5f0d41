import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import type { Dataset } from '../../core/data/dataset.js';
import type { Model } from '../../core/model/model.js';
import { Trainer } from '../../core/model/trainer.js';
import type { Task } from '../../core/tasks.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { Random, range } from '../../math/random.js';
import { inferScheme } from '../../sequence/infer-scheme.js';
import { TAG_SCHEMES, type TagScheme } from '../../sequence/tag-scheme.js';
import { Optimiser } from '../optimisers/optimiser.js';
import { AdaGrad } from '../optimisers/optimisers.js';
import { CRFEngine, type TaggedRows } from './crf-engine.js';
import { CRFPredictor } from './crf-predictor.js';
import { MOST_TAGS } from './crf-weights.js';
import { EarlyStopping } from './early-stopping.js';
import { withoutUnusedFeatures } from './unused-features.js';

const options = {
  optimiser: option.component(Optimiser, {
    default: (): Optimiser => new AdaGrad({ learningRate: 0.2, epsilon: 0.1 }),
    help: 'The update rule.',
  }),
  epochs: option.integer({
    optional: true,
    min: 1,
    max: 1_000_000,
    help: 'Passes over the data. By default 5, or more for small data, and 5 times that with validation data.',
  }),
  patience: option.integer({
    default: 4,
    min: 1,
    help: 'With validation data: the passes without a better span F1 after which training stops.',
  }),
  dropout: option.number({
    default: 0.15,
    min: 0,
    below: 1,
    help: "The share of a token's features that each step leaves out at random, so that the others learn too.",
  }),
  margin: option.number({
    default: 1.5,
    min: 0,
    max: 10,
    help: "Added to every wrong tag's score in training. The right one must then win by more, which raises F1.",
  }),
  l1: option.number({
    default: 0,
    min: 0,
    help: 'Penalty on the sizes of weights. It makes a smaller model.',
  }),
  l2: option.number({
    default: 0,
    min: 0,
    help: 'Penalty on half their squares. Raise it if the model overfits.',
  }),
  averaging: option.boolean({
    default: true,
    help: 'Keeps a mean of the weights over training, in which late steps count most, instead of the last ones.',
  }),
  prune: option.number({
    default: 0.08,
    min: 0,
    help: 'Weights of indicator features that are no larger are dropped, and so are features left with none.',
  }),
  tolerance: option.number({
    default: 0.01,
    min: 1e-7,
    below: 1,
    help: 'A probability this close to its target causes no update, which saves most of the work.',
  }),
  scheme: option.choice(TAG_SCHEMES, { optional: true, help: 'How tags mark spans. Inferred if left out.' }),
  constrained: option.boolean({
    default: true,
    help: 'Never predicts a run of tags that the scheme forbids.',
  }),
  seed: seedOption(),
};

/**
 * A linear-chain conditional random field (Lafferty, McCallum and Pereira 2001), by stochastic gradient descent on
 * one sentence at a time. Dropout of features keeps the strong ones from leaving the weak ones undertrained (Wang and
 * others 2013), and `margin` gives the softmax-margin loss (Gimpel and Smith 2010).
 *
 * @example
 * const data = await Dataset.from(sentences, new TokenFeaturizer(), { task: 'tag' });
 * const model = await new CRFTrainer().train(data, { validation: developmentSentences });
 */
export class CRFTrainer extends Trainer<'tag', typeof options> {
  static readonly definition = builtIn({
    type: 'crf',
    help: 'A conditional random field, which tags each token in view of its neighbours.',
    options,
  });

  readonly tasks = ['tag'] as const;

  /** @internal */
  override compact<Input, DataTask extends Task>(model: Model<Input, DataTask>): Model<Input, DataTask> {
    return withoutUnusedFeatures(model);
  }

  async fit(
    data: Dataset<unknown, 'tag'>,
    run: Run,
    validation?: Dataset<unknown, 'tag'>,
  ): Promise<CRFPredictor> {
    const { l1, l2, margin, constrained, patience, seed } = this.options;
    const tagged = taggedRows(data);
    const { sequences, weights } = tagged;
    const scheme =
      this.options.scheme ?? noteScheme(inferScheme(data.outputNames, tagged.labels, sequences), run);
    if (!this.options.scheme && data.outputNames.every((tag) => /^\d+$/.test(tag))) run.warn(NUMBERED_TAGS);
    const random = new Random(seed);
    const engine = await CRFEngine.create(tagged, { ...this.options, seed: random.uint32() });
    const predictor = (): CRFPredictor =>
      new CRFPredictor(data.outputNames, engine.weights(confidenceScale(margin)), { scheme, constrained });
    const order = range(data.size).filter(
      (next) => weights[next] > 0 && sequences[next + 1] > sequences[next],
    );
    const stopping = validation && new EarlyStopping(validation.examples, patience);
    const epochs = this.options.epochs ?? defaultEpochs(tagged.labels.length) * (stopping ? 5 : 1);
    for (let epoch = 1; epoch <= epochs; epoch++) {
      await engine.pass(random.shuffle(order), run);
      if (l1 > 0 || l2 > 0) engine.shrink(l1, l2);
      run.progress('training', epoch, epochs);
      if (await stopping?.shouldStop(predictor(), epoch, run)) break;
    }
    if (!stopping?.best) return predictor();
    run.note(
      `Kept pass ${stopping.best.epoch}, with a span F1 of ${stopping.best.f1.toFixed(4)} on the validation data.`,
    );
    return stopping.best.predictor;
  }
}

/**
 * A margin pushes scores apart, which makes confidences too high. Scaling all weights undoes that and changes no tag.
 * This factor brings the mean confidence of held-out CoNLL spans close to their precision.
 */
function confidenceScale(margin: number): number {
  return 1 / (1 + margin / 6);
}

/** Enough passes to see a million tokens, from 5 to 50. */
function defaultEpochs(tokens: number): number {
  return Math.min(Math.max(Math.ceil(1_000_000 / tokens), 5), 50);
}

function taggedRows({ examples, features, outputNames }: Dataset<unknown, 'tag'>): TaggedRows {
  if (outputNames.length > MOST_TAGS) {
    throw new StemmaError(
      'LIMIT',
      `There are ${outputNames.length} different tags, and a CRF can have ${MOST_TAGS}. Check which column holds the tags.`,
    );
  }
  if (outputNames.length < 2) {
    throw new StemmaError(
      'BAD_DATA',
      `Every token has the tag ${quote(outputNames[0])}. A tagger needs at least two tags.`,
    );
  }
  const { rows, outputs, weights } = examples;
  const sequences = examples.sequences as Int32Array;
  return {
    featureCount: features.size,
    labelCount: outputNames.length,
    rows,
    labels: outputs.ids,
    sequences,
    weights,
  };
}

const NUMBERED_TAGS =
  'The tags are numbers. If they stand for tags such as O and B-PER, write those instead: no spans can be read from numbers.';

function noteScheme(scheme: TagScheme, run: Run): TagScheme {
  const meanings: Partial<Record<TagScheme, string>> = {
    plain: 'The tags mark no spans, so each token is a span of its own.',
    io: 'The tags follow no strict scheme, so a run of one type is a span.',
  };
  run.note(meanings[scheme] ?? `The tags follow the scheme ${scheme.toUpperCase()}.`);
  return scheme;
}

import { Run, type RunOptions } from '../../compute/run.js';
import { type OptionArguments, option } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { Featurizer } from '../../core/features/featurizer.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { POOLINGS } from '../../interop/bert/pooling.js';
import { scaledCopy, VectorFeatures } from '../../interop/vector-features.js';
import { DenseVector } from '../../math/dense-vector.js';
import { pipelineOptions, requireText } from '../../text/text-pipeline.js';
import { Embedder } from './embedder.js';
import { checkSessionOptions, encoderOptions } from './encoder-options.js';

const options = {
  ...encoderOptions,
  pooling: option.choice(POOLINGS, {
    default: 'mean',
    help: 'Takes the mean of all tokens, the first token, or both vectors end to end.',
  }),
  preprocessors: pipelineOptions.preprocessors,
};

/**
 * A text's embedding by a BERT-like encoder on ONNX Runtime, as features named `bert=0`, `bert=1` and so on.
 * See Devlin et al., "BERT: Pre-training of Deep Bidirectional Transformers for Language Understanding"
 * (2019), and for pooling Reimers and Gurevych, "Sentence-BERT" (2019).
 *
 * @example
 * const bert = new BertFeaturizer({ model: 'Xenova/all-MiniLM-L6-v2' });
 * const [first, second] = await bert.embed(['My card was declined', 'The payment failed']);
 * first.dot(second);
 */
export class BertFeaturizer extends Featurizer<string, typeof options> {
  static readonly definition = { type: 'bert', help: "A text's embedding by a BERT-like encoder.", options };

  readonly #features = new VectorFeatures(this.options.prefix);
  #embedder = new Embedder(this.options, {
    name: this.options.pooling,
    embed: (encoder, texts, run) => encoder.embedTexts(texts, this.options.pooling, run),
  });

  constructor(...given: OptionArguments<typeof options>) {
    super(...given);
    checkSessionOptions(this.options, this.type);
  }

  override get inputKind(): 'text' {
    return 'text';
  }

  override get asynchronous(): boolean {
    return true;
  }

  /** The embedding of each text, with the values that its features have. */
  async embed(texts: Iterable<string>, runOptions?: RunOptions): Promise<DenseVector[]> {
    if (typeof texts === 'string') {
      throw new StemmaError('BAD_ARGUMENT', 'embed takes a list of texts, not one string.');
    }
    const run = new Run(runOptions);
    const keys = Array.from(texts, (text) => this.#preprocess(text));
    await this.#embedder.open(run);
    const embeddings = await this.#embedder.embed(keys, run, 'embedding');
    return embeddings.map((embedding) => DenseVector.wrap(scaledCopy(embedding, this.options.normalize)));
  }

  /** The token ids that the encoder reads for a text: special tokens included, and cut to `maxLength`. */
  async tokenIds(text: string, runOptions?: RunOptions): Promise<number[]> {
    const { encoder } = await this.#embedder.open(new Run(runOptions));
    return encoder.tokenize(this.#preprocess(text));
  }

  override async pin(run: Run): Promise<this> {
    const pinned = this.with(await this.#embedder.pin(run));
    pinned.#embedder = this.#embedder;
    return pinned;
  }

  override prepare(inputs: readonly string[], run: Run): Promise<() => void> {
    // What is not text is refused by `featurize`, whose caller knows the row.
    const keys = inputs.filter((input) => typeof input === 'string').map((text) => this.#preprocess(text));
    return this.#embedder.prepare(keys, run);
  }

  featurize(text: string, sink: FeatureSink): void {
    const embedding = this.#embedder.held(this.#preprocess(text));
    this.#features.write(scaledCopy(embedding, this.options.normalize), sink);
  }

  #preprocess(input: string): string {
    return this.options.preprocessors.reduce((text, step) => step.process(text), requireText(input));
  }
}

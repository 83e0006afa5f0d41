import { Run, type RunOptions } from '../../compute/run.js';
import { option } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { Featurizer } from '../../core/features/featurizer.js';
import { normalForm } from '../../core/normal-form.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { scaledCopy, VectorFeatures } from '../../interop/vector-features.js';
import { DenseVector } from '../../math/dense-vector.js';
import { pipelineOptions, requireText } from '../../text/text-pipeline.js';
import { Tokenizer } from '../../text/tokenizers/tokenizer.js';
import { UniversalTokenizer } from '../../text/tokenizers/universal-tokenizer.js';
import { WordVectorFile, wordVectorOptions } from './word-vector-file.js';

const options = {
  ...wordVectorOptions,
  tokenizer: option.component(Tokenizer, {
    default: (): Tokenizer => new UniversalTokenizer(),
    help: 'Cuts the text into words.',
  }),
  preprocessors: pipelineOptions.preprocessors,
};

/**
 * The mean of the pretrained vectors of a text's words, as features named `vector=0`, `vector=1` and so on.
 * A word is looked up as written and then in lower case. A text with no known word has no features.
 *
 * @example
 * const data = await Dataset.from(reviews, new WordVectorFeaturizer({ path: 'glove.6B.100d.txt' }));
 */
export class WordVectorFeaturizer extends Featurizer<string, typeof options> {
  static readonly definition = {
    type: 'word-vectors',
    help: "The mean of the word2vec, GloVe or fastText vectors of a text's words.",
    options,
  };

  readonly #features = new VectorFeatures(this.options.prefix);
  #file = new WordVectorFile(this.options);

  override get inputKind(): 'text' {
    return 'text';
  }

  /** The vector of each text, with the values that its features have. Without a known word it is zero. */
  async embed(texts: Iterable<string>, runOptions?: RunOptions): Promise<DenseVector[]> {
    if (typeof texts === 'string') {
      throw new StemmaError('BAD_ARGUMENT', 'embed takes a list of texts, not one string.');
    }
    const run = new Run(runOptions);
    const { vectors } = await this.#file.get(run);
    const embeddings: DenseVector[] = [];
    for (const text of texts) {
      embeddings.push(DenseVector.wrap(this.#average(text) ?? new Float64Array(vectors.dimension)));
      await run.pause();
    }
    return embeddings;
  }

  override async pin(run: Run): Promise<this> {
    const pinned = this.with({ sha256: (await this.#file.get(run)).sha256 });
    pinned.#file = this.#file;
    return pinned;
  }

  override async prepare(_inputs: readonly string[], run: Run): Promise<() => void> {
    await this.#file.get(run);
    return () => undefined;
  }

  featurize(text: string, sink: FeatureSink): void {
    const average = this.#average(text);
    if (average) this.#features.write(average, sink);
  }

  #average(input: string): Float64Array | undefined {
    const { preprocessors, tokenizer, normalize } = this.options;
    const text = preprocessors.reduce((current, step) => step.process(current), requireText(input));
    const average = this.#file.vectors.average(tokenizer.split(normalForm(text)));
    return average && scaledCopy(average, normalize);
  }
}

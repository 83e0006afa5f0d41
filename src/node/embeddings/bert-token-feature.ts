import { Run, type RunOptions } from '../../compute/run.js';
import type { OptionArguments } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { scaledCopy, VectorFeatures } from '../../interop/vector-features.js';
import { DenseVector } from '../../math/dense-vector.js';
import { TokenFeature } from '../../sequence/features/token-feature.js';
import type { Sentence } from '../../sequence/sentence.js';
import { Embedder, notPrepared } from './embedder.js';
import { checkSessionOptions, encoderOptions } from './encoder-options.js';

/**
 * Each token's vector in its sentence, by a BERT-like encoder, as features named `bert=0`, `bert=1` and so on.
 * It is the mean over the token's word pieces. A long sentence is read in overlapping windows, and never cut.
 *
 * @example
 * const bert = new BertTokenFeature({ model: 'Xenova/all-MiniLM-L6-v2' });
 * const [[the, river, bank]] = await bert.embed([['the', 'river', 'bank']]);
 */
export class BertTokenFeature extends TokenFeature<typeof encoderOptions> {
  static readonly definition = {
    type: 'bert-token',
    help: "A token's vector in its sentence, by a BERT-like encoder.",
    options: encoderOptions,
  };

  readonly #features = new VectorFeatures(this.options.prefix);
  #embedder = new Embedder(this.options, {
    name: 'words',
    embed: (encoder, keys, run) => encoder.embedWords(keys.map(wordsOf), run),
  });

  constructor(...given: OptionArguments<typeof encoderOptions>) {
    super(...given);
    checkSessionOptions(this.options, this.type);
  }

  override get asynchronous(): boolean {
    return true;
  }

  /** For each list of tokens, a vector for each token, with the values that its features have. */
  async embed(sentences: Iterable<readonly string[]>, runOptions?: RunOptions): Promise<DenseVector[][]> {
    const run = new Run(runOptions);
    const all = Array.from(sentences, requireWords);
    await this.#embedder.open(run);
    const embeddings = await this.#embedder.embed(all.map(keyOf), run, 'embedding');
    return all.map((words, sentence) =>
      words.map((_, position) => DenseVector.wrap(this.#vectorAt(embeddings[sentence], words, position))),
    );
  }

  override async pin(run: Run): Promise<this> {
    const pinned = this.with(await this.#embedder.pin(run));
    pinned.#embedder = this.#embedder;
    return pinned;
  }

  override async prepare(sentences: readonly Sentence[], run: Run): Promise<void> {
    const keys = sentences.map(({ words }) => keyOf(words));
    const embeddings = await this.#embedder.embed(keys, run);
    for (const [position, sentence] of sentences.entries()) sentence.cached(this, () => embeddings[position]);
  }

  featurize(sentence: Sentence, position: number, sink: FeatureSink): void {
    const embedding = sentence.cached<Float32Array>(this, notPrepared);
    this.#features.write(this.#vectorAt(embedding, sentence.words, position), sink);
  }

  #vectorAt(embedding: Float32Array, words: readonly string[], position: number): Float64Array {
    const dimension = embedding.length / words.length;
    const vector = embedding.subarray(position * dimension, (position + 1) * dimension);
    return scaledCopy(vector, this.options.normalize);
  }
}

function keyOf(words: readonly string[]): string {
  return JSON.stringify(words);
}

function wordsOf(key: string): string[] {
  return JSON.parse(key);
}

function requireWords(words: unknown): readonly string[] {
  if (Array.isArray(words) && words.every((word) => typeof word === 'string')) return words;
  throw new StemmaError('BAD_ARGUMENT', `embed takes lists of tokens, and ${quote(words)} is not one.`);
}

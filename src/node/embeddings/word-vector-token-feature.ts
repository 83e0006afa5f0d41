import type { Run } from '../../compute/run.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { scaledCopy, VectorFeatures } from '../../interop/vector-features.js';
import { TokenFeature } from '../../sequence/features/token-feature.js';
import type { Sentence } from '../../sequence/sentence.js';
import { WordVectorFile, wordVectorOptions } from './word-vector-file.js';

/** A token's pretrained vector, as features named `vector=0`, `vector=1` and so on. An unknown word has none. */
export class WordVectorTokenFeature extends TokenFeature<typeof wordVectorOptions> {
  static readonly definition = {
    type: 'word-vector-token',
    help: "A token's word2vec, GloVe or fastText vector.",
    options: wordVectorOptions,
  };

  readonly #features = new VectorFeatures(this.options.prefix);
  #file = new WordVectorFile(this.options);

  override async pin(run: Run): Promise<this> {
    const pinned = this.with({ sha256: (await this.#file.get(run)).sha256 });
    pinned.#file = this.#file;
    return pinned;
  }

  override async prepare(_sentences: readonly Sentence[], run: Run): Promise<void> {
    await this.#file.get(run);
  }

  featurize(sentence: Sentence, position: number, sink: FeatureSink): void {
    const vector = this.#file.vectors.find(sentence.words[position]);
    if (vector) this.#features.write(scaledCopy(vector, this.options.normalize), sink);
  }
}

import type { Run } from '../../compute/run.js';
import { type Options, option } from '../../core/components/option.js';
import { Reading } from '../../core/data/reading.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { WordVectors } from '../../interop/word-vectors/word-vectors.js';
import { LoadedOnce } from './loaded-once.js';
import { requirePretrained, requireSameFile } from './pretrained-file.js';

/** The options of every component that looks up word vectors. */
export const wordVectorOptions = {
  path: option.string({
    incidental: true,
    help: 'A text file of word2vec, GloVe or fastText vectors, gzipped or not.',
  }),
  sha256: option.string({
    optional: true,
    help: 'The SHA-256 that the file must have. Training records it.',
  }),
  maxWords: option.integer({
    optional: true,
    min: 1,
    help: 'Reads only so many words, which saves time and memory. Files list the commonest first.',
  }),
  normalize: option.boolean({ default: true, help: 'Scales each resulting vector to a length of 1.' }),
  prefix: option.string({ default: 'vector', help: 'Features are named PREFIX=0, PREFIX=1 and so on.' }),
};

/** A file of word vectors, which is verified and read on first use. */
export class WordVectorFile extends LoadedOnce<{ readonly vectors: WordVectors; readonly sha256: string }> {
  constructor({ path, sha256: recorded, maxWords }: Options<typeof wordVectorOptions>) {
    super(async (run: Run) => {
      const { fileBytes } = await import('../sources/file-bytes.js');
      const { readWordVectors } = await import('../../interop/word-vectors/read-word-vectors.js');
      const bytes = fileBytes(requirePretrained(path));
      const reading = new Reading(run);
      for await (const _ of bytes.open(reading));
      const { sha256 } = reading.finish();
      requireSameFile('file of word vectors', bytes.name, sha256, recorded);
      return { vectors: await readWordVectors(bytes, run, maxWords), sha256 };
    });
  }

  /** The vectors, which must have been read. */
  get vectors(): WordVectors {
    if (this.value) return this.value.vectors;
    throw new StemmaError(
      'UNSUPPORTED',
      'The word vectors have not been read yet. Open the model with "loadModel", or first await "embed" or "predictAll".',
    );
  }
}

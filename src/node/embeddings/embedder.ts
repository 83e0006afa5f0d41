import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Encoder } from '../../interop/bert/encoder.js';
import type { EmbeddingCache } from './embedding-cache.js';
import type { EncoderOptions } from './encoder-options.js';
import { LoadedOnce } from './loaded-once.js';
import type { OpenEncoder } from './open-encoder.js';

/** How many inputs are grouped into batches together, and cached before the next are begun. */
const BLOCK_SIZE = 1024;

/** What a component asks of an encoder. An input is given as a string, its key. */
export interface EmbeddingMethod {
  /** Tells its embeddings from those of other methods in the cache. */
  readonly name: string;
  embed(encoder: Encoder, keys: readonly string[], run: Run): Promise<Float32Array[]>;
}

/** A component's way to its encoder: it opens it on first use, and keeps embeddings on disk and in memory. */
export class Embedder {
  readonly #method: EmbeddingMethod;
  readonly #opened: LoadedOnce<OpenEncoder & { readonly cache?: EmbeddingCache }>;
  /** The embeddings that have been prepared, each with the number of callers who have yet to release it. */
  readonly #held = new Map<string, { readonly embedding: Float32Array; holders: number }>();

  constructor(options: EncoderOptions, method: EmbeddingMethod) {
    this.#method = method;
    this.#opened = new LoadedOnce(async (run) => {
      const opened = await (await import('./open-encoder.js')).openEncoder(options, run);
      if (options.cache === undefined) return opened;
      const { EmbeddingCache } = await import('./embedding-cache.js');
      const files = [opened.identity.sha256, opened.identity.tokenizerSha256].join();
      const settings = { files, maxLength: options.maxLength, method: method.name };
      return { ...opened, cache: new EmbeddingCache(options.cache, settings) };
    });
  }

  /** Opens the encoder, and makes the cache's folder. Prediction does not call this, so it makes no folder. */
  async open(run: Run): Promise<OpenEncoder> {
    const opened = await this.#opened.get(run);
    await opened.cache?.create();
    return opened;
  }

  /** Opens the encoder for training, and returns the options that identify it. */
  async pin(run: Run): Promise<OpenEncoder['identity']> {
    const { encoder, identity } = await this.open(run);
    // Short training texts would otherwise give a model that fails on its first long one.
    await encoder.checkMaxLength();
    return identity;
  }

  /** The embedding of each key. A key that is repeated, or in the cache, is not encoded again. */
  async embed(keys: readonly string[], run: Run, stage?: string): Promise<Float32Array[]> {
    const embeddings = new Map<string, Float32Array>();
    const distinct = [...new Set(keys)];
    for (let first = 0; first < distinct.length; first += BLOCK_SIZE) {
      await this.#embedBlock(distinct.slice(first, first + BLOCK_SIZE), embeddings, run);
      if (stage) run.progress(stage, embeddings.size, distinct.length);
    }
    return keys.map((key) => embeddings.get(key) as Float32Array);
  }

  /** Embeds keys for {@link held} to return, until the function that this returns is called. */
  async prepare(keys: readonly string[], run: Run): Promise<() => void> {
    const embeddings = await this.embed(keys, run);
    const entries = keys.map((key, position) => {
      const entry = this.#held.get(key) ?? { embedding: embeddings[position], holders: 0 };
      this.#held.set(key, entry);
      entry.holders++;
      return { key, entry };
    });
    return () => {
      for (const { key, entry } of entries.splice(0)) if (--entry.holders === 0) this.#held.delete(key);
    };
  }

  /** The embedding of a key that has been prepared. */
  held(key: string): Float32Array {
    return this.#held.get(key)?.embedding ?? notPrepared();
  }

  async #embedBlock(keys: readonly string[], embeddings: Map<string, Float32Array>, run: Run): Promise<void> {
    const opened = await this.#opened.get(run);
    const cache = opened.cache?.exists ? opened.cache : undefined;
    const missing: string[] = [];
    for (const key of keys) {
      const cached = await cache?.read(key);
      if (cached) embeddings.set(key, cached);
      else missing.push(key);
    }
    const computed = await this.#method.embed(opened.encoder, missing, run);
    for (const [position, key] of missing.entries()) {
      embeddings.set(key, computed[position]);
      await cache?.write(key, computed[position], run);
    }
    await run.pause();
  }
}

/** Throws the error for featurizing an input that has not been prepared. */
export function notPrepared(): never {
  throw new StemmaError(
    'UNSUPPORTED',
    'A BERT encoder runs asynchronously. Use "await embed([input])", or "await model.predictAll([input])".',
  );
}

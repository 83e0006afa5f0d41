import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Run } from '../../compute/run.js';
import { sha256 } from '../../compute/sha256.js';
import { canonicalJson, type JsonObject } from '../../core/json.js';
import { messageOf, StemmaError } from '../../errors/stemma-error.js';

/** Raise this when the same encoder and text come to give other numbers, to leave the old entries behind. */
const VERSION = 1;

const CHECKSUM_BYTES = 32;

/**
 * Embeddings on disk. Each is a file, named by the SHA-256 of its input, that holds a checksum and float32
 * numbers. Files are renamed into place, so processes can share a cache, and any file may be deleted.
 */
export class EmbeddingCache {
  readonly #folder: string;
  #writable = true;

  /** @param settings All that an embedding depends on besides its input. */
  constructor(root: string, settings: JsonObject) {
    this.#folder = join(root, sha256(canonicalJson({ ...settings, version: VERSION })).slice(0, 16));
  }

  get exists(): boolean {
    return existsSync(this.#folder);
  }

  async create(): Promise<void> {
    await mkdir(this.#folder, { recursive: true }).catch((cause) => {
      const problem = `The embedding cache cannot be made (${messageOf(cause)}). Choose another folder.`;
      throw new StemmaError('IO', problem, { place: { file: dirname(this.#folder) }, cause });
    });
  }

  /** The embedding of an input, unless it is absent or damaged. */
  async read(key: string): Promise<Float32Array | undefined> {
    const entry = await readFile(this.#pathOf(key)).catch(() => undefined);
    if (!entry) return undefined;
    const numbers = new Uint8Array(entry.subarray(CHECKSUM_BYTES));
    const intact = checksumOf(numbers).equals(entry.subarray(0, CHECKSUM_BYTES));
    return intact ? new Float32Array(numbers.buffer) : undefined;
  }

  /** A failure, such as a full disk, gives one warning: the work can go on without the cache. */
  async write(key: string, embedding: Float32Array, run: Run): Promise<void> {
    if (!this.#writable) return;
    const path = this.#pathOf(key);
    const partial = `${path}.${randomUUID()}`;
    const numbers = new Uint8Array(embedding.buffer, embedding.byteOffset, embedding.byteLength);
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(partial, Buffer.concat([checksumOf(numbers), numbers]));
      await rename(partial, path);
    } catch (error) {
      this.#writable = false;
      run.warn(`Embeddings are no longer being cached in ${this.#folder} (${messageOf(error)}).`);
      await rm(partial, { force: true }).catch(() => undefined);
    }
  }

  #pathOf(key: string): string {
    // UTF-16 keeps apart the broken surrogates that UTF-8 would merge.
    const name = createHash('sha256').update(key, 'utf16le').digest('hex');
    return join(this.#folder, name.slice(0, 2), name.slice(2));
  }
}

function checksumOf(bytes: Uint8Array): Buffer {
  return createHash('sha256').update(bytes).digest();
}

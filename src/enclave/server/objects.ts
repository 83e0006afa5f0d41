import { randomUUID } from 'node:crypto';
import type { Model } from '../../core/model/model.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { type Limits, MEBIBYTE } from '../limits.js';
import type { PredictionCursor } from './prediction-cursor.js';
import type { StoredUpload } from './stored-upload.js';

interface Kinds {
  upload: StoredUpload;
  model: Model;
  cursor: PredictionCursor;
}

/** An object with its id and the bytes that it counts for. */
export type Entry<Kind extends keyof Kinds = keyof Kinds> = {
  [Each in Kind]: { readonly kind: Each; readonly id: string; readonly value: Kinds[Each]; bytes: number };
}[Kind];

/** One client's objects by id, held in memory within that client's limits. */
export class ObjectTable implements Iterable<Entry> {
  readonly #entries = new Map<string, Entry>();
  #bytes = 0;

  constructor(private readonly limits: Limits) {}

  /** Fails unless one more object can be added, so that no long work is done in vain. */
  requireRoom(): void {
    if (this.#entries.size < this.limits.objects) return;
    throw new StemmaError(
      'LIMIT',
      `A client can hold ${this.limits.objects} objects in this enclave. Delete an upload or a model.`,
    );
  }

  add<Kind extends keyof Kinds>(kind: Kind, value: Kinds[Kind], bytes = 0): Entry<Kind> {
    this.requireRoom();
    const entry = { kind, id: randomUUID(), value, bytes: 0 } as Entry<Kind> & Entry;
    this.grow(entry, bytes);
    this.#entries.set(entry.id, entry);
    return entry;
  }

  grow(entry: Entry, bytes: number): void {
    const { storageMegabytes } = this.limits;
    if (this.#bytes + bytes > storageMegabytes * MEBIBYTE) {
      throw new StemmaError(
        'LIMIT',
        `A client can store ${storageMegabytes} MiB in this enclave. Delete an upload or a model, or upload a gzipped file.`,
      );
    }
    entry.bytes += bytes;
    this.#bytes += bytes;
  }

  /** Another client's object is in another table, and so is as unknown as one that never was. */
  get<Kind extends keyof Kinds>(kind: Kind, id: string): Entry<Kind> {
    const entry = this.#entries.get(id);
    if (entry?.kind === kind) return entry as Entry<Kind>;
    throw missing(kind, id);
  }

  delete(id: string): void {
    const entry = this.#entries.get(id);
    if (!entry) throw missing('object', id);
    this.#entries.delete(id);
    this.#bytes -= entry.bytes;
    if (entry.kind === 'cursor') entry.value.close();
  }

  /** From the oldest to the newest. */
  [Symbol.iterator](): Iterator<Entry> {
    return this.#entries.values();
  }
}

function missing(kind: string, id: string): StemmaError {
  return new StemmaError(
    'BAD_ARGUMENT',
    `This client has no ${kind} ${quote(id)} in the enclave. It was deleted, has expired, or is not this client's.`,
  );
}

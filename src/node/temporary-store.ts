import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withRoom } from '../compute/typed-arrays.js';
import { messageOf, StemmaError } from '../errors/stemma-error.js';
import type { ChunkStore } from '../workflow/incremental/chunked-examples.js';

/** Chunks in a file that has no name, so that it is gone when the process is, however that ends. */
class TemporaryStore implements ChunkStore {
  readonly #starts = [0];
  #descriptor: number | undefined;
  #buffer = new Uint8Array(0);

  constructor(private readonly folder: string) {}

  add(bytes: Uint8Array): void {
    const start = this.#starts[this.#starts.length - 1];
    this.#transfer(writeSync, bytes, start);
    this.#starts.push(start + bytes.length);
  }

  get(position: number): Uint8Array {
    const length = this.#starts[position + 1] - this.#starts[position];
    this.#buffer = withRoom(this.#buffer, length);
    return this.#transfer(readSync, this.#buffer.subarray(0, length), this.#starts[position]);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #transfer(
    move: (descriptor: number, bytes: Uint8Array, offset: number, length: number, position: number) => number,
    bytes: Uint8Array,
    start: number,
  ): Uint8Array {
    try {
      this.#descriptor ??= this.#open();
      for (let done = 0; done < bytes.length; ) {
        const moved = move(this.#descriptor, bytes, done, bytes.length - done, start + done);
        if (moved === 0) throw new Error('it ended early');
        done += moved;
      }
      return bytes;
    } catch (cause) {
      throw new StemmaError(
        'IO',
        `Streaming cannot keep its temporary file here (${messageOf(cause)}). It needs about as much room as ` +
          'the data. Set TMPDIR to another folder.',
        { place: { file: this.folder }, cause },
      );
    }
  }

  #open(): number {
    const path = join(this.folder, `stemma-${crypto.randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return descriptor;
  }
}

/** Runs `use` with a store, which is then released. */
export async function withTemporaryStore<Result>(
  use: (store: ChunkStore) => Promise<Result>,
): Promise<Result> {
  const store = new TemporaryStore(tmpdir());
  try {
    return await use(store);
  } finally {
    store.close();
  }
}

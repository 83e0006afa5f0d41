import type { Data } from '../../core/data/memory-source.js';
import type { ReadOptions } from '../../core/data/reading.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { UploadInfo } from '../protocol/calls.js';
import type { Line } from './line.js';
import { discard, sendData } from './send-data.js';

/** Data in an enclave's memory. */
export class Upload<Item = unknown> {
  readonly kind = 'upload';
  readonly id: string;
  /** What messages call it, and recipes too: `{ "type": "upload", "name": … }`. */
  readonly name: string;
  /** What it counts for against the limit on storage. */
  readonly byteLength: number;
  /** Never set: it carries the type of the rows or samples. */
  declare protected readonly item?: Item;
  readonly #line: Line;

  /** @internal */
  constructor(line: Line, { id, name, bytes }: UploadInfo) {
    this.#line = line;
    this.id = id;
    this.name = name;
    this.byteLength = bytes;
  }

  /** Removes it from the enclave. Models that were trained on it stay. */
  delete(): Promise<void> {
    return this.#line.call('delete', { object: this.id });
  }
}

/** An upload, or data here that is uploaded for the length of one call. */
export type RemoteData<Input> = Upload | Data<Input>;

/** The data of one call as ids in the enclave. What had to be uploaded for it is deleted at the end. */
export class CallData {
  readonly #temporary: string[] = [];

  constructor(
    private readonly line: Line,
    private readonly options: ReadOptions,
  ) {}

  async idOf(data: RemoteData<unknown>): Promise<string> {
    if (data instanceof Upload) return data.id;
    if (typeof data === 'string')
      throw new StemmaError(
        'BAD_ARGUMENT',
        'Expected data, not a string. For a path, use "await enclave.upload(path)".',
      );
    const { id } = await sendData(this.line, data, this.options);
    this.#temporary.push(id);
    return id;
  }

  async release(): Promise<void> {
    const deleted = Promise.all(this.#temporary.map((id) => discard(this.line, id)));
    // A cancelled call ends at once, even if the enclave is slow to notice.
    if (!this.options.signal?.aborted) await deleted;
  }
}

/** Runs a call that takes data. */
export async function withData<Result>(
  line: Line,
  options: ReadOptions,
  use: (data: CallData) => Promise<Result>,
): Promise<Result> {
  const data = new CallData(line, options);
  try {
    return await use(data);
  } finally {
    await data.release();
  }
}

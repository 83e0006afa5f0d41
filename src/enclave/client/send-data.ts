import { basename, join } from 'node:path';
import { type Data, MemorySource } from '../../core/data/memory-source.js';
import { Reading, type ReadOptions } from '../../core/data/reading.js';
import { Source } from '../../core/data/source.js';
import type { ByteSource, Format } from '../../formats/format.js';
import { FormatSource } from '../../formats/format-source.js';
import { findLabels, IdxFormat } from '../../formats/idx/idx-format.js';
import { DirectorySource } from '../../node/sources/directory-source.js';
import { DocumentReader } from '../../node/sources/document-reader.js';
import { MEBIBYTE } from '../limits.js';
import type { FolderPart, Layout, RequestOf, UploadInfo } from '../protocol/calls.js';
import { inBatches } from './batches.js';
import type { Line } from './line.js';

/** With its wrapping, a chunk stays within a padded size. */
const CHUNK_BYTES = MEBIBYTE - 1024;

/** How many chunks may be on their way while the next is read. */
const WINDOW = 6;

/**
 * Uploads data. Files and folders go as their bytes, so that the enclave reads and hashes just what a local
 * run would. Any other source is read here, and goes as samples.
 */
export async function sendData(
  line: Line,
  data: Data<unknown>,
  options: ReadOptions & { readonly name?: string },
): Promise<UploadInfo> {
  const source = data instanceof Source ? data : new MemorySource(data);
  const reading = new Reading(options);
  const { path, name } = source.options as { path?: string; name?: string };
  reading.run.signal?.throwIfAborted();
  const upload = await line.call('startUpload', { name: options.name ?? path ?? name ?? source.type });
  try {
    const sender = new Sender(line, upload, reading);
    let layout: Layout = { form: 'items', task: source.task };
    if (source instanceof DirectorySource) layout = await sendFolder(sender, source, reading);
    else if (source instanceof FormatSource && source.options.format.builtIn)
      layout = await sendFile(sender, source.storedBytes, source.options.format);
    else await sender.addItems(data instanceof Source ? data.samples(options) : data);
    await sender.finish();
    return await line.call('finishUpload', { upload, layout });
  } catch (error) {
    await discard(line, upload);
    throw error;
  }
}

/** Deletes an object that the user never saw. If the line is down, the object expires. */
export function discard(line: Line, object: string): Promise<void> {
  return line.call('delete', { object }).catch(() => undefined);
}

async function sendFile(sender: Sender, stored: ByteSource, format: Format): Promise<Layout> {
  const send = async (bytes: ByteSource): Promise<{ name: string; size: number }> => {
    let size = 0;
    for await (const chunk of bytes.open()) {
      size += chunk.length;
      await sender.addBytes(chunk);
    }
    return { name: basename(bytes.name), size };
  };
  const files = [await send(stored)];
  const labels =
    format instanceof IdxFormat ? (format.options.labels ?? (await findLabels(stored))) : undefined;
  const sibling = labels === undefined ? undefined : await stored.sibling?.(labels);
  if (!sibling) return { form: 'file', format: format.toJSON(), files };
  files.push(await send(sibling));
  return { form: 'file', format: { ...format.toJSON(), labels: files[1].name }, files };
}

async function sendFolder(sender: Sender, source: DirectorySource, reading: Reading): Promise<Layout> {
  const reader = new DocumentReader();
  const parts: FolderPart[] = [];
  for await (const { root, folder, names, label } of source.parts(reading)) {
    const prefix = join(root, folder, '/');
    const sizes: number[] = [];
    for (const name of names) {
      const content = reader.read(prefix + name);
      sizes.push(content.length);
      await sender.addBytes(content);
    }
    parts.push({ folder, label, names, sizes });
  }
  await sender.addItems(parts);
  return { form: 'folder', encoding: source.options.encoding, task: source.task };
}

/** Appends to an upload in chunks, without waiting for each to arrive. */
class Sender {
  readonly #chunk = new Uint8Array(CHUNK_BYTES);
  readonly #underWay: Promise<void>[] = [];
  #filled = 0;
  readonly #sent = { bytes: 0, items: 0 };

  constructor(
    private readonly line: Line,
    private readonly upload: string,
    private readonly reading: Reading,
  ) {}

  async addBytes(bytes: Uint8Array): Promise<void> {
    for (let start = 0; start < bytes.length; ) {
      const part = bytes.subarray(start, start + CHUNK_BYTES - this.#filled);
      this.#chunk.set(part, this.#filled);
      start += part.length;
      this.#filled += part.length;
      if (this.#filled === CHUNK_BYTES) await this.#flush();
    }
    await this.reading.run.pause();
  }

  async addItems(all: Iterable<unknown> | AsyncIterable<unknown>): Promise<void> {
    for await (const items of inBatches(all)) await this.#append({ items });
  }

  async finish(): Promise<void> {
    if (this.#filled > 0) await this.#flush();
    await Promise.all(this.#underWay);
  }

  async #flush(): Promise<void> {
    const bytes = this.#chunk.subarray(0, this.#filled);
    this.#filled = 0;
    await this.#append({ bytes });
  }

  /** The call copies its content before it returns, so the chunk can be filled again. */
  async #append(content: Omit<RequestOf<'append'>, 'upload'>): Promise<void> {
    const { run } = this.reading;
    const appended = this.line.call('append', { upload: this.upload, ...content }, { signal: run.signal });
    // Its failure is thrown when its turn comes.
    appended.catch(() => undefined);
    if (this.#underWay.push(appended) > WINDOW) await this.#underWay.shift();
    this.#sent.bytes += content.bytes?.length ?? 0;
    this.#sent.items += content.items?.length ?? 0;
    run.progress('uploading', this.#sent.bytes || this.#sent.items);
    await run.pause();
  }
}

import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, open, stat, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Reading } from '../../core/data/reading.js';
import { messageOf, StemmaError } from '../../errors/stemma-error.js';
import { chunksOf } from '../../formats/bytes.js';
import type { ByteSource, RandomAccess } from '../../formats/format.js';

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'There is no such file. Check the path.',
  ENOTDIR: 'There is no such file. Check the path.',
  EACCES: 'Permission to read it is denied. Check its owner and mode.',
  EISDIR: 'This is a folder. Give a file.',
};

/** Copies of the streams that can be read only once. They last as long as the process. */
const spools = new Map<string, Promise<FileHandle>>();

/** The bytes of a file, a pipe or standard input. */
export function fileBytes(path: string): ByteSource {
  const name = path === STANDARD_INPUT ? 'standard input' : path;
  const failed = (cause: unknown): never => {
    throw unreadable(name, cause);
  };
  const accessTo = async (handle: FileHandle): Promise<RandomAccess> => ({
    size: (await handle.stat()).size,
    slice: (start, end) => readRange(handle, start, end).catch(failed),
  });

  async function* chunks(reading?: Reading): AsyncGenerator<Uint8Array> {
    const { handle, close } = await acquire(path).catch(failed);
    try {
      yield* chunksOf(await accessTo(handle), { reading });
    } finally {
      await close();
    }
  }

  /** Opens the file for one step only, so that there is nothing for a format to close. */
  async function briefly<Result>(use: (access: RandomAccess) => Result | Promise<Result>): Promise<Result> {
    const { handle, close } = await acquire(path).catch(failed);
    return accessTo(handle).then(use).finally(close);
  }

  return {
    name,
    open: chunks,
    randomAccess: async () => ({
      size: await briefly(({ size }) => size),
      slice: (start, end) => briefly(({ size, slice }) => slice(Math.min(start, size), Math.min(end, size))),
    }),
    async sibling(other) {
      const otherPath = isAbsolute(other) ? other : join(dirname(path), other);
      return (await stat(otherPath).catch(() => undefined)) && fileBytes(otherPath);
    },
  };
}

/** The error for a file that the system would not open or read. */
export function unreadable(file: string, cause: unknown): StemmaError {
  const problem = PROBLEMS[(cause as NodeJS.ErrnoException).code ?? ''];
  return new StemmaError('IO', problem ?? `It cannot be read (${messageOf(cause)}).`, {
    place: { file },
    cause,
  });
}

async function acquire(path: string): Promise<{ handle: FileHandle; close: () => Promise<void> }> {
  if (!spools.has(path) && path !== STANDARD_INPUT && (await stat(path)).isFile()) {
    const handle = await open(path);
    return { handle, close: () => handle.close() };
  }
  const copy = spools.get(path) ?? spool(path === STANDARD_INPUT ? process.stdin : createReadStream(path));
  spools.set(path, copy);
  copy.catch(() => spools.delete(path));
  return { handle: await copy, close: async () => undefined };
}

/** Copies a stream to a temporary file that has no name, so that it goes however the process ends. */
async function spool(stream: AsyncIterable<Uint8Array>): Promise<FileHandle> {
  const path = join(tmpdir(), `stemma-${randomUUID()}`);
  const handle = await open(path, 'wx+', 0o600);
  try {
    await unlink(path);
    for await (const chunk of stream) await handle.appendFile(chunk);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

async function readRange(handle: FileHandle, start: number, end: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(Math.max(end - start, 0));
  for (let filled = 0; filled < bytes.length; ) {
    const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled);
    if (bytesRead === 0) throw new Error('it shrank while it was being read');
    filled += bytesRead;
  }
  return bytes;
}

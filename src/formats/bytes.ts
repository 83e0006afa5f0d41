import type { Reading } from '../core/data/reading.js';
import { StemmaError } from '../errors/stemma-error.js';
import type { ByteSource, RandomAccess } from './format.js';

/** Small enough that a chunk, and its text, die in the young generation of the heap. */
const CHUNK_BYTES = 1 << 16;

const LARGEST_READ = 1 << 20;

const MOST_HELD_BYTES = 1 << 29;

/** The chunks as one array. A single chunk is not copied. */
export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const joined = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let position = 0;
  for (const chunk of chunks) {
    joined.set(chunk, position);
    position += chunk.length;
  }
  return joined;
}

/** Whether the bytes begin with a signature, which is given with one character for each byte. */
export function hasSignature(bytes: Uint8Array, signature: string): boolean {
  for (let at = 0; at < signature.length; at++) if (bytes[at] !== signature.charCodeAt(at)) return false;
  return true;
}

/** The first `count` bytes of a stream, or all of them if it is shorter. */
export async function firstBytes(stream: AsyncIterable<Uint8Array>, count: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= count) break;
  }
  return joinBytes(chunks).subarray(0, count);
}

/** Random access to bytes in memory or in a `Blob`. */
export function accessTo(content: Uint8Array | Blob): RandomAccess {
  if ('byteLength' in content) {
    return { size: content.length, slice: async (start, end) => content.subarray(start, end) };
  }
  return {
    size: content.size,
    slice: async (start, end) => new Uint8Array(await content.slice(start, end).arrayBuffer()),
  };
}

/** Yields a range of some content in chunks, and adds them to the hash of `reading` if there is one. */
export async function* chunksOf(
  access: RandomAccess,
  { start = 0, end = access.size, reading }: { start?: number; end?: number; reading?: Reading },
): AsyncGenerator<Uint8Array> {
  // Reads start small, since detection wants only the start, and grow, since each waits for another thread.
  for (let [position, size] = [start, CHUNK_BYTES]; position < end; size = Math.min(2 * size, LARGEST_READ)) {
    const bytes = await access.slice(position, Math.min(position + size, end));
    position += size;
    reading?.hash(bytes);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      await reading?.run.pause();
      yield bytes.subarray(at, at + CHUNK_BYTES);
    }
  }
}

/** Random access to a source, which is hashed on the way. One that can only stream is held in memory. */
export async function openRandomAccess(bytes: ByteSource, reading?: Reading): Promise<RandomAccess> {
  const access = await bytes.randomAccess?.();
  if (access && !reading) return access;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes.open(reading)) {
    if (access) continue;
    size += chunk.length;
    if (size > MOST_HELD_BYTES) {
      throw new StemmaError(
        'LIMIT',
        'It unpacks to more than 512 MiB, all of which would be held in memory. Unpack it first.',
        {
          place: { file: bytes.name },
        },
      );
    }
    chunks.push(chunk);
  }
  return access ?? accessTo(joinBytes(chunks));
}

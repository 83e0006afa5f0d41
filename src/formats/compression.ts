import { messageOf, StemmaError } from '../errors/stemma-error.js';
import { firstBytes, hasSignature } from './bytes.js';
import type { ByteSource } from './format.js';

/** The content of a file: what it unpacks to if it is gzipped, and otherwise the file itself. */
export async function unpacked(stored: ByteSource): Promise<ByteSource> {
  const gzipped = hasSignature(await firstBytes(stored.open(), 3), '\x1f\x8b\x08');
  return {
    name: stored.name,
    open: (reading) => (gzipped ? inflate(stored.open(reading), 'gzip', stored.name) : stored.open(reading)),
    randomAccess: gzipped ? undefined : stored.randomAccess?.bind(stored),
    async sibling(name) {
      const sibling = await stored.sibling?.(name);
      return sibling && unpacked(sibling);
    },
  };
}

/** Decompresses a stream, taking no more of it than the consumer has asked for. */
export async function* inflate(
  chunks: AsyncIterable<Uint8Array>,
  method: 'gzip' | 'deflate-raw',
  file: string,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(method);
  const reader = readable.getReader();
  let readFailure: { error: unknown } | undefined;
  const writer = writable.getWriter();
  async function feed(): Promise<void> {
    for await (const chunk of chunks) {
      // A write fails when the data is damaged or the consumer has left. The reading side reports the first.
      if (await writer.write(chunk as Uint8Array<ArrayBuffer>).catch(() => true)) return;
    }
    await writer.close().catch(() => undefined);
  }
  const feeding = feed().catch((error) => {
    readFailure = { error };
    return writer.abort(error).catch(() => undefined);
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    await feeding;
  } catch (cause) {
    if (readFailure) throw readFailure.error;
    throw new StemmaError(
      'BAD_DATA',
      `The compressed data is damaged or cut short (${messageOf(cause)}). Copy or download the file again.`,
      { place: { file }, cause },
    );
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

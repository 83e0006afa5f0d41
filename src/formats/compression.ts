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
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  // Damage fails both sides of the stream. It is reported by the reading side, when its turn comes.
  const ignore = (): undefined => undefined;
  let next = reader.read();
  next.catch(ignore);

  /** Yields what comes out until `written` settles. Node 20 would let 256 MB pile up if it were fed freely. */
  async function* drain(written?: Promise<undefined>): AsyncGenerator<Uint8Array> {
    for (;;) {
      const result = await (written ? Promise.race([next, written]) : next).catch((cause) => {
        throw damaged(file, cause);
      });
      if (!result || result.done) return;
      next = reader.read();
      next.catch(ignore);
      yield result.value;
    }
  }

  try {
    for await (const chunk of chunks) {
      yield* drain(writer.write(chunk as Uint8Array<ArrayBuffer>).then(ignore, ignore));
    }
    writer.close().catch(ignore);
    yield* drain();
  } finally {
    await reader.cancel().catch(ignore);
  }
}

/** The error for a binary file that cannot be decoded. */
export function damaged(file: string, cause: unknown): StemmaError {
  if (cause instanceof StemmaError) return cause;
  return new StemmaError(
    'BAD_DATA',
    `The file is damaged or cut short (${messageOf(cause)}). Copy or download it again.`,
    { place: { file }, cause },
  );
}

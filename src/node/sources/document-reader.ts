import { closeSync, openSync, readSync } from 'node:fs';
import { createRequire } from 'node:module';
import { withRoom } from '../../compute/typed-arrays.js';
import { messageOf, StemmaError } from '../../errors/stemma-error.js';
import { hasSignature } from '../../formats/bytes.js';
import { unreadable } from './file-bytes.js';

/** The largest file that is one example. It stays well below the longest string that JavaScript allows. */
const MOST_DOCUMENT_BYTES = 1 << 28;

/** Reads many small files through one buffer, with three system calls each where `readFileSync` makes four. */
export class DocumentReader {
  #buffer = new Uint8Array(1 << 16);

  /** A file's bytes, which last until the next call. */
  read(file: string): Uint8Array {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file, 'r');
      for (let length = 0; length <= MOST_DOCUMENT_BYTES; ) {
        this.#buffer = withRoom(this.#buffer, length + 1);
        const wanted = Math.min(this.#buffer.length, MOST_DOCUMENT_BYTES + 1) - length;
        const count = readSync(descriptor, this.#buffer, length, wanted, null);
        length += count;
        // Some network file systems answer with whole blocks before the end, so only a ragged count proves it.
        if (count === 0 || (count < wanted && count % 512 !== 0)) return this.#buffer.subarray(0, length);
      }
    } catch (cause) {
      throw unreadable(file, cause);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    throw new StemmaError('LIMIT', 'One example can take 256 MiB, and this file is larger.', {
      place: { file },
    });
  }
}

/** The content of a document, unpacked if it is gzipped. */
export function unpackDocument(bytes: Uint8Array): Uint8Array {
  if (!hasSignature(bytes, '\x1f\x8b')) return bytes;
  const { gunzipSync } = createRequire(import.meta.url)('node:zlib') as typeof import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_DOCUMENT_BYTES });
  } catch (cause) {
    throw new StemmaError(
      'BAD_DATA',
      `The gzip file is damaged or holds over 256 MiB (${messageOf(cause)}).`,
      { cause },
    );
  }
}

const BINARY_SIGNATURES = [
  '%PDF-',
  'PK\x03\x04',
  '\x89PNG',
  '\xff\xd8\xff',
  'GIF87a',
  'GIF89a',
  '\xd0\xcf\x11\xe0',
  '\x7fELF',
];

/** Refuses pictures, archives and office documents, whose bytes would be learned as if they were words. */
export function refuseBinary(bytes: Uint8Array): void {
  if (BINARY_SIGNATURES.some((signature) => hasSignature(bytes, signature))) {
    throw new StemmaError(
      'BAD_DATA',
      'This file is not plain text. Extract its text, remove it, or skip bad rows.',
    );
  }
}

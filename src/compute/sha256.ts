import { platform } from '#platform';
import type { Sha256 } from './platform.js';

/** Starts a running SHA-256. */
export function createSha256(): Sha256 {
  return platform.sha256();
}

/** The SHA-256 of bytes, or of a string's UTF-8, in hexadecimal. */
export function sha256(content: string | ArrayBufferView): string {
  const hash = platform.sha256();
  hash.update(
    typeof content === 'string'
      ? new TextEncoder().encode(content)
      : new Uint8Array(content.buffer, content.byteOffset, content.byteLength),
  );
  return hash.hex();
}

import { readFile, writeFile } from 'node:fs/promises';
import { locate, messageOf, StemmaError } from '../errors/stemma-error.js';
import { decodeDocument } from '../formats/decode-document.js';
import { unreadable } from '../node/sources/file-bytes.js';
import { type ClientKey, createClientKey, readClientKey } from './mail/keys.js';

/** Makes a client's key, and writes it to a new file that only its owner can read. */
export async function createKeyFile(file: string): Promise<ClientKey> {
  const key = createClientKey();
  await writeFile(file, key.privateKey, { flag: 'wx', mode: 0o600 }).catch((cause) => {
    const problem =
      cause.code === 'EEXIST'
        ? 'It exists already, and a key is never overwritten. Choose another name.'
        : `It cannot be written (${messageOf(cause)}).`;
    throw new StemmaError('IO', problem, { place: { file }, cause });
  });
  return key;
}

/** Reads a client's key from a file in any encoding. */
export async function loadKeyFile(file: string): Promise<ClientKey> {
  const bytes = await readWhole(file);
  try {
    return readClientKey(decodeDocument(bytes));
  } catch (error) {
    throw locate(error, { file });
  }
}

/** The bytes of a small file, such as a key or a certificate. */
export function readWhole(file: string): Promise<Uint8Array> {
  return readFile(file).catch((cause) => {
    throw unreadable(file, cause);
  });
}

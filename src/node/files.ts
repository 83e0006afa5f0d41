import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, quote, StemmaError } from '../errors/stemma-error.js';

type Pieces = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'Its folder does not exist. Create that first.',
  ENOTDIR: 'Its folder does not exist. Create that first.',
  EACCES: 'Permission to write there is denied.',
  EROFS: 'The file system is read-only.',
  ENOSPC: 'The disk is full. Any earlier file is unchanged.',
  EISDIR: 'This is a folder. Give the name of a file.',
};

/** A path, or the path of a file's URL. Anything else is refused as an argument of `caller`. */
export function pathOf(given: string | URL, caller: string): string {
  if (given instanceof URL && given.protocol === 'file:') return fileURLToPath(given);
  if (typeof given === 'string' && given !== '') return given;
  // A URL is not repeated, since it may hold a password.
  const found = given instanceof URL ? `a URL of ${given.protocol}` : quote(given);
  throw new StemmaError('BAD_ARGUMENT', `${caller} takes a path, not ${found}.`);
}

/**
 * Writes a file so that it is either wholly the old one or wholly the new one, whatever fails and when: the
 * pieces go to a temporary file beside it, which is synced and then renamed.
 */
export async function writeFileSafely(path: string, pieces: Pieces): Promise<void> {
  checkWritable(path);
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or pipe, such as /dev/stdout, must be written to and never replaced.
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? realpathSync(path) : path;
  const written = direct
    ? path
    : join(dirname(target), `.${basename(target).slice(0, 60)}.${Math.random().toString(36).slice(2)}.tmp`);
  const failed = (cause: unknown): never => {
    throw unwritable(path, cause);
  };
  const handle = await open(written, direct ? 'w' : 'wx', existing?.mode).catch(failed);
  try {
    for await (const piece of pieces) await handle.appendFile(piece).catch(failed);
    if (!direct) await handle.sync().catch(failed);
    await handle.close().catch(failed);
    if (!direct) await rename(written, target).catch(failed);
  } catch (error) {
    await handle.close().catch(() => undefined);
    if (!direct) await rm(written, { force: true });
    throw error;
  }
}

/** Fails at once if a file plainly cannot be written, so that no long work is done in vain. */
export function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    accessSync(existing && !existing.isFile() ? path : dirname(path), constants.W_OK);
  } catch (cause) {
    throw unwritable(path, cause);
  }
}

function unwritable(file: string, cause: unknown): StemmaError {
  const problem = PROBLEMS[(cause as NodeJS.ErrnoException).code ?? ''] ?? `${messageOf(cause)}.`;
  return new StemmaError('IO', `The file cannot be written. ${problem}`, { place: { file }, cause });
}

import { existsSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { StemmaError } from '../../errors/stemma-error.js';

/** The advice for a pretrained file that is not where a model recorded it. */
const MOVED_ADVICE =
  'Check the path. If the file has moved, set STEMMA_PRETRAINED to the folder that holds it.';

/**
 * Where a pretrained file or folder is: at its path, or else under its last name in the folder that
 * STEMMA_PRETRAINED names, since a model seldom runs on the machine that trained it.
 */
export function findPretrained(path: string): string | undefined {
  const folder = process.env.STEMMA_PRETRAINED;
  // The rules of Windows know both kinds of separator.
  return [path, ...(folder ? [join(folder, win32.basename(path))] : [])].find(existsSync);
}

/** Like {@link findPretrained}, but throws if there is none. */
export function requirePretrained(path: string): string {
  const found = findPretrained(path);
  if (found !== undefined) return found;
  throw new StemmaError('IO', `There is no such file. ${MOVED_ADVICE}`, { place: { file: path } });
}

/** Refuses a file other than the recorded one, if one is recorded. `what` is a noun such as "encoder". */
export function requireSameFile(
  what: string,
  file: string,
  found: string,
  recorded: string | undefined,
): void {
  if (recorded === undefined || recorded.toLowerCase() === found) return;
  throw new StemmaError(
    'BAD_MODEL',
    `This is a different ${what}: its SHA-256 is ${found}, and ${recorded} is required. ` +
      'Restore the original file, or train again with this one.',
    { place: { file } },
  );
}

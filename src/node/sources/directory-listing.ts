import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { StemmaError } from '../../errors/stemma-error.js';
import { unreadable } from './file-bytes.js';

/** What operating systems, editors and archivers leave in folders. */
const STRAY =
  /^(\..*|.*~|~\$.*|thumbs\.db|ehthumbs\.db|desktop\.ini|__MACOSX|__pycache__|@eaDir|Icon\r|.*:Zone\.Identifier)$/is;

/** The names in a folder, without stray files and in an order that is the same on every system. */
export function listFolder(path: string): { folders: string[]; files: string[] } {
  const listing = { folders: [] as string[], files: [] as string[] };
  for (const entry of attempt(path, () => readdirSync(path, { withFileTypes: true }))) {
    if (STRAY.test(entry.name)) continue;
    const target = entry.isSymbolicLink() ? followLink(path, entry) : entry;
    if (target.isDirectory()) listing.folders.push(entry.name);
    else if (target.isFile()) listing.files.push(entry.name);
  }
  return { folders: listing.folders.sort(), files: listing.files.sort() };
}

/** The files of a folder and then of each folder below it, with that folder's path from `root`. */
export function* walk(
  root: string,
  folder: string,
  ancestors: readonly string[] = [realpathSync(root)],
): Generator<{ folder: string; files: string[] }> {
  const path = join(root, folder);
  const real = attempt(path, () => realpathSync(path));
  if (ancestors.includes(real)) {
    throw new StemmaError('BAD_DATA', 'This link leads back to a folder that holds it. Remove it.', {
      place: { file: path },
    });
  }
  const { folders, files } = listFolder(path);
  yield { folder, files };
  for (const name of folders) yield* walk(root, `${folder}/${name}`, [...ancestors, real]);
}

function followLink(folder: string, { name }: Dirent): Pick<Dirent, 'isDirectory' | 'isFile'> {
  return attempt(join(folder, name), () => statSync(join(folder, name)));
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw unreadable(path, cause);
  }
}

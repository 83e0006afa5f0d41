import { appendFileSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../peers.js';

/** The path of a file in the cache, which is written from the pieces that `make` yields if it is not there yet. */
export function generated(name, make) {
  const path = join(cacheFolder, name);
  if (existsSync(path)) return path;
  writeFileSync(`${path}.part`, '');
  for (const piece of make()) appendFileSync(`${path}.part`, piece);
  renameSync(`${path}.part`, path);
  return path;
}

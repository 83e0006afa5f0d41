import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

const dataFolder = process.env.STEMMA_DATA ?? join(projectRoot, '../shared/data');

/** Whether the public data sets are present. Tests that need them use `describe.skipIf(!hasSharedData)`. */
export const hasSharedData = existsSync(dataFolder);

if (!hasSharedData && process.env.CI) throw new Error(`CI needs the public data sets in ${dataFolder}.`);

/** The path of a public data file. */
export const sharedData = (...path) => join(dataFolder, ...path);

/** The 20 Newsgroups folders, unpacked on first use. */
export function newsgroups() {
  const folder = join(projectRoot, '.cache/20news');
  if (!existsSync(folder)) {
    mkdirSync(join(projectRoot, '.cache'), { recursive: true });
    const unpacked = mkdtempSync(`${folder}-`);
    execFileSync('tar', ['-xzf', sharedData('20news-bydate.tar.gz'), '-C', unpacked]);
    // Another test process may have got there first.
    if (existsSync(folder)) rmSync(unpacked, { recursive: true });
    else renameSync(unpacked, folder);
  }
  return { train: join(folder, '20news-bydate-train'), test: join(folder, '20news-bydate-test') };
}

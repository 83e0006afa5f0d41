// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a bare clone.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => changedAt(join(folder, name))));

if (!existsSync('node_modules/.package-lock.json')) {
  console.error('Installing dependencies…');
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
}
if (
  !existsSync('dist/index.js') ||
  Math.max(newestIn('src'), newestIn('kernels')) > changedAt('.cache/built')
) {
  console.error('Building…');
  await import('./build.js');
}

// Builds dist/ from nothing: kernels, then the library, then the bundled command, then the recipe schema.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

rmSync('dist', { recursive: true, force: true });
rmSync('.cache/build.tsbuildinfo', { force: true });
await import('./build-kernels.js');
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
  stdio: ['ignore', 2, 2],
});
await import('./build-bundle.js');
mkdirSync('.cache', { recursive: true });
writeFileSync('.cache/built', '');

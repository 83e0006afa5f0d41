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
const { nodeCatalog } = await import('../dist/node/catalog.js');
const { recipeSchema } = await import('../dist/workflow/recipe-schema.js');
writeFileSync('dist/recipe.schema.json', `${JSON.stringify(recipeSchema(nodeCatalog()), null, 1)}\n`);
mkdirSync('.cache', { recursive: true });
writeFileSync('.cache/built', '');

// Bundles the command and the worker thread, which start about three times sooner than from separate
// modules. The library itself ships unbundled, so that users' bundlers can drop what they do not use.
import { chmodSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Small packages that every run loads. All others stay in node_modules and load on first use. */
const inlined = /^(valibot|commander|fastest-levenshtein)$/;

/**
 * Node resolves every import between chunks afresh, which for a hundred small chunks takes longer than
 * compiling them. So each of these stages is one chunk: its modules and all that they import, less the stages before.
 */
const stages = {
  threads: /src.cli.early-worker/,
  inference: /src.(node.inference|store.inference-catalog|workflow.predict-job)/,
  command: /src.cli.(main|commands.predict)/,
  training: /src.(node.(catalog|open-data)|workflow.(jobs|train\.ts|selection.estimate))/,
};

rmSync('dist/bundle', { recursive: true, force: true });
await build({
  input: {
    stemma: 'src/cli/bin.ts',
    worker: 'src/node/worker.ts',
    enclave: 'src/enclave/processes/child.ts',
  },
  platform: 'node',
  external: (id) => /^[@\w][^:]/.test(id) && !inlined.test(id),
  resolve: { alias: { '#platform': resolve('src/node/platform.ts') } },
  checks: { ineffectiveDynamicImport: false },
  output: {
    dir: 'dist/bundle',
    format: 'esm',
    chunkFileNames: 'chunk-[name].js',
    comments: false,
    codeSplitting: {
      groups: Object.entries(stages).map(([name, test]) => ({ name, test })),
    },
  },
});
chmodSync('dist/bundle/stemma.js', 0o755);

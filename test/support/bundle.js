import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { projectRoot } from './shared-data.js';

/** Bundles, for a browser, a program that only opens a model and predicts. Every chunk counts towards the size. */
export async function predictingBundle(reader = 'readModel') {
  const program = { readModel: 'predict', readLinearModel: 'predict-linear' }[reader];
  const { output } = await build({
    input: join(projectRoot, `test/fixtures/${program}-in-browser.js`),
    platform: 'browser',
    write: false,
    output: { minify: true },
  });
  return { chunks: output, gzippedBytes: output.reduce((sum, { code }) => sum + gzipSync(code).length, 0) };
}

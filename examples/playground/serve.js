// Bundles the playground into static files and serves them on this machine: `node serve.js [port]`.
// With `--out FOLDER` it writes them instead, for any static host.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'rolldown';

const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' };

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const { values, positionals } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true });

const { output } = await build({
  input: [here('main.js'), here('worker.js')],
  platform: 'browser',
  checks: { ineffectiveDynamicImport: false, ineffectiveChunkOptimization: false },
  write: false,
});
const files = new Map([
  ...['index.html', 'playground.css'].map((name) => [name, readFileSync(here(name))]),
  ...output.map(({ fileName, code }) => [fileName, code]),
]);

if (values.out) {
  mkdirSync(values.out, { recursive: true });
  for (const [name, content] of files) writeFileSync(join(values.out, name), content);
} else {
  const server = createServer(({ url }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    if (!files.has(name)) return response.writeHead(404).end();
    response
      .writeHead(200, { 'content-type': `${TYPES[extname(name)]}; charset=utf-8` })
      .end(files.get(name));
  });
  server.on('error', (error) => {
    console.error(`${error.message}. Give another port, as in "npm run playground -- 8081".`);
    process.exit(1);
  });
  server.listen(Number(positionals[0] ?? 8080), '127.0.0.1', () =>
    console.log(`The playground is at http://127.0.0.1:${server.address().port}/`),
  );
}

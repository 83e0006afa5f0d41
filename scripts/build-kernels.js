// Compiles each kernels/NAME.ts to WebAssembly and embeds it, with the types of its exports, in
// src/compute/generated/NAME.ts. A kernel whose sources have not changed is left alone.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const flags = [
  '-O3',
  '--noAssert',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--importMemory',
  '--use',
  'abort=',
];

/** A kernel that says `@sharedMemory` in a comment runs on a memory that several threads can use at once. */
const sharedMemoryFlags = ['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536'];

/** The text of a kernel and of all that it imports. */
function withImports(path) {
  const text = readFileSync(path, 'utf8');
  const imports = [...text.matchAll(/from '(\.[^']+)'/g)].map((match) =>
    join(dirname(path), `${match[1]}.ts`),
  );
  return [text, ...imports.map(withImports)].join('\n');
}

async function compile(path, allFlags) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([path, '--outFile', 'kernel.wasm', ...allFlags], {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${path} does not compile:\n${stderr}`);
  return Buffer.from(binary);
}

/** TypeScript signatures of the functions that a kernel exports. Every WebAssembly value is a number. */
function signatures(text) {
  return [...text.matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)].map(
    ([, name, parameters, result]) => {
      const names = [...parameters.replace(/\/\/.*/g, '').matchAll(/(\w+):/g)].map(
        (match) => `${match[1]}: number`,
      );
      return `  ${name}(${names.join(', ')}): ${result === 'void' ? 'void' : 'number'};`;
    },
  );
}

async function embed(file) {
  const path = join('kernels', file);
  const target = join('src/compute/generated', file);
  const text = readFileSync(path, 'utf8');
  const shared = text.includes('@sharedMemory');
  const allFlags = shared ? [...flags, ...sharedMemoryFlags] : flags;
  const hash = createHash('sha256')
    .update(`${allFlags}${withImports(path)}`)
    .digest('hex');
  const banner = `// Generated from ${path} (${hash}).`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(banner)) return;

  const name = basename(file, '.ts').replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
  const type = `${name[0].toUpperCase()}${name.slice(1)}Kernel`;
  const base64 = (await compile(path, allFlags)).toString('base64');
  const lines = [
    banner,
    `import type { Kernel } from '../kernel.js';`,
    `export interface ${type} {`,
    ...signatures(text),
    '}',
    `export const ${name}Kernel: Kernel<${type}> = { sharedMemory: ${shared}, base64: '${base64}' };\n`,
  ];
  writeFileSync(target, lines.join('\n'));
}

mkdirSync('src/compute/generated', { recursive: true });
for (const file of readdirSync('kernels')) {
  if (file.endsWith('.ts')) await embed(file);
}

// The other generated source, which the compiler needs just as early.
await import('./build-report-assets.js');

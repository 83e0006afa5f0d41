import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { npmPackages } from '../../bench/peers.js';
import { VERSION } from '../../src/index.js';
import { stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { projectRoot } from '../support/shared-data.js';
import { topicTexts, writeClassFolders } from '../support/texts.js';

const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
const scratch = scratchFolder();
const tool = (name) => join(projectRoot, 'node_modules/.bin', name);

// npm tells its scripts where the project is, which would mislead the npm that a test runs elsewhere.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_.*prefix$/i.test(name)));

/** Runs a program, and returns what it printed. If it fails, the error holds that. */
async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

const PROGRAM = `
import { type LabelPrediction, Dataset, evaluate, GaussianAnomalySource, LinearSVMTrainer, TokenPipeline, train } from 'stemma';
import { DirectorySource, loadModel, saveModel } from 'stemma/node';

await saveModel(await train(new DirectorySource({ path: 'texts' })), 'library.stemma');
const model = await loadModel('library.stemma', { task: 'classify' });
const { label }: LabelPrediction = model.predict('rocket to orbit');
console.log(JSON.stringify({ label, fingerprint: model.fingerprint }));

export async function inputs(): Promise<void> {
  const tagger = await train([{ tokens: ['a'], tags: ['O'] }], { task: 'tag' });
  tagger.predict(['a']).spans;
  await evaluate(tagger, [{ tokens: ['a'], tags: ['O'] }, { text: 'a', spans: [[0, 1, 'X']] }]);
  (await train(new GaussianAnomalySource(), { task: 'anomaly' })).predict([1, 2]).score;
  await train([{ input: 'a', output: 'b' }], { recipe: { trainer: new LinearSVMTrainer() } });
}

export async function mistakes(): Promise<void> {
  const prices = await Dataset.from([{ input: 'a', output: 1.5 }], new TokenPipeline(), { task: 'regress' });
  // @ts-expect-error A classifier takes no regression data.
  await new LinearSVMTrainer().train(prices);
  // @ts-expect-error The option is ngram.
  new TokenPipeline({ ngrams: 2 });
  // @ts-expect-error A classifier predicts no value.
  model.predict('a').value;
}
`;

/** Installs Stemma in an empty project, and trains and predicts there by the command and by a typed program. */
async function installAndUse(name, specifier) {
  const project = dirname(scratch.write(`${name}/package.json`, '{ "private": true, "type": "module" }'));
  writeClassFolders(scratch, `${name}/texts`, topicTexts(30));
  await run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', specifier);

  const command = async (...args) =>
    JSON.parse(await run(project, join(project, 'node_modules/.bin/stemma'), ...args, '--json'));
  const { fingerprint } = await command('train', 'texts', '--out', 'command.stemma');
  expect(await command('predict', 'command.stemma', '--text', 'rocket')).toMatchObject({ label: 'space' });

  const entries = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  const imports = entries.map((path) => `import 'stemma${path.slice(1)}';`);
  scratch.write(`${name}/program.ts`, imports.join('\n') + PROGRAM);
  const strictest = ['--strict', '--exactOptionalPropertyTypes', '--noUncheckedIndexedAccess'];
  await run(project, tool('tsc'), ...strictest, '--module', 'nodenext', '--target', 'es2022', 'program.ts');
  expect(JSON.parse(await run(project, process.execPath, 'program.js'))).toEqual({
    label: 'space',
    fingerprint,
  });
  return project;
}

it('knows its own version', () => {
  expect(VERSION).toBe(manifest.version);
});

describe.skipIf(!process.env.CI)(
  'with the npm registry (set CI=true to run these)',
  { timeout: 480_000 },
  () => {
    let tarball;

    // A copy is packed, since npm would rebuild dist/ under the other tests.
    beforeAll(async () => {
      const copy = dirname(scratch.write('copy/package.json', JSON.stringify({ ...manifest, scripts: {} })));
      for (const name of [...manifest.files, 'README.md', 'LICENSE'])
        cpSync(join(projectRoot, name), join(copy, name), { recursive: true });
      tarball = join(copy, (await run(copy, 'npm', 'pack', '--silent')).trim());
    });

    it('works from npm pack, in under 30 MB and with no install script', async () => {
      const project = await installAndUse('packed', tarball);
      const files = readdirSync(project, { recursive: true }).filter((name) =>
        name.startsWith('node_modules'),
      );
      expect(files.reduce((sum, name) => sum + 512 * statSync(join(project, name)).blocks, 0)).toBeLessThan(
        30e6,
      );
      expect(readFileSync(join(project, 'package-lock.json'), 'utf8')).not.toContain('hasInstallScript');
      expect(Object.keys(manifest.scripts).filter((name) => name.endsWith('install'))).toEqual([]);
    });

    it('works from a git URL', async () => {
      const commit = (await run(projectRoot, 'git', 'rev-parse', 'HEAD')).trim();
      await installAndUse('cloned', `git+${pathToFileURL(projectRoot)}#${commit}`);
    });

    it('satisfies publint and arethetypeswrong', async () => {
      expect(await run(projectRoot, tool('publint'), 'run', tarball, '--strict')).toContain('All good');
      await run(projectRoot, tool('attw'), tarball, '--profile', 'esm-only');
    });

    it('trains the same models on Node 20, 22 and 24', async () => {
      const build = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${process.platform}-${process.arch}`;
      const results = [];
      for (const major of [20, 22, 24]) {
        const folder = dirname(npmPackages([`node${major}@npm:${build}@${major}`]));
        const node = join(folder, `node_modules/node${major}/bin/node`);
        expect(await run(scratch.path(), node, '--version')).toMatch(`v${major}.`);
        await run(scratch.path(), node, join(projectRoot, 'examples/spam/run.js'));
        const [{ fingerprint }] = stemmaJson(['inspect', scratch.path('spam.stemma')]);
        const others = JSON.parse(await run(projectRoot, node, 'test/package/fingerprints.js'));
        results.push({ spam: fingerprint, ...others });
      }
      expect(results[1]).toEqual(results[0]);
      expect(results[2]).toEqual(results[0]);
    });
  },
);

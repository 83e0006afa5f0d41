import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { referenceFiles } from '../../scripts/reference/files.js';
import { canEncode } from '../support/encoders.js';
import { scratchFolder } from '../support/scratch.js';
import { projectRoot } from '../support/shared-data.js';

const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const manual = readdirSync(join(projectRoot, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', 'CONTRIBUTING.md', ...manual.map((name) => `docs/${name}`)];
const withoutCode = (text) => text.replace(/^```[\s\S]*?^```/gm, '');

it.each(Object.keys(referenceFiles))('%s is up to date (npm run docs rewrites it)', async (path) => {
  expect(read(path)).toBe(await referenceFiles[path](projectRoot));
});

it('the README leads to every page of the manual', () => {
  expect(manual.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([]);
});

it.each(pages)('every link in %s leads somewhere', (page) => {
  const anchors = (path) =>
    Array.from(withoutCode(read(path)).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const links = withoutCode(read(page))
    .replace(/`[^`]*`/g, '')
    .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g);
  const broken = [...links].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(projectRoot, path)) || (anchor && !anchors(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

describe('examples run as they stand', () => {
  const scratch = scratchFolder();
  mkdirSync(scratch.path('node_modules'));
  symlinkSync(projectRoot, scratch.path('node_modules/stemma'), 'junction');
  const examples = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/^```js\n([\s\S]*?)^```/gm), ([, code], position) => [
      `${page} ${position + 1}`,
      code,
    ]),
  );

  it.for(examples)('%s', async ([name, code], { skip }) => {
    skip(!canEncode && code.includes('new Bert'), 'The optional packages of an encoder are absent.');
    const file = scratch.write(`${name}/example.mjs`, code);
    await expect(
      promisify(execFile)(process.execPath, [file], { cwd: dirname(file) }),
    ).resolves.toMatchObject({
      stderr: '',
    });
  });
});

import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Dataset, TokenPipeline, WhitespaceTokenizer } from '../../src/index.js';
import { DirectorySource } from '../../src/node/index.js';
import { scratchFolder } from '../support/scratch.js';
import { listening, topicTexts } from '../support/texts.js';

const scratch = scratchFolder();

async function read(folder, files, options) {
  for (const [name, content] of Object.entries(files)) scratch.write(`${folder}/${name}`, content);
  const words = new TokenPipeline({ tokenizer: new WhitespaceTokenizer() });
  const data = await Dataset.from(new DirectorySource({ path: scratch.path(folder) }), words, options);
  return [...data].map(
    ({ output, features }) => `${String(output)}: ${features.map(({ name }) => name.slice(4))}`,
  );
}

it('labels files at any depth by their top folder, and ignores stray files', async () => {
  const stray = {
    '.DS_Store': 'x',
    'b/.DS_Store': 'x',
    'b/Thumbs.db': 'x',
    'b/1.txt~': 'x',
    '__MACOSX/b/1': 'x',
    '.git/x': 'x',
  };
  const { notes, options } = listening();
  mkdirSync(scratch.path('stray/empty'), { recursive: true });
  expect(
    await read('stray', { 'b/1.txt': 'one', 'a/deep/2': 'two', 'a/3': '', README: 'x', ...stray }, options),
  ).toEqual(['a: ', 'a: two', 'b: one']);
  expect(notes).toEqual([expect.stringContaining('left out: "README"'), expect.stringContaining('"empty"')]);
});

it('reads each file in its own encoding, gzipped or not', async () => {
  const text = 'café';
  const files = {
    'a/1': text,
    'a/2': `\ufeff${text}`,
    'a/3': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'a/4': Buffer.from(text, 'latin1'),
    'a/5.gz': gzipSync(text),
  };
  expect(await read('encodings', files)).toEqual(Array(5).fill('a: café'));
});

it('sums up the encodings that it guesses in one note', async () => {
  const { notes, options } = listening();
  const files = {
    'a/1': Buffer.from('un café crème', 'latin1'),
    'a/2': Buffer.from('cff0e8e2e5f22c20eae0ea20e4e5ebe03f20c2f1b820f5eef0eef8ee', 'hex'),
    'b/1': Buffer.from('déjà vu à la crèche', 'latin1'),
    'b/2': 'naïve',
  };
  await read('guesses', files, options);
  expect(notes).toEqual([expect.stringMatching(/guessed: windows-1252 \(2\), windows-1251 \(1\)\.$/)]);
});

it('reads a short file in the code page that its neighbours share', async () => {
  const hex = (digits) => Buffer.from(digits, 'hex');
  const short = { 'a/1': hex('bf79776f') };
  const polish = { 'a/2': hex('7a61bff3b3e62067ea9c6cb9'), 'a/3': hex('b3f3649f2062b3b964') };
  expect(await read('alone', short)).toEqual(['a: ¿ywo']);
  expect(await read('polish', { ...short, ...polish })).toEqual([
    'a: żywo',
    'a: gęślą,zażółć',
    'a: błąd,łódź',
  ]);
  const mixed = {
    'a/1': hex('636166e9'),
    'a/2': hex('64e96ae0'),
    'a/3': hex('cff0e8e2e5f220eae0ea20e4e5ebe0'),
  };
  expect(await read('mixed', mixed)).toEqual(['a: café', 'a: déjà', 'a: Привет,дела,как']);
});

it('reads files of every size around that of its buffer', async () => {
  const files = Object.fromEntries(
    [512, 65_535, 65_536, 65_537, 300_000].map((size) => [`a/${size}`, 'end'.padStart(size)]),
  );
  expect(await read('sizes', files)).toEqual(Array(5).fill('a: end'));
});

it('names a file that is not text, a link in a circle, and a folder that is not there', async () => {
  await expect(read('binary', { 'a/scan.pdf': '%PDF-1.7', 'a/1': 'one' })).rejects.toThrow(
    /scan\.pdf: This file is not plain text/,
  );
  expect(await read('binary', {}, { skipBadRows: true })).toEqual(['a: one']);
  symlinkSync(scratch.path('binary'), scratch.path('binary/a/loop'));
  await expect(read('binary', {}, { skipBadRows: true })).rejects.toThrow('This link leads back');
  await expect(read('absent', {})).rejects.toThrow('absent: There is no such file');
});

it('gives the same dataset, notes and error with workers as without', async () => {
  const path = scratch.path('many');
  for (const [position, { input, output }] of topicTexts(6000).entries())
    scratch.write(
      `many/${output}/${position}`,
      position % 1000 === 7 ? Buffer.from(`${input} café`, 'latin1') : input,
    );
  const [label] = readdirSync(path).sort().slice(-1);
  for (const name of ['zy.pdf', 'zz.pdf']) scratch.write(`many/${label}/${name}`, '%PDF-1.4');
  const outcomes = [];
  for (const threads of [1, 3, 3]) {
    const { notes, options } = listening();
    const from = (more) =>
      Dataset.from(new DirectorySource({ path }), new TokenPipeline(), { threads, ...more });
    const { size, features, examples, provenance } = await from({ ...options, skipBadRows: true });
    outcomes.push({
      size,
      notes,
      provenance,
      features: [...features].join(),
      ids: examples.rows.indices.join(),
    });
    await expect(from()).rejects.toThrow('zy.pdf');
  }
  expect(outcomes[0]).toMatchObject({ size: 6000, provenance: { skipped: 2 } });
  for (const outcome of outcomes) expect(outcome).toEqual(outcomes[0]);
});

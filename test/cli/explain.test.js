import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { explain, train, writeModel } from '../../src/index.js';
import { HOSTILE, plantedTexts, pricedRows } from '../explain/examples.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const [textPath, tablePath] = [scratch.path('text.stemma'), scratch.path('table.stemma')];
const noteColumn = `note${HOSTILE.escape}`;
const withColour = { env: { ...process.env, FORCE_COLOR: '1' } };
const row = { size: 3, plan: HOSTILE.escape, noise: null, [noteColumn]: `urgent ${HOSTILE.escape} now` };
let textModel;

beforeAll(async () => {
  textModel = await train(
    plantedTexts(90, { [`fruit${HOSTILE.escape}`]: ['mango', 'papaya'], bird: ['heron', 'plover'] }),
  );
  const rows = pricedRows(100).map(({ note, ...rest }) => ({ ...rest, [noteColumn]: note }));
  scratch.write('text.stemma', writeModel(textModel));
  scratch.write(
    'table.stemma',
    writeModel(await train(rows, { target: 'price', task: 'regress', types: { [noteColumn]: 'text' } })),
  );
});

test('--json prints what the library gives, strongest first', async () => {
  const text = 'the heron of a plover';
  const { label, probability, fit, features } = await explain(textModel, text, { features: 3, seed: 7 });
  expect(stemmaJson(['explain', textPath, '--text', text, '--features', '3', '--seed', '7'])).toEqual([
    { label, probability, fit, features },
  ]);
  const sizes = features.map(({ weight }) => Math.abs(weight));
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
});

test.each([
  ['text', [textPath, '--text', `a mango ${HOSTILE.escape}\r of`], 'mango'],
  ['row', [tablePath, '--row', JSON.stringify(row)], 'urgent'],
])('a %s is coloured on request, and none of its own escape codes gets through', (_, args, word) => {
  const { stdout } = stemma(['explain', ...args], withColour);
  const [first, ...coloured] = stdout.split('\u001b');
  expect(coloured.some((piece) => new RegExp(`^\\[[\\d;]*48;5;\\d+m${word}$`).test(piece))).toBe(true);
  const withoutColours = first + coloured.map((piece) => piece.replace(/^\[[\d;]*m/, '')).join('');
  expect(coloured.filter((piece) => !/^\[[\d;]*m/.test(piece))).toEqual([]);
  for (const output of [withoutColours, stemma(['explain', ...args], { env: {} }).stdout]) {
    expect(output).toContain(word);
    expect(output.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test('--html writes a page for an explanation and for an evaluation', () => {
  const page = scratch.path('page.html');
  stemmaJson(['explain', textPath, '--text', 'the heron of it', '--html', page]);
  expect(readFileSync(page, 'utf8')).toMatch(/<mark[^>]*>heron<\/mark>/);
  const data = scratch.write('test.csv', 'text,label\nthe heron,bird\na misplaced mango,bird\n');
  expect(stemmaJson(['evaluate', textPath, data, '--html', page])[0].metrics.accuracy).toBe(0.5);
  expect(readFileSync(page, 'utf8')).toContain('a misplaced mango');
});

test.each([
  [[], 2, /--text or --row/],
  [['--text', 'a b', '--samples', '1'], 2, /samples/],
  [['--text', 'a b', '--html', scratch.path('absent', 'page.html')], 1, /absent/],
])('%j fails with a message', (flags, status, message) => {
  expect(stemma(['explain', textPath, ...flags])).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

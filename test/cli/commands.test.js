import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { topicTexts, writeClassFolders } from '../support/texts.js';

const scratch = scratchFolder();
const [training, test] = [
  writeClassFolders(scratch, 'train', topicTexts(60)),
  writeClassFolders(scratch, 'test', topicTexts(9, 2)),
];
const model = scratch.path('model.stemma');
let trained;
beforeAll(() => {
  [trained] = stemmaJson(['train', training, '--test', test, '--out', model]);
});

it('trains, evaluates, inspects and reproduces with one summary', () => {
  const { task, features, fingerprint, metrics } = trained;
  expect(trained).toMatchObject({ task: 'classify', examples: 60, metrics: { accuracy: 1, macroF1: 1 } });
  expect(stemmaJson(['evaluate', model, test])).toMatchObject([
    { task, examples: 9, features, fingerprint, metrics },
  ]);
  for (const command of ['inspect', 'reproduce'])
    expect(stemmaJson([command, model])).toMatchObject([{ task, examples: 60, features, fingerprint }]);
});

it('retrains from the recipe that it extracts', () => {
  const recipe = scratch.write('recipe.json', stemma(['inspect', model, '--recipe']).stdout);
  expect(stemmaJson(['train', '--config', recipe])[0].fingerprint).toBe(trained.fingerprint);
});

it('says what changed if a model is not reproduced, and follows data that has moved', () => {
  const { status, stderr } = stemma(['reproduce', model, '--data', test]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/The data has changed.*data\.examples +60 +9/s),
  ]);
  expect(
    stemma(['reproduce', model, '--data', writeClassFolders(scratch, 'moved', topicTexts(60))]).status,
  ).toBe(0);
});

describe('predict', () => {
  const labels = (...args) => stemmaJson(['predict', model, ...args]).map(({ label }) => label);

  it('gives one line for each record of a text, a pipe or a table', () => {
    expect(labels('--text', 'rocket')).toEqual(['space']);
    expect(stemmaJson(['predict', model, '-'], { input: 'soup\n\ngoal\n' })).toMatchObject([
      { label: 'food' },
      { noKnownFeatures: true },
      { label: 'sport' },
    ]);
    expect(labels(scratch.write('new.csv', 'id,Text\n1,soup\n2,"goal, match"\n'))).toEqual(['food', 'sport']);
  });

  it('writes CSV that keeps columns and holds no formula', () => {
    const data = scratch.write('formula.csv', 'id,text\n-1,=soup()\n');
    expect(
      stemma(['predict', model, data, '--keep', 'id,text', '--out', scratch.path('out.csv')]).status,
    ).toBe(0);
    expect(readFileSync(scratch.path('out.csv'), 'utf8')).toMatch(
      /^id,text,label,probability\n-1,'=soup\(\),food,0\.\d+\n$/,
    );
  });
});

it('tokenizes and describes', () => {
  expect(stemmaJson(['tokenize', '--text', 'a, b'])).toEqual([
    [
      { text: 'a', start: 0, end: 1, type: 'word' },
      { text: 'b', start: 3, end: 4, type: 'word' },
    ],
  ]);
  expect(stemma(['describe']).stdout).toMatch(/^trainer\n(.*\n)* {2}linear-svm/m);
  expect(stemma(['describe', 'adagrad']).stdout).toContain('learningRate: a number above 0; default 0.1');
});

it('never lets a label reach the terminal as an escape code', () => {
  const label = 'a\u001b[31m\u009b';
  const data = scratch.write('escape.txt', `__label__${label} soup\n__label__b goal\n`.repeat(5));
  const path = scratch.path('escape.stemma');
  const runs = [
    ['train', data, '--test', data, '--out', path],
    ['predict', path, '--text', 'soup'],
    ['predict', path, '--text', 'soup', '--json'],
    ['inspect', path],
  ].map((args) => stemma(args));
  for (const { stdout, stderr } of runs)
    expect((stdout + stderr).replaceAll(/[\t\n]/g, '')).not.toMatch(/\p{Cc}/u);
  expect(JSON.parse(runs[2].stdout).label).toBe(label);
});

it("uses a user's components from a plug-in", () => {
  const plugin = scratch.write(
    'plugin.mjs',
    `import { Preprocessor } from '${new URL('../../dist/index.js', import.meta.url)}';
    export class Stem extends Preprocessor {
      static definition = { type: 'stem', help: 'Drops a final s.' };
      process(text) { return text.replace(/s\\b/g, ''); }
    }`,
  );
  const config = scratch.write(
    'stem.json',
    JSON.stringify({ featurizer: { type: 'token-pipeline', preprocessors: ['stem'] } }),
  );
  const path = scratch.path('stem.stemma');
  stemmaJson(['train', training, '--config', config, '--plugin', plugin, '--out', path]);
  expect(stemmaJson(['predict', path, '--text', 'rockets', '--plugin', plugin])[0].label).toBe('space');
  expect(stemma(['predict', path, '--text', 'rockets'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--plugin'),
  });
});

it.each([
  [2, ['trian'], 'Did you mean train?'],
  [2, ['train', training, '--ngram', 'two'], 'Give a whole number'],
  [2, ['train', training, '--learner', 'naive-baiyes'], 'Did you mean "naive-bayes"?'],
  [
    2,
    ['train', training, '--config', scratch.write('bad.json', '{\n"task": "classify",\n}')],
    'bad.json line 3: This is not valid JSON',
  ],
  [2, ['predict', model, test, '--text', 'a'], 'exactly one'],
  [1, ['train', scratch.path('absent')], 'absent: There is no such file'],
  [1, ['train', training, '--out', scratch.path('absent/model')], 'Its folder does not exist'],
  [
    1,
    ['predict', scratch.write('text.stemma', 'Not a model at all.'), '--text', 'a'],
    'text.stemma: This is not a Stemma model',
  ],
])('exits with %i and no stack trace (%#)', (code, args, message) => {
  const { status, stdout, stderr } = stemma(args);
  expect([status, stdout, stderr]).toEqual([code, '', expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n +at /);
  expect(existsSync(scratch.path('absent'))).toBe(false);
});

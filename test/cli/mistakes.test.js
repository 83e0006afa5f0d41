import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import Papa from 'papaparse';
import { beforeAll, describe, expect, it } from 'vitest';
import { delimited, sales } from '../columnar/tables.js';
import { commandPath, stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const file = scratch.write('sales.csv', delimited(sales()));
const [model, link] = [scratch.path('sales.stemma'), scratch.path('link.csv')];
const quickly = ['--target', 'sold', '--learner', 'cart', '--no-estimate'];
let trained;
beforeAll(() => {
  [trained] = stemmaJson(['train', file, ...quickly, '--test', file, '--out', model]);
  symlinkSync(file, link);
});

it.each([
  ['train', file, ...quickly, '--out', link],
  ['predict', model, file, '--out', file],
  ['evaluate', model, file, '--html', model],
])('%s does not write over what it reads', (...args) => {
  const contents = () => [file, model].map((path) => readFileSync(path, 'latin1'));
  const before = contents();
  expect(stemma(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('This file is an input') });
  expect(contents()).toEqual(before);
});

it.each([
  [['evaluate', file, model], 2, 'Give the model first'],
  [['train', model], 1, 'This is a model, and not data'],
  [['train', file, '--test', '0.2'], 2, 'a part of the data is held out for you'],
  [['train', file, '--stream', '--validation', file], 2, 'cannot be used with'],
  [['predict', model, 'sold in May'], 1, 'put --text before it'],
  [['predict', model, '--text', 'a', '--text', 'b'], 2, 'Give this flag once'],
  [['predict', model, file, '--out', scratch.path('out.xlsx')], 2, 'written as text, .csv or .jsonl'],
])('mistake %# is named', (args, status, message) => {
  expect(stemma(args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

it('says that the model is saved even if the test data is of no use', () => {
  const args = ['--out', scratch.path('kept.stemma'), '--test', scratch.write('other.csv', 'a,b\n1,2\n')];
  const { status, stderr } = stemma(['train', file, ...quickly, ...args]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Saved .*kept\.stemma.*error: /s)]);
});

it('finishes training when the reader of its notes has gone', async () => {
  const out = scratch.path('unheard.stemma');
  const child = spawn(process.execPath, [commandPath, 'train', file, ...quickly, '--out', out]);
  child.stderr.destroy();
  const [status] = await once(child, 'exit');
  expect([status, existsSync(out)]).toEqual([0, true]);
});

it('takes JSON with an equals sign in it as a setting', () => {
  const labelled = scratch.write('signs.csv', delimited(sales()).replaceAll(',yes', ',<=5'));
  const args = ['inspect', labelled, '--target', 'sold', '--set', 'classWeights={"<=5":2}', '--recipe'];
  expect(stemmaJson(args)[0].trainer.classWeights).toEqual({ '<=5': 2 });
});

it('prints the recipe that it infers for data, which trains the same model', () => {
  const { stdout } = stemma(['inspect', file, '--target', 'sold', '--learner', 'cart', '--recipe']);
  const [again] = stemmaJson(['train', '--config', scratch.write('recipe.json', stdout), '--no-estimate']);
  expect(again.fingerprint).toBe(trained.fingerprint);
});

it('warns if a constant answer is as accurate as the model', () => {
  const rare = sales(100).map((row, at) => ({ ...row, sold: at % 20 === 0 ? 'yes' : 'no' }));
  const warningFor = (path) => stemma(['train', path, '--target', 'sold', '--quiet']).stderr;
  expect(warningFor(scratch.write('rare.csv', delimited(rare)))).toMatch(
    /"no" would have an accuracy of 0\.9500/,
  );
  expect(warningFor(file)).toBe('');
});

it('evaluates on a file whose answers are under another name', () => {
  const renamed = scratch.write('renamed.csv', delimited(sales()).replace('sold', 'outcome'));
  expect(stemma(['evaluate', model, renamed]).stderr).toContain('name their column (--target)');
  expect(stemmaJson(['evaluate', model, renamed, '--target', 'outcome'])[0].metrics).toEqual(trained.metrics);
});

describe('predict', () => {
  it('writes lines of JSON or the scores of all labels as CSV, with the same figures', () => {
    const out = scratch.path('out.jsonl');
    stemma(['predict', model, file, '--out', out]);
    const predictions = readFileSync(out, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const csv = stemma(['predict', model, file, '--scores']).stdout;
    expect(Papa.parse(csv.trim(), { header: true, dynamicTyping: true }).data).toEqual(
      predictions.map(({ label, probability, scores }) => ({
        label,
        probability,
        'probability of no': scores.no,
        'probability of yes': scores.yes,
      })),
    );
  });
});

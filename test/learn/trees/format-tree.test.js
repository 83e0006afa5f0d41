import { expect, it } from 'vitest';
import {
  CARTTrainer,
  featureImportances,
  formatTree,
  GradientBoostingTrainer,
  NaiveBayesTrainer,
  train,
} from '../../../src/index.js';
import { datasetOf, times } from './tables.js';

const grow = async (rows, outputs) => new CARTTrainer().train(await datasetOf(rows, outputs));
const lines = (...all) => all.join('\n');

const weather = () =>
  grow(
    [
      ...['rain', 'rain', 'snow', 'snow'].map((sky) => [sky, 5]),
      ...[5, 5, 5, 30].map((wind) => ['sun', wind]),
    ],
    ['in', 'in', 'in', 'in', 'out', 'out', 'out', 'in'],
  );

it('prints rules by the names of columns and categories', async () => {
  expect(formatTree(await weather())).toBe(
    lines(
      'x0 is one of "rain", "snow": in (100% of 4)',
      'x0 is not one of "rain", "snow"',
      '|  x1 <= 17.5 or missing: out (100% of 3)',
      '|  x1 > 17.5: in (100% of 1)',
    ),
  );
});

it('shares importance by the fall in Gini impurity', async () => {
  // Eight rows have an impurity of 3.75 in all, and the four sunny ones 1.5.
  expect(featureImportances(await weather())).toEqual([
    { name: 'x0', importance: expect.closeTo(2.25 / 3.75, 12) },
    { name: 'x1', importance: expect.closeTo(1.5 / 3.75, 12) },
  ]);
});

it('names a column of numbers as the table does', async () => {
  const rows = times(40, (row) => ({ age: row / 2, group: row < 20 ? 'young' : 'old' }));
  const model = await train(rows, { target: 'group', learner: 'cart' });
  expect(formatTree(model)).toMatch(/^age <= 9.75: young/);
  expect(featureImportances(model)).toEqual([{ name: 'age', importance: 1 }]);
});

it('counts the leaves below maxDepth', async () => {
  expect(formatTree(await weather(), { maxDepth: 1 })).toContain('"snow": … (2 leaves)');
});

it('prints a split on gaps alone, and means', async () => {
  expect(formatTree(await grow([[Number.NaN], [1], [1]], [7, 1, 2]))).toBe(
    lines('x0 is missing: value = 7 (mean of 1)', 'x0 is not missing: value = 1.5 (mean of 2)'),
  );
});

it('prints a tree that is one leaf, and which has no importances', async () => {
  const model = await grow([[1], [1], [1]], [...'abb']);
  expect(formatTree(model)).toBe('b (67% of 3)');
  expect(featureImportances(model)).toEqual([]);
});

it('prints what a boosted tree adds', async () => {
  const options = { rounds: 2, learningRate: 0.5, l2: 0, sampleShare: 1 };
  const model = await new GradientBoostingTrainer(options).train(await datasetOf([[1], [2]], [0, 8]));
  expect(formatTree(model, { tree: 1 })).toBe(lines('x0 <= 1.5: value -1', 'x0 > 1.5 or missing: value +1'));
});

it('keeps control characters in labels and categories from the terminal', async () => {
  const text = formatTree(await grow([['\u001b[2J'], ['b'], ['b']], ['one\ntwo', 'b', 'b']));
  expect(text).not.toContain('\u001b');
  expect(text.split('\n')).toHaveLength(2);
});

it('prints a tree that is thousands of levels deep', async () => {
  const model = await grow(
    times(2000, (row) => [row]),
    times(2000, (row) => 'ab'[row & 1]),
  );
  expect(formatTree(model, { maxDepth: Number.POSITIVE_INFINITY }).split('\n')).toHaveLength(2 * 1999);
});

it('refuses a tree that is not there, and a model without trees', async () => {
  const model = await weather();
  expect(() => formatTree(model, { tree: 1 })).toThrow('There is no tree 1');
  expect(() => formatTree(model, { maxDepth: 0 })).toThrow('maxDepth must be at least 1');
  const other = await new NaiveBayesTrainer().train(await datasetOf([['a'], ['b']], ['a', 'b']));
  expect(() => formatTree(other)).toThrow('Only a model of trees');
  expect(() => featureImportances(other)).toThrow('Only a model of trees');
});

import { expect, it } from 'vitest';
import { open, trainNoting } from '../columnar/tables.js';

const samples = (inputOf) =>
  Array.from({ length: 40 }, (_, row) => ({ input: inputOf(row), output: row < 20 ? 'low' : 'high' }));
const transformationsOf = ({ model }) => model.provenance.transformations.map(({ type }) => type);

it.each([
  ['measurements', (row) => [1e6 + 1000 * row, -3], ['impute', 'standardise']],
  [
    'pixels',
    (row) => [row < 20 ? 255 : 0, row < 20 ? 0 : 200, 0, 0, 0, row === 0 ? 9 : 0],
    ['impute', 'linear-scaling'],
  ],
  ['scaled values', (row) => Float32Array.of(row / 20 - 1), ['impute']],
])('arrays of %s are scaled as they need', async (_, inputOf, expected) => {
  const trained = await trainNoting(samples(inputOf));
  expect(transformationsOf(trained)).toEqual(expected);
  expect([2, 37].map((row) => trained.model.predict(inputOf(row)).label)).toEqual(['low', 'high']);
});

it('an array of another length, or with text in it, is refused, and a gap is not', async () => {
  const { model } = await trainNoting(samples((row) => [row, 1]));
  expect(() => model.predict([1])).toThrow('Expected 2 numbers, not 1');
  expect(() => model.predict([1, 'a'])).toThrow('"a", which is not a number');
  expect(model.predict([39, null])).toEqual(model.predict([39, 1]));
});

it('a LibSVM index is a name, so that its base is never guessed', async () => {
  const { model } = await trainNoting(open('0 qid:1 1:1 # first\n1 qid:1 2:1\n', 'x.svm'));
  expect([model.predict({ 1: 1 }).label, model.predict({ 2: 1 }).label]).toEqual(['0', '1']);
  expect(() => model.predict([1, 0])).toThrow('have names');
});

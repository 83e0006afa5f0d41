import { expect, test } from 'vitest';
import { read } from './read.js';

const pairs = ({ samples }) => samples.map(({ input, output }) => [input, output]);

test("fastText's labels may stand anywhere in a line", async () => {
  const text = '__label__a one, two\r\n\nthree __label__b\n__label__a __label__b x__label__y\nnone\n';
  expect(pairs(await read('train.txt', text))).toEqual([
    ['one, two', 'a'],
    ['three', 'b'],
    ['x__label__y', ['a', 'b']],
    ['none', undefined],
  ]);
});

test.each(['\u00a0', '\u3000'])('a fastText label ends at any kind of space (%#)', async (space) => {
  const { samples } = await read('a.txt', `__label__a${space}one two\n`);
  expect(samples).toMatchObject([{ input: 'one two', output: 'a' }]);
});

test('an empty fastText label is reported', async () => {
  await expect(read('a.ft', '__label__a x\n__label__ y\n')).rejects.toThrow(
    /line 2: "__label__" has no label/,
  );
});

test("Tribuo's lines are cut at the first ##", async () => {
  expect(pairs(await read('a', 'A##x ## y\nA,B##z\n'))).toEqual([
    ['x ## y', 'A'],
    ['z', ['A', 'B']],
  ]);
});

test('plain lines keep blank ones and commas, so that predictions stay in step', async () => {
  const { samples } = await read('-', 'yes, please\n\nno, thanks\n', { inputKind: 'text' });
  expect(samples.map(({ input }) => input)).toEqual(['yes, please', '', 'no, thanks']);
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasSharedData, sharedData } from '../support/shared-data.js';
import { read } from './read.js';

test('comments and qid are read, and an index is a name', async () => {
  const { samples } = await read('a', '# made today\n+1 qid:7 3:0.5 10:-2e3 # best\n\n-1.0\t1:1\n0\n');
  expect(samples).toMatchObject([
    {
      output: 1,
      metadata: { qid: '7' },
      input: { names: ['3', '10'], values: [0.5, -2000] },
      place: { line: 2 },
    },
    { output: -1, input: { names: ['1'], values: [1] } },
    { output: 0, input: { names: [] } },
  ]);
});

test('a file with several labels on any line has a set on each', async () => {
  const { samples } = await read('a.svm', '3 2 4\n1,2 0:1\n3 1:1\n 0:2\n');
  expect(samples.map(({ output }) => output)).toEqual([[1, 2], [3], []]);
});

test.each([
  ['1 2:x', /line 2: "2:x" is not a feature/],
  ['1 2:1,5', /"2:1,5" is not a feature/],
  ['1 2:', /"2:" is not a feature/],
  ['1 2:0x10', /is not a feature/],
  ['1 2:1e999', /is not a feature/],
  ['1 -2:1', /is not a feature/],
  ['1 2:1 1:1 02:3', /The index 2 occurs twice/],
])('%s is refused', (line, message) => expect(read('a.svm', `1 1:1\n${line}\n`)).rejects.toThrow(message));

test('any finite number is read exactly', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }),
      async (values) => {
        const { samples } = await read('a.svm', `1 ${values.map((value, at) => `${at}:${value}`).join(' ')}`);
        expect(samples[0].input.values).toEqual(values.map((value) => value + 0));
      },
    ),
  ));

describe.skipIf(!hasSharedData)('public data', () => {
  test.each([
    ['heart_scale', 270, 13, 2],
    ['yeast_test.svm.gz', 917, 103, 14],
  ])('%s has its published size', async (name, ...expected) => {
    const { samples } = await read(name, readFileSync(sharedData('libsvm', name)));
    const distinct = (pick) => new Set(samples.flatMap(pick)).size;
    expect([samples.length, distinct(({ input }) => input.names), distinct(({ output }) => output)]).toEqual(
      expected,
    );
  });
});

import { expect, it } from 'vitest';
import { TokenFeaturizer } from '../../src/index.js';

const annotate = (text, ...spans) => new TokenFeaturizer().annotate({ input: { text, spans } });

it('keeps touching spans apart, and ignores spaces at their ends', () => {
  expect(annotate('Ana Li Bo left', [0, 7, 'PER'], [7, 9, 'PER'])).toEqual({
    output: ['B-PER', 'I-PER', 'B-PER', 'O'],
    warnings: [],
  });
});

it('tags a text without spans as outside', () => expect(annotate('No one').output).toEqual(['O', 'O']));

it('widens a span to whole tokens, with a warning', () => {
  expect(annotate('a Lima-based firm', [2, 6, 'LOC'])).toEqual({
    output: ['O', 'B-LOC', 'O'],
    warnings: [expect.stringMatching(/"Lima" from 2 to 6 .* "Lima-based"/)],
  });
});

it('reads offsets as UTF-16, or with a warning as code points if only those fit', () => {
  const output = ['O', 'O', 'B-PER', 'O'];
  expect(annotate('😀😀 Ana left', [5, 8, 'PER'])).toEqual({ output, warnings: [] });
  expect(annotate('😀😀 Ana left', [3, 6, 'PER'])).toEqual({
    output,
    warnings: [expect.stringContaining('code points')],
  });
});

it.each([
  [
    [
      [0, 6, 'A'],
      [4, 6, 'B'],
    ],
    'shares the token "Li"',
  ],
  [[[3, 4, 'A']], 'holds no token'],
  [[[4, 2, 'A']], 'holds no token'],
  [[[-1, 2, 'A']], 'between 0 and 6'],
  [[{ start: 0, end: 3 }], 'is not a span'],
])('refuses the spans %j', (spans, message) => expect(() => annotate('Ana Li', ...spans)).toThrow(message));

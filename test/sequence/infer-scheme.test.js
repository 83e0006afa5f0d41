import { expect, it } from 'vitest';
import { inferScheme } from '../../src/sequence/infer-scheme.js';

it.each([
  ['B-X I-X O B-Y', 'iob2'],
  ['B I O B', 'iob2'],
  [`${'B-X O '.repeat(30)}I-X`, 'iob2'],
  ['I-X B-X O I-Y', 'iob1'],
  ['B-X E-X O S-Y', 'bioes'],
  ['B-X L-X O U-Y', 'bioes'],
  ['B M E S', 'bioes'],
  ['PER PER O LOC', 'io'],
  ['I-X O B-X O I-X O B-X', 'io'],
  ['NOUN VERB S E', 'plain'],
])('takes %s for %s', (text, scheme) => {
  const tags = text.split(' ');
  const names = [...new Set(tags)];
  expect(
    inferScheme(
      names,
      Int32Array.from(tags, (tag) => names.indexOf(tag)),
      Int32Array.of(0, tags.length),
    ),
  ).toBe(scheme);
});

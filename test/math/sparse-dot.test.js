import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createSparseVector, SparseVector } from '../../src/math/index.js';

const WINDOW = 2 ** 17;

/** Indices that crowd round the edges of windows, where the same slot of the table serves different ones. */
const entriesIn = (windows, minLength) =>
  fc
    .array(
      fc.tuple(
        fc.constantFrom(...windows),
        fc.integer({ min: -12, max: 12 }),
        fc.double({ min: -9, max: 9, noNaN: true }),
      ),
      { minLength, maxLength: 200 },
    )
    .map((list) => new Map(list.map(([window, step, value]) => [Math.abs(window * WINDOW + step), value])));

it.each([
  ['one window', [0], 0],
  ['several crowded windows', [0, 1, 2, 4], 120],
  ['indices far apart', [0, 1, 2 ** 14, 2 ** 15, 2 ** 30], 0],
])('sums the shared products in order of index, with %s', (_, windows, minLength) => {
  fc.assert(
    fc.property(entriesIn(windows, minLength), entriesIn(windows, 0), (a, b) => {
      const shared = [...a.keys()].filter((index) => b.has(index)).sort((x, y) => x - y);
      const expected = shared.reduce((sum, index) => sum + a.get(index) * b.get(index), 0);
      expect(createSparseVector(2 ** 50, a).dot(createSparseVector(2 ** 50, b))).toBe(expected);
    }),
  );
});

it('stays right when its stamps run out and start again', () => {
  const everyNth = (step) =>
    new SparseVector(
      WINDOW,
      Array.from({ length: WINDOW / step }, (_, next) => next * step),
      1,
    );
  const [all, even, sixteenths] = [1, 2, 16].map(everyNth);
  const results = new Set(Array.from({ length: 2 ** 26 / WINDOW + 2 }, () => all.dot(sixteenths)));
  expect([...results, all.dot(all), even.dot(all), even.dot(sixteenths)]).toEqual([
    WINDOW / 16,
    WINDOW,
    WINDOW / 2,
    WINDOW / 16,
  ]);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BinFinder } from '../../../../src/learn/trees/engine/bin-finder.js';

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const columns = [finite, fc.integer({ min: -500, max: 500 }).map((value) => value / 7)].map((number) =>
  fc.uniqueArray(number, { minLength: 1, maxLength: 300, size: 'max', comparator: 'IsStrictlyEqual' }),
);

it('finds the bin that a scan finds', () => {
  const property = (unsorted, others) => {
    const own = unsorted.map((highs) => highs.toSorted((a, b) => a - b));
    const firstBins = Int32Array.of(0, own[0].length + 1, own[0].length + own[1].length + 2);
    const finder = new BinFinder(
      { firstBins, highs: Float64Array.from(own.flatMap((highs) => [0, ...highs])) },
      0,
    );
    for (const [column, highs] of own.entries()) {
      const values = [...others, ...highs, ...highs.map((high) => high * 0.999)];
      const scanned = values.map((value) => highs.findIndex((high) => high >= value) + 1 || highs.length);
      expect(values.map((value) => finder.find(column, value))).toEqual(scanned);
      expect(finder.find(column, Number.NaN)).toBe(0);
    }
  };
  fc.assert(fc.property(fc.tuple(...columns), fc.array(finite), property));
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  AutoDataVector,
  DenseVector,
  IntegerVector,
  readOnlyView,
  SparseHashVector,
  subview,
} from '../../src/math/index.js';
import { arrayOf, assertHolds, kinds, sample } from './kinds.js';

it.each(kinds)('shows any part of a $name', (kind) => {
  fc.assert(
    fc.property(arrayOf(12), fc.nat(12), fc.nat(12), (numbers, a, b) => {
      const { vector, array } = sample(kind, numbers);
      const [start, end] = [Math.min(a, b), Math.max(a, b)];
      assertHolds(subview(vector, start, end), array.slice(start, end));
      assertHolds(subview(vector, start), array.slice(start));
      assertHolds(readOnlyView(vector), array);
    }),
    { numRuns: 30 },
  );
});

it('passes changes both ways', () => {
  const vector = new SparseHashVector();
  const [view, whole] = [subview(vector, 10, 13), readOnlyView(vector)];
  view.scalarAddInPlace(1);
  vector.set(11, 5).set(13, 9);
  expect([String(view), String(whole)]).toEqual(['size=3 0:1 1:5 2:1', '10:1 11:5 12:1 13:9']);
});

it('keeps the rules of the vector behind it', () => {
  expect(readOnlyView(new DenseVector(2)).set).toBeUndefined();
  expect(subview(new AutoDataVector([1]), 0, 1).set).toBeUndefined();
  expect(() => subview(new IntegerVector(), 2).set(0, 0.5)).toThrow('not 0.5 at index 2');
});

it('refuses a range outside the vector', () => {
  expect(() => subview(new DenseVector(3), 1, 4)).toThrow(
    'from 1 up to 4 does not lie in a vector of size 3',
  );
  expect(() => subview(new DenseVector(3), 2, 1)).toThrow('from 2 up to 1');
  expect(() => subview(new DenseVector(3), -1)).toThrow('not -1');
});

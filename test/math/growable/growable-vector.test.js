import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as math from '../../../src/math/index.js';

const {
  CompactSparseVector,
  DenseDynamicMagnitudeVector,
  IntegerVector,
  Random,
  SparseHashVector,
  TernaryVector,
} = math;

describe.each(
  [CompactSparseVector, SparseHashVector, TernaryVector, IntegerVector].map((Class) => [Class.name, Class]),
)('%s', (_, Class) => {
  it('follows a Map through any run of changes, and never disturbs an earlier result', () => {
    const index = fc.oneof(fc.nat(20), fc.constantFrom(2 ** 31 - 1, 2 ** 31, 2 ** 32, 2 ** 53 - 2));
    const steps = fc.array(fc.tuple(index, fc.constantFrom(0, 0, 1, -1), fc.boolean()), {
      maxLength: 150,
      size: 'max',
    });
    fc.assert(
      fc.property(steps, (changes) => {
        const [vector, map, results] = [new Class(), new Map(), []];
        for (const [index, value, look] of changes) {
          vector.set(index, value);
          if (value === 0) map.delete(index);
          else map.set(index, value);
          assert.equal(vector.prefixLength, Math.max(-1, ...map.keys()) + 1);
          if (look) results.push([vector.scale(1), [...map].sort(([a], [b]) => a - b)]);
        }
        for (const [index] of changes) assert.equal(vector.get(index), map.get(index) ?? 0);
        for (const [result, pairs] of results) assert.deepEqual(Array.from(result, Object.values), pairs);
      }),
    );
  });

  it('can be emptied while it is iterated', () => {
    const vector = Class.from(Array(50).fill(1));
    for (const { index } of vector) vector.set(index, 0);
    expect(vector.numActiveElements).toBe(0);
  });

  it('takes 200,000 entries one by one, and as many more at once', () => {
    const vector = new Class();
    for (let next = 0; next < 200_000; next++) vector.set(2 * next + 1, 1);
    vector.addInPlace(math.subview(vector, 1));
    expect([vector.numActiveElements, vector.sum()]).toEqual([400_000, 400_000]);
  });

  it('copies into its own class, at any size that fits', () => {
    expect(Class.from([0, 1]).copy().constructor).toBe(Class);
    expect(Class.from([0, 1, 0], 2).size).toBe(2);
    expect(() => Class.from([0, 1], 1)).toThrow('index 1 does not fit in a vector of size 1');
  });
});

it('keeps the indices of a hash vector until one comes or goes', () => {
  const vector = new SparseHashVector().set(9, 1).set(2, 1);
  const indices = vector.nonZeroIndices();
  expect(vector.addAt(9, 1).set(5, 0).nonZeroIndices()).toBe(indices);
  expect(vector.set(5, 1).nonZeroIndices()).toEqual([2, 5, 9]);
  expect(indices).toEqual([2, 9]);
});

it('keeps only signs in a ternary vector', () => {
  const vector = TernaryVector.from([2.5, 0, -7, Infinity]);
  expect([String(vector), vector.positiveIndices(), vector.negativeIndices()]).toEqual([
    'size=4 0:1 2:-1 3:1',
    [0, 3],
    [2],
  ]);
  expect(() => vector.set(1, NaN)).toThrow('NaN at index 1');
});

it('neither rounds nor wraps an integer', () => {
  expect(() => IntegerVector.from([1, 2.5])).toThrow('not 2.5 at index 1');
  expect(() => IntegerVector.from([2 ** 53 - 1]).addAt(0, 1)).toThrow('not 9007199254740992');
});

describe('a running magnitude', () => {
  it('does not drift, whatever the scales that pass through', () => {
    const random = new Random(1);
    const vector = new DenseDynamicMagnitudeVector(4);
    for (let step = 0; step < 50_000; step++) {
      vector.set(random.integer(4), random.integer(4) && random.normal() * 10 ** (random.integer(60) - 30));
      const expected = Math.hypot(...vector.toArray());
      assert.ok(Math.abs(vector.twoNorm() - expected) <= 1e-14 * expected);
    }
  });

  it.each([NaN, Infinity, 1e200])('recovers from %s', (value) => {
    const vector = DenseDynamicMagnitudeVector.from([3, 4, value]);
    expect([vector.twoNorm(), vector.squaredNorm()]).toEqual([value, value * value]);
    expect(vector.set(2, 0).twoNorm()).toBe(5);
  });

  it('is read after each of a million updates without a pass over the elements', () => {
    const vector = new DenseDynamicMagnitudeVector(1_000_000);
    for (let index = 0; index < vector.size; index++)
      assert.equal(vector.set(index, 2).squaredNorm(), 4 * (index + 1));
  });
});

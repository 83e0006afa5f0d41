import { describe, expect, it } from 'vitest';
import { FeatureMap } from '../../src/core/features/feature-map.js';
import { createSparseVector, SparseVector } from '../../src/math/index.js';

describe('from arrays or a map', () => {
  it('sorts the indices and copies both arrays', () => {
    const [indices, values] = [Int32Array.of(4, 0, 2), Float64Array.of(1, 2, 3)];
    const vector = createSparseVector(5, indices, values);
    indices.fill(1);
    values.fill(9);
    expect(String(vector)).toBe('size=5 0:2 2:3 4:1');
  });

  it('takes a map, one value for all, or no entries', () => {
    expect(
      String(
        createSparseVector(
          5,
          new Map([
            [3, 1.5],
            [1, 0],
          ]),
        ),
      ),
    ).toBe('size=5 1:0 3:1.5');
    expect(String(new SparseVector(5, [3, 1], 7))).toBe('size=5 1:7 3:7');
    expect(String(new SparseVector(5))).toBe('size=5');
  });

  it.each([
    [[3, [0, 1], [1]], 'There are 2 indices but 1 values'],
    [[3, [2, 0, 2], [1, 2, 3]], 'The index 2 is given twice'],
    [[3, [1, 1], [1, 2]], 'The index 1 is given twice'],
    [[3, [3], [1]], 'The index 3 must be a whole number from 0 up and below the size, 3'],
    [[3, new Map([[1.5, 1]])], 'The index 1.5 must'],
    [[3, [0], [null]], 'Expected a number at index 0, but found null'],
    [[-1, [], []], 'The size must be a whole number from 0 up, not -1'],
    [[3, { 1: 2 }], 'The indices must be an array, not {"1":2}'],
  ])('refuses %j', (args, message) => {
    expect(() => createSparseVector(...args)).toThrow(message);
  });

  it('refuses to set an absent index, even to zero', () => {
    expect(() => new SparseVector(5, [1, 3], 1).set(2, 0)).toThrow('Index 2 cannot be set to 0');
    expect(() => new SparseVector(5, [1, 3], 1).addAt(4, 2.5)).toThrow('Index 4 cannot be set to 2.5');
  });
});

describe('from an example', () => {
  const features = FeatureMap.of(['b', '__proto__', 'a']);
  const example = (...pairs) => ({ features: pairs.map(([name, value]) => ({ name, value })) });

  it('drops unknown features, sums repeats and can add a bias', () => {
    const given = example(['a', 1], ['unknown', 5], ['__proto__', 2], ['a', 3]);
    expect(String(createSparseVector(given, features))).toBe('size=3 1:2 2:4');
    expect(String(createSparseVector(given, features, { bias: true }))).toBe('size=4 1:2 2:4 3:1');
  });

  it('refuses NaN, a sequence and a bare flag', () => {
    expect(() => createSparseVector(example(['a', NaN]), features)).toThrow('The feature "a" is NaN');
    expect(() => createSparseVector({ features: [], tokens: [[]] }, features)).toThrow(
      'one vector per token',
    );
    expect(() => createSparseVector(example(), features, true)).toThrow('{ bias: true }');
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  dealtFolds,
  groupedFolds,
  holdout,
  positionsOf,
  timeOrderedFolds,
} from '../../../src/workflow/selection/folds.js';

const partsOf = (folds) =>
  Array.from({ length: folds.count }, (_, fold) => {
    const { train, test } = positionsOf(folds, fold);
    return { train: [...train], test: [...test] };
  });
const upTo = (count) => Array.from({ length: count }, (_, position) => position);
const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
const gap = (numbers) => Math.max(...numbers) - Math.min(...numbers);
const values = (most) => fc.array(fc.nat(most), { minLength: 6, maxLength: 80 });
const counts = fc.integer({ min: 2, max: 6 });

function expectPartition(parts, size) {
  expect(ascending(parts.flatMap(({ test }) => test))).toEqual(upTo(size));
  for (const { train, test } of parts) {
    expect(test.length).toBeGreaterThan(0);
    expect(ascending([...train, ...test])).toEqual(upTo(size));
  }
}

describe('stratified folds', () => {
  it('test each example once, and share out the examples and each label to within one', () => {
    fc.assert(
      fc.property(values(4), counts, fc.nat(), (labels, count, seed) => {
        const parts = partsOf(dealtFolds(labels.length, count, seed, Int32Array.from(labels)));
        expectPartition(parts, labels.length);
        expect(gap(parts.map(({ test }) => test.length))).toBeLessThanOrEqual(1);
        for (const label of labels)
          expect(
            gap(parts.map(({ test }) => test.filter((row) => labels[row] === label).length)),
          ).toBeLessThanOrEqual(1);
      }),
    );
  });

  it('depend on the seed', () => {
    expect(dealtFolds(30, 3, 1)).toEqual(dealtFolds(30, 3, 1));
    expect(dealtFolds(30, 3, 1)).not.toEqual(dealtFolds(30, 3, 2));
  });
});

describe('grouped folds', () => {
  it('keep each group whole, and leave no fold empty', () => {
    fc.assert(
      fc.property(values(12), counts, fc.nat(), (groups, count, seed) => {
        fc.pre(new Set(groups).size >= count);
        const labels = Int32Array.from(groups, (_, row) => (row * 7) % 3);
        const parts = partsOf(groupedFolds(groups.map(String), count, seed, labels));
        expectPartition(parts, groups.length);
        for (const { train, test } of parts)
          expect(train.filter((row) => test.some((other) => groups[other] === groups[row]))).toEqual([]);
      }),
    );
  });

  it('give each fold its share of a rare label', () => {
    const groups = upTo(200).map((row) => Math.floor(row / 4));
    const labels = Int32Array.from(groups, (group) => Number(group < 5));
    const parts = partsOf(groupedFolds(groups.map(String), 5, 1, labels));
    expect(parts.map(({ test }) => [test.length, test.filter((row) => labels[row]).length])).toEqual(
      Array(5).fill([40, 4]),
    );
  });
});

describe('time-ordered folds', () => {
  it('learn from all of the past, and from nothing as late as what they test', () => {
    fc.assert(
      fc.property(values(15), counts, (times, count) => {
        fc.pre(new Set(times).size > count);
        const parts = partsOf(timeOrderedFolds(times, count));
        for (const { train, test } of parts) {
          const start = Math.min(...test.map((row) => times[row]));
          expect(Math.min(train.length, test.length)).toBeGreaterThan(0);
          expect(train).toEqual(upTo(times.length).filter((row) => times[row] < start));
        }
        expect(ascending([...parts[0].train, ...parts.flatMap(({ test }) => test)])).toEqual(
          upTo(times.length),
        );
      }),
    );
  });

  it('are of one size, after a first period that takes the remainder', () => {
    expect(partsOf(timeOrderedFolds(upTo(11), 3)).map(({ test }) => test)).toEqual([
      [5, 6],
      [7, 8],
      [9, 10],
    ]);
  });
});

it('holds out a share of a sample of large data', () => {
  const labels = Int32Array.from(upTo(1000), (row) => Number(row < 100));
  const [{ train, test }] = partsOf(holdout(1000, 0.2, 500, 1, labels));
  expect([train.length, test.length, new Set([...train, ...test]).size]).toEqual([400, 100, 500]);
  expect(test.filter((row) => labels[row])).toHaveLength(10);
});

it('says how many folds the data allows', () => {
  expect(() => dealtFolds(3, 5, 1)).toThrow('5 folds need 5 examples, and the data has 3. Ask for at most 3');
  expect(() => groupedFolds(['a', 'a', 'b'], 3, 1)).toThrow('3 folds need 3 groups, and the data has 2.');
  expect(() => timeOrderedFolds([1, 1, 2, 3], 3)).toThrow(
    '4 different times, and the data has 3. Ask for at most 2',
  );
});

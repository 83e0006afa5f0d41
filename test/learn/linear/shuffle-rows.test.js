import { expect, it } from 'vitest';
import { rowShuffler } from '../../../src/learn/linear/shuffle-rows.js';
import { Random, range } from '../../../src/math/random.js';

it('gives each of very many rows once, and mixes data that is sorted by its label', () => {
  const count = 300_001;
  const order = rowShuffler(range(count), new Random(1))();
  expect(order.toSorted().every((row, position) => row === position)).toBe(true);
  // In a fair order, the label changes at every other step.
  const changes = order.filter((row, step) => step > 0 && row < count / 2 !== order[step - 1] < count / 2);
  expect(changes.length / count).toBeCloseTo(0.5, 2);
});

import { expect, it } from 'vitest';
import { RowPile } from '../../../src/core/data/row-pile.js';

const piece = (entries, first) => ({
  offsets: Int32Array.of(0, entries >> 1, entries),
  indices: Int32Array.from({ length: entries }, (_, entry) => first + entry),
  values: Float64Array.from({ length: entries }, (_, entry) => (first + entry) / 3),
});

it('joins small and large pieces in order, and is then empty', () => {
  const pile = new RowPile();
  for (const rows of [piece(2, 0), piece(5001, 2), piece(0, 5003), piece(9000, 5003)]) pile.add(rows);
  const { offsets, indices, values } = pile.take();
  expect([...offsets]).toEqual([0, 1, 2, 2502, 5003, 5003, 5003, 9503, 14_003]);
  expect(indices.every((id, entry) => id === entry && values[entry] === entry / 3)).toBe(true);
  expect([...pile.take().offsets]).toEqual([0]);
});

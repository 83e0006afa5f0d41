// Every representation of a vector, with the plain array that it stands for.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import * as math from '../../src/math/index.js';

const { DataVector, DenseVector, SparseVector } = math;

const toByte = (value) => Math.trunc(value) % 128;
const narrow = { byte: toByte, short: (value) => Math.trunc(value * 30), float: Math.fround, double: Number };

export const DATA_TYPES = [
  ...Object.keys(narrow).flatMap((type) => [type, `sparse-${type}`]),
  'sparse-binary',
];

const dataKind = (type) => ({
  make: (array) => new DataVector(array, type),
  fit: narrow[type.replace('sparse-', '')] ?? ((value) => Number(value !== 0)),
  unbounded: true,
});
const growableKind = (Class, extra = {}) => ({
  make: (array) => Class.from(array, extra.unbounded ? Infinity : undefined),
  mutable: true,
  ...extra,
});
const padded = (array) => [7, 0, ...array, 0, 9];
const evenOrNonZero = (value, index) => value !== 0 || index % 2 === 0;

/**
 * `fit` maps a number to one that the kind holds, `active` tells which elements it stores (by default the
 * non-zeros), and `fixed` kinds take no new index.
 */
export const kinds = Object.entries({
  DenseVector: { make: DenseVector.from, dense: true, mutable: true },
  DenseDynamicMagnitudeVector: { make: math.DenseDynamicMagnitudeVector.from, dense: true, mutable: true },
  SparseVector: { make: SparseVector.from, mutable: true, fixed: true },
  'SparseVector with active zeros': {
    make(array) {
      const indices = indicesWhere(array, evenOrNonZero).reverse();
      return new SparseVector(
        array.length,
        indices,
        indices.map((index) => array[index]),
      );
    },
    active: evenOrNonZero,
    mutable: true,
    fixed: true,
  },
  CompactSparseVector: growableKind(math.CompactSparseVector),
  'unbounded CompactSparseVector': growableKind(math.CompactSparseVector, { unbounded: true }),
  SparseHashVector: growableKind(math.SparseHashVector),
  'unbounded SparseHashVector': growableKind(math.SparseHashVector, { unbounded: true }),
  TernaryVector: growableKind(math.TernaryVector, { fit: Math.sign, keep: Math.sign }),
  IntegerVector: growableKind(math.IntegerVector, { fit: Math.trunc, holds: Number.isSafeInteger }),
  ...Object.fromEntries(DATA_TYPES.map((type) => [`${type} DataVector`, dataKind(type)])),
  AutoDataVector: { make: (array) => new math.AutoDataVector(array), unbounded: true },
  'dense subview': {
    make: (array) => math.subview(DenseVector.from(padded(array)), 2, 2 + array.length),
    dense: true,
    mutable: true,
  },
  'sparse subview': {
    make: (array) => math.subview(math.CompactSparseVector.from(padded(array)), 2, 2 + array.length),
    mutable: true,
  },
  'read-only view': { make: (array) => math.readOnlyView(SparseVector.from(array)) },
}).map(([name, kind]) => ({
  name,
  fit: Number,
  keep: Number,
  holds: () => true,
  active: (value) => Boolean(kind.dense) || value !== 0,
  ...kind,
}));

export const number = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.integer({ min: -1e6, max: 1e6 }).map((thousandths) => thousandths / 1000),
);

/** Arrays from empty to full, so that both merging and searching get their turn. */
export function arrayOf(length) {
  const element = (zeros) =>
    fc.oneof({ arbitrary: fc.constant(0), weight: zeros }, { arbitrary: number, weight: 1 });
  return fc.oneof(
    ...[0, 1, 30].map((zeros) => fc.array(element(zeros), { minLength: length, maxLength: length })),
  );
}

export const lengths = fc.constantFrom(1, 2, 5, 12, 60);

/** A vector of a kind, the array that it equals, and which of its elements are active. */
export function sample(kind, numbers) {
  const array = numbers.map((value) => kind.fit(value) + 0);
  return { kind, array, vector: kind.make(array), active: array.map(kind.active) };
}

export const sum = (array) => array.reduce((total, value) => total + value, 0);

export const indicesWhere = (array, test) =>
  array.flatMap((value, index) => (test(value, index) ? [index] : []));

/** Compares element by element, counting -0 as 0. These use node:assert, being called very many times. */
export function assertHolds(vector, array) {
  const unsigned = (values) => Array.from(values, (value) => value + 0);
  assert.deepEqual(unsigned(array.map((_, index) => vector.get(index))), unsigned(array));
  assert.deepEqual(unsigned(vector.densify(array.length).values), unsigned(array));
}

export function assertClose(actual, expected) {
  assert.ok(
    Math.abs(actual - expected) <= 1e-12 * Math.max(1, Math.abs(expected)),
    `${actual} is not ${expected}`,
  );
}

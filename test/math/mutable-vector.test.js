import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  AutoDataVector,
  DenseVector,
  normalizers,
  SparseHashVector,
  SparseVector,
  subview,
} from '../../src/math/index.js';
import { arrayOf, assertClose, assertHolds, kinds, lengths, number, sample, sum } from './kinds.js';

/** Checks that a change gives `expected`, or that a kind which cannot hold that refuses and stays as it was. */
function checkChange({ kind, array, active }, change, expected) {
  const vector = kind.make(array);
  const possible = expected.every(
    (value, index) => kind.holds(value) && (!kind.fixed || active[index] || value === 0),
  );
  if (possible) change(vector);
  else assert.throws(() => change(vector), { code: 'BAD_ARGUMENT' });
  const after = possible ? expected.map((value) => kind.keep(value)) : array;
  assertHolds(vector, after);
  assertClose(vector.twoNorm(), Math.hypot(...after));
}

describe.each(kinds.filter((kind) => kind.mutable))('changing a $name', (kind) => {
  it('agrees with a plain array by itself', () => {
    fc.assert(
      fc.property(lengths.chain(arrayOf), fc.nat(), number, (numbers, position, x) => {
        const own = sample(kind, numbers);
        const check = (change, each) => checkChange(own, change, own.array.map(each));
        const at = position % numbers.length;
        if (own.active[at] || !kind.fixed) {
          check(
            (vector) => vector.set(at, x),
            (value, index) => (index === at ? x : value),
          );
          check(
            (vector) => vector.addAt(at, x),
            (value, index) => (index === at ? value + x : value),
          );
        } else
          assert.throws(() => own.vector.set(at, x), { message: new RegExp(`^Index ${at} cannot be set`) });
        check(
          (vector) => vector.scaleInPlace(x),
          (value) => value * x,
        );
        check(
          (vector) => vector.addInPlace(vector),
          (value) => 2 * value,
        );
        check(
          (vector) => vector.subtractInPlace(vector),
          () => 0,
        );
        check(
          (vector) => vector.forEachInPlace((value, index) => value - index),
          (value, index) => (own.active[index] ? value - index : 0),
        );
        if (!kind.unbounded)
          check(
            (vector) => vector.scalarAddInPlace(x),
            (value) => value + x,
          );
        const total = sum(own.array.map(Math.abs));
        check(
          (vector) => vector.normalize(normalizers.l1),
          (value) => value && value / total,
        );
      }),
    );
  });

  it('agrees with plain arrays when paired with every kind', () => {
    const pairs = lengths.chain((length) => fc.tuple(arrayOf(length), arrayOf(length)));
    const plusOne = (value) => value + 1;
    fc.assert(
      fc.property(pairs, ([left, right]) => {
        const own = sample(kind, left);
        for (const other of kinds) {
          const { vector: operand, array, active } = sample(other, right);
          const check = (change, each) =>
            checkChange(
              own,
              change,
              own.array.map((x, index) => each(x, array[index], own.active[index], active[index])),
            );
          check(
            (vector) => vector.addInPlace(operand),
            (x, y) => x + y,
          );
          check(
            (vector) => vector.subtractInPlace(operand),
            (x, y) => x - y,
          );
          check(
            (vector) => operand.addTo(vector, -3.2),
            (x, y) => x + -3.2 * y,
          );
          check(
            (vector) => operand.addTo(vector, Math.abs),
            (x, y) => x + Math.abs(y),
          );
          check(
            (vector) => vector.intersectAndAddInPlace(operand, plusOne),
            (x, y, a, b) => (a && b ? x + (y + 1) : x),
          );
          check(
            (vector) => vector.hadamardProductInPlace(operand),
            (x, y) => x * y,
          );
          check(
            (vector) => vector.hadamardProductInPlace(operand, plusOne),
            (x, y) => x * (y + 1),
          );
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 5 },
    );
  });

  it('leaves its copies and earlier results alone', () => {
    const vector = kind.make([1, 0, 1, 1]);
    const [copy, doubled] = [vector.copy(), vector.scale(2)];
    vector.set(0, 0).set(3, -1);
    assertHolds(copy, [1, 0, 1, 1]);
    assertHolds(doubled, [2, 0, 2, 2]);
  });

  it('refuses what is not a number', () => {
    const vector = kind.make([1, 1]);
    expect(() => vector.set(1, '2')).toThrow('Expected a number at index 1, but found "2"');
    expect(() => vector.forEachInPlace(() => undefined)).toThrow('but found undefined');
    expect(() => vector.scaleInPlace()).toThrow('but found undefined');
    assertHolds(vector, [1, 1]);
  });
});

describe('adding to a dense vector', () => {
  it('takes scaled, squared, square-root and absolute forms', () => {
    const data = new AutoDataVector([0, 4, 0, 9]);
    const added = (form, vector = data) => [
      ...DenseVector.from([1, 1, 1, 1, 1]).addInPlace(vector, form).values,
    ];
    expect(added(-2)).toEqual([1, -7, 1, -17, 1]);
    expect(added((value) => value * value)).toEqual([1, 17, 1, 82, 1]);
    expect(added(Math.sqrt)).toEqual([1, 3, 1, 4, 1]);
    expect(added(Math.abs, data.scale(-1))).toEqual([1, 5, 1, 10, 1]);
    expect(() => data.addTo(new Float64Array(5))).toThrow('DenseVector.wrap');
  });

  it('reads an overlapping operand before it writes', () => {
    const values = Float64Array.of(1, 2, 3, 4);
    DenseVector.wrap(values.subarray(1)).addInPlace(subview(DenseVector.wrap(values), 0, 3));
    expect([...values]).toEqual([1, 3, 5, 7]);
  });
});

describe('normalizers', () => {
  const shares = (array) => array.map((value) => (sum(array) === 0 ? 1 / array.length : value / sum(array)));
  const plain = {
    l1: (array) => array.map((value) => value && value / sum(array.map(Math.abs))),
    l2: (array) => array.map((value) => value && value / Math.hypot(...array)),
    max: (array) => array.map((value) => value && value / Math.max(...array.map(Math.abs))),
    shiftedSum: (array) => shares(array.map((value) => value - Math.min(...array))),
    softmax: (array) => shares(array.map((value) => Math.exp(value - Math.max(...array)))),
    sigmoid: (array) => array.map((value) => 1 / (1 + Math.exp(-value))),
  };

  it.each(Object.keys(normalizers))('%s follows its formula, implicit zeros included', (name) => {
    fc.assert(
      fc.property(lengths.chain(arrayOf), (array) => {
        for (const Class of [DenseVector, SparseHashVector]) {
          const vector = Class.from(array).normalize(normalizers[name]);
          for (const [index, value] of plain[name](array).entries()) assertClose(vector.get(index), value);
        }
      }),
    );
  });

  it('refuses to fill in the zeros of a fixed or unbounded vector', () => {
    expect(() => SparseVector.from([1, 0]).normalize(normalizers.softmax)).toThrow('Densify it');
    expect(() => new SparseHashVector().scalarAddInPlace(1)).toThrow('has no end');
  });
});

import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as math from '../../src/math/index.js';
import {
  arrayOf,
  assertClose,
  assertHolds,
  indicesWhere,
  kinds,
  lengths,
  number,
  sample,
  sum,
} from './kinds.js';

const { DenseVector, SparseHashVector, SparseVector } = math;
const square = (value) => value * value;
const norm = (array) => Math.sqrt(sum(array.map(square)));

function checkAccess({ kind, vector, array, active }) {
  const prefix = array.findLastIndex((value) => value !== 0) + 1;
  const entries = indicesWhere(active, Boolean).map((index) => ({ index, value: array[index] }));
  const visited = [];
  vector.forEach((value, index) => {
    visited.push({ index, value });
  });
  assertHolds(vector, array);
  assert.deepEqual(vector.shape, [kind.unbounded ? Infinity : array.length]);
  assert.deepEqual([vector.isSparse, vector.prefixLength], [!kind.dense, prefix]);
  assert.deepEqual([[...vector], visited, vector.numActiveElements], [entries, entries, entries.length]);
  assert.deepEqual(vector.nonZeroIndices(), indicesWhere(array, Boolean));
  assert.deepEqual([...vector.toArray()], kind.unbounded ? array.slice(0, prefix) : array);
  assertHolds(vector.densify(array.length + 2), [...array, 0, 0]);
  assertHolds(vector.copy(), array);
}

function checkSummaries({ kind, vector, array }) {
  const all = kind.unbounded ? [...array, 0] : array;
  const [largest, smallest] = [Math.max(...all), Math.min(...all)];
  assert.deepEqual([vector.maxValue(), vector.indexOfMax()], [largest, all.indexOf(largest)]);
  assert.deepEqual([vector.minValue(), vector.indexOfMin()], [smallest, all.indexOf(smallest)]);
  assert.deepEqual([vector.sum(), vector.oneNorm()], [sum(array), sum(array.map(Math.abs))]);
  assertClose(vector.squaredNorm(), sum(array.map(square)));
  assertClose(vector.twoNorm(), norm(array));

  const bounded = kind.unbounded ? math.subview(vector, 0, array.length) : vector;
  const mean = sum(array) / array.length;
  const variance = (centre) => sum(array.map((value) => square(value - centre))) / array.length;
  assertClose(bounded.mean(), mean);
  assertClose(bounded.variance(), variance(mean));
  assertClose(bounded.variance(2), variance(2));
  const folded = bounded.reduce(
    [],
    (value) => value + 1,
    (value, list) => [...list, value],
  );
  assert.deepEqual(
    folded,
    array.map((value) => value + 1),
  );
}

function checkArithmetic(a, b) {
  const zip = (combine) => a.array.map((value, index) => combine(value, b.array[index]));
  const size = Math.min(a.vector.size, b.vector.size);
  const [Either, Both] = [a.kind.dense || b.kind.dense, a.kind.dense && b.kind.dense].map((dense) =>
    dense ? DenseVector : SparseVector,
  );
  for (const [method, Class, combine] of [
    ['add', Either, (x, y) => x + y],
    ['subtract', Either, (x, y) => x - y],
    ['multiply', Both, (x, y) => x * y],
  ]) {
    const result = a.vector[method](b.vector);
    assert.deepEqual([result.constructor, result.size], [Class, size]);
    assertHolds(result, zip(combine));
    result.scaleInPlace(3);
  }
  assert.equal(a.vector.dot(b.vector), sum(zip((x, y) => x * y)));
  if (a.kind.unbounded || b.kind.unbounded) return;
  const product = math.outer(a.vector, b.vector);
  assert.deepEqual([product.shape, product.isSparse], [[size, size], !b.kind.dense]);
  for (const row of [0, size >> 1, size - 1])
    assertHolds(
      product.row(row),
      b.array.map((y) => a.array[row] * y),
    );
}

function checkComparisons(a, b) {
  const differences = a.array.map((value, index) => value - b.array[index]);
  const lengthProduct = norm(a.array) * norm(b.array);
  const cosine = lengthProduct && sum(a.array.map((value, index) => value * b.array[index])) / lengthProduct;
  assertClose(a.vector.euclideanDistance(b.vector), norm(differences));
  assertClose(a.vector.l1Distance(b.vector), sum(differences.map(Math.abs)));
  assertClose(a.vector.cosineSimilarity(b.vector), cosine);
  assertClose(a.vector.cosineDistance(b.vector), 1 - cosine);
  // Neither even nor zero at zero, so a lost sign or a skipped zero shows.
  const term = (difference) => Math.max(difference, 0) + 1;
  const distance = a.vector.distance(b.vector, term, Math.sqrt);
  if (a.kind.unbounded && b.kind.unbounded) assert.equal(distance, Infinity);
  else assertClose(distance, Math.sqrt(sum(differences.map(term))));

  assert.deepEqual(
    a.vector.intersection(b.vector),
    indicesWhere(a.active, (active, index) => active && b.active[index]),
  );
  assert.deepEqual(
    a.vector.difference(b.vector),
    indicesWhere(a.active, (active, index) => active && !b.active[index]),
  );
  assert.equal(
    a.vector.equals(b.vector),
    differences.every((difference) => difference === 0),
  );
  const bits = a.array.map((value) => Number(value !== 0));
  const [left, right] = [a.kind.make(bits), b.kind.make(bits)];
  assert.ok(left.equals(right) && left.hashCode() === right.hashCode());
}

describe.each(kinds)('$name', (kind) => {
  it('agrees with a plain array by itself', () => {
    fc.assert(
      fc.property(lengths.chain(arrayOf), number, (numbers, coefficient) => {
        const own = sample(kind, numbers);
        assertHolds(
          own.vector.scale(coefficient),
          own.array.map((value) => value * coefficient),
        );
        checkAccess(own);
        checkSummaries(own);
      }),
    );
  });

  it('agrees with plain arrays when paired with every kind', () => {
    const pairs = lengths.chain((length) => fc.tuple(arrayOf(length), arrayOf(length)));
    fc.assert(
      fc.property(pairs, ([left, right]) => {
        for (const other of kinds) {
          const [a, b] = [sample(kind, left), sample(other, right)];
          checkArithmetic(a, b);
          checkComparisons(a, b);
          assertHolds(a.vector, a.array);
          assertHolds(b.vector, b.array);
        }
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 4 },
    );
  });

  it('refuses a bad index, giving it', () => {
    const vector = kind.make([1, 0, 1]);
    for (const index of [-1, 0.5, NaN, Infinity, 2 ** 53, ...(kind.unbounded ? [] : [3])]) {
      expect(() => vector.get(index)).toThrow(`The index ${index} must be a whole number`);
      if (kind.mutable) expect(() => vector.set(index, 1)).toThrow(`The index ${index} must`);
    }
    expect(() => vector.get('0')).toThrow('The index "0"');
  });

  it('refuses an operand of another size, giving both', () => {
    const vector = kind.make([1, 0, 1]);
    const message = kind.unbounded ? 'index 2 does not fit in a vector of size 2' : 'sizes 3 and 2';
    const methods = [
      'add',
      'subtract',
      'multiply',
      'dot',
      'intersection',
      'difference',
      'distance',
      'l1Distance',
      'euclideanDistance',
      'cosineDistance',
    ];
    if (kind.mutable)
      methods.push('addInPlace', 'subtractInPlace', 'intersectAndAddInPlace', 'hadamardProductInPlace');
    for (const method of methods) {
      expect(() => vector[method](new DenseVector(2))).toThrow(message);
      expect(() => vector[method]([1, 0, 1])).toThrow('Expected a vector, but found [1,0,1]');
    }
    expect(() => vector.densify(2)).toThrow('index 2 does not fit');
  });
});

describe('extreme values', () => {
  it.each([1e200, 1e-200])('keeps lengths and angles right at a scale of %s', (scale) => {
    const [a, b] = [
      [3, 4],
      [4, 3],
    ].map((array) => SparseVector.from(array).scale(scale));
    expect(a.twoNorm() / scale).toBeCloseTo(5, 12);
    expect(a.euclideanDistance(b) / scale).toBeCloseTo(Math.SQRT2, 12);
    expect(a.cosineSimilarity(b)).toBeCloseTo(24 / 25, 12);
  });

  it('lets NaN through, and counts it equal to itself', () => {
    const vector = DenseVector.from([1, NaN, 5]);
    expect([vector.maxValue(), vector.minValue(), vector.twoNorm(), vector.indexOfMax()]).toEqual([
      NaN,
      NaN,
      NaN,
      1,
    ]);
    expect(vector.equals(new math.AutoDataVector(vector))).toBe(true);
  });

  it('keeps an implicit zero at zero beside an infinity', () => {
    const sparse = SparseVector.from([0, 2]);
    expect(sparse.dot(DenseVector.from([Infinity, 3]))).toBe(6);
    expect([...sparse.scale(Infinity).toArray()]).toEqual([0, Infinity]);
  });

  it('works in proportion to the non-zeros, at any index', () => {
    const a = new SparseVector(2 ** 50, [2 ** 45, 3], [2, -1]);
    const b = new SparseHashVector().set(2 ** 45, 5).set(2 ** 31, 1);
    expect([a.dot(b), a.indexOfMax(), a.indexOfMin(), a.l1Distance(b)]).toEqual([10, 2 ** 45, 3, 5]);
    expect(a.add(b).nonZeroIndices()).toEqual([3, 2 ** 31, 2 ** 45]);
    expect(a.variance(0)).toBe(5 / 2 ** 50);
    expect(() => a.toArray()).toThrow(expect.objectContaining({ code: 'LIMIT' }));
  });

  it('says what an empty or unbounded vector lacks', () => {
    expect(() => new DenseVector(0).maxValue()).toThrow('size 0');
    expect(() => new SparseHashVector().variance()).toThrow('An unbounded vector has no end');
    expect(() => new SparseHashVector().reduce(0, Number, Math.max)).toThrow(
      'An unbounded vector has no end',
    );
  });

  it('tells vectors apart by size, place and value', () => {
    const vectors = [
      [1, 0],
      [0, 1],
      [2, 0],
      [0, 0],
    ].map(DenseVector.from);
    expect(new Set(vectors.map((vector) => vector.hashCode())).size).toBe(4);
    expect([vectors[0].equals(DenseVector.from([1])), vectors[0].equals([1, 0])]).toEqual([false, false]);
  });
});

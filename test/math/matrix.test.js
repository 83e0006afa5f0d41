import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  DenseMatrix,
  DenseSparseMatrix,
  DenseVector,
  outer,
  reshape,
  SparseVector,
} from '../../src/math/index.js';
import { arrayOf, assertClose, assertHolds, kinds, sample, sum } from './kinds.js';

const classes = [DenseMatrix, DenseSparseMatrix];
const sizes = fc.integer({ min: 1, max: 5 });
const grid = (rows, columns) => fc.array(arrayOf(columns), { minLength: rows, maxLength: rows });
const grids = fc.tuple(sizes, sizes).chain((shape) => grid(...shape));
const flip = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
const each = (rows, change) =>
  rows.map((values, row) => values.map((value, column) => change(value, row, column)));

function assertGrid(matrix, rows) {
  const unsigned = (arrays) => arrays.map((values) => Array.from(values, (value) => value + 0));
  assert.deepEqual(matrix.shape, [rows.length, rows[0].length]);
  assert.deepEqual(unsigned(matrix.toArray()), unsigned(rows));
  assert.deepEqual(unsigned(each(rows, (_, row, column) => matrix.get(row, column))), unsigned(rows));
}

describe.each(classes.map((Class) => [Class.name, Class]))('%s', (_, Class) => {
  const stores = (value, Kind = Class) => Kind === DenseMatrix || value !== 0;

  it('agrees with plain arrays by itself', () => {
    fc.assert(
      fc.property(grids, (rows) => {
        const matrix = Class.from(rows);
        const entries = each(rows, (value, row, column) => ({ row, column, value }))
          .flat()
          .filter(({ value }) => stores(value));
        assert.deepEqual([[...matrix], matrix.numActiveElements], [entries, entries.length]);
        for (const [column, values] of flip(rows).entries()) assertHolds(matrix.column(column), values);
        assertGrid(matrix.transpose(), flip(rows));
        assertGrid(
          matrix.scale(-2),
          each(rows, (value) => -2 * value),
        );
        assertHolds(matrix.rowSum(), rows.map(sum));
        assertHolds(matrix.columnSum(), flip(rows).map(sum));
        assertClose(matrix.twoNorm(), Math.hypot(...rows.flat()));
        const change = (value, row, column) => (stores(value) ? value + 10 * row + column : 0);
        assertGrid(matrix.copy().forEachInPlace(change), each(rows, change));
        const changed = matrix.copy();
        for (const { row, column } of entries) changed.set(row, column, row).addAt(row, column, column);
        assertGrid(
          changed,
          each(rows, (value, row, column) => (stores(value) ? row + column : 0)),
        );
        assertGrid(matrix, rows);
      }),
    );
  });

  it('agrees with plain arrays when paired with every kind of vector', () => {
    const cases = fc.tuple(sizes, sizes).chain(([m, n]) => fc.tuple(grid(m, n), arrayOf(m), arrayOf(n)));
    fc.assert(
      fc.property(cases, ([rows, perRow, perColumn]) => {
        for (const kind of kinds) {
          const [left, right] = [sample(kind, perRow), sample(kind, perColumn)];
          const matrix = Class.from(rows);
          assertHolds(
            matrix.leftMultiply(right.vector),
            rows.map((row) => dot(row, right.array)),
          );
          assertHolds(
            matrix.rightMultiply(left.vector),
            flip(rows).map((column) => dot(left.array, column)),
          );
          assertGrid(
            matrix.rowScaleInPlace(left.vector),
            each(rows, (value, row) => value * left.array[row]),
          );
          assertGrid(Class.from([perColumn, right.vector]), [perColumn, right.array]);
        }
      }),
      { numRuns: 30 },
    );
  });

  it.each(classes.map((Other) => [Other.name, Other]))(
    'agrees with plain arrays when paired with a %s',
    (_, Other) => {
      const cases = fc
        .tuple(sizes, sizes, sizes)
        .chain(([m, n, p]) => fc.tuple(grid(m, n), grid(m, n), grid(n, p)));
      fc.assert(
        fc.property(cases, ([a, b, c]) => {
          const [left, right] = [Class.from(a), Other.from(b)];
          const zip = (combine) => each(a, (value, row, column) => combine(value, b[row][column]));
          const product = left.matrixMultiply(Other.from(c));
          assertGrid(
            product,
            a.map((row) => flip(c).map((column) => dot(row, column))),
          );
          assert.deepEqual(
            [product.isSparse, left.add(right).isSparse],
            Array(2).fill(left.isSparse && right.isSparse),
          );
          assertGrid(
            left.add(right),
            zip((x, y) => x + y),
          );
          assertGrid(
            left.subtract(right),
            zip((x, y) => x - y),
          );
          assertGrid(
            left.copy().hadamardProductInPlace(right),
            zip((x, y) => x * y),
          );
          assertGrid(
            left.copy().intersectAndAddInPlace(right, (y) => y + 1),
            zip((x, y) => (stores(x) && stores(y, Other) ? x + (y + 1) : x)),
          );
          assert.equal(left.equals(right), String(a) === String(b));
          assert.ok(left.equals(Other.from(left)));
        }),
      );
    },
  );

  it('reshapes row after row', () => {
    fc.assert(
      fc.property(grids, (rows) => {
        const matrix = Class.from(rows);
        const flat = reshape(matrix, [rows.flat().length]);
        const [m, n] = matrix.shape;
        assertHolds(flat, rows.flat());
        assertGrid(reshape(flat, [m, n]), rows);
        const folded = reshape(matrix, [n, m]);
        assertGrid(
          folded,
          Array.from({ length: n }, (_, row) => rows.flat().slice(row * m, (row + 1) * m)),
        );
        assert.deepEqual([flat.isSparse, folded.isSparse], [matrix.isSparse, matrix.isSparse]);
      }),
    );
  });

  it('lends its rows and copies its columns', () => {
    const matrix = Class.from([
      [1, 2],
      [3, 4],
    ]);
    matrix.row(1).scaleInPlace(10);
    matrix.column(0).scaleInPlace(0);
    assertGrid(matrix, [
      [1, 2],
      [30, 40],
    ]);
  });

  it('gives the values in its errors', () => {
    const matrix = new Class(2, 3);
    expect(() => Class.from([[1, 2], [3]])).toThrow('Row 1 has 1 elements, but the matrix has 2 columns');
    expect(() => matrix.get(2, 0)).toThrow('The row 2 must');
    expect(() => matrix.set(0, 3, 1)).toThrow('The column 3 must');
    expect(() => matrix.add(new Class(3, 2))).toThrow('2 × 3 and 3 × 2');
    expect(() => matrix.matrixMultiply(matrix)).toThrow('3 and 2 must be equal');
    expect(() => matrix.leftMultiply(new DenseVector(2))).toThrow('sizes 3 and 2');
    expect(() => matrix.rightMultiply(new DenseVector(3))).toThrow('sizes 2 and 3');
    expect(() => reshape(matrix, [4, 2])).toThrow('The shape [2,3] cannot become [4,2]');
  });
});

it('shares the array that a dense matrix is given', () => {
  const values = Float64Array.of(1, 2, 3, 4);
  expect(String(new DenseMatrix(2, 2, values).set(1, 0, 9))).toBe('1 2\n9 4');
  expect(values[2]).toBe(9);
  expect(() => new DenseMatrix(2, 3, values)).toThrow('has 6 elements, not 4');
});

describe('a sparse matrix', () => {
  it('can be diagonal, and has fixed indices', () => {
    assertGrid(DenseSparseMatrix.diagonal([2, 3]).densify(), [
      [2, 0],
      [0, 3],
    ]);
    assertGrid(DenseSparseMatrix.identity(2), [
      [1, 0],
      [0, 1],
    ]);
    expect(() => DenseSparseMatrix.identity(2).set(0, 1, 5)).toThrow('Index 1 cannot be set to 5');
  });

  it('costs nothing for empty rows and columns', () => {
    const vector = new SparseVector(2 ** 40, [5, 2 ** 39], [2, 3]);
    const product = outer(vector, vector);
    expect(product.matrixMultiply(product.transpose()).get(5, 2 ** 39)).toBe(78);
  });
});

import { quote } from '../errors/stemma-error.js';
import { badArgument, checkCount, checkFinite, checkList } from './checks.js';
import { DenseMatrix } from './dense-matrix.js';
import { DenseSparseMatrix } from './dense-sparse-matrix.js';
import type { DenseVector } from './dense-vector.js';
import { Entries } from './entries.js';
import { Matrix, type MatrixShape } from './matrix.js';
import { type SparseVector, vectorOf } from './sparse-vector.js';
import { checkVector, type Vector } from './vector.js';

/** A copy of the same elements, taken row after row, in another shape. Sparse stays sparse. */
export function reshape(source: Vector | Matrix, shape: readonly [size: number]): DenseVector | SparseVector;
export function reshape(source: Vector | Matrix, shape: MatrixShape): DenseMatrix | DenseSparseMatrix;
export function reshape(source: Vector | Matrix, shape: readonly number[]): Vector | Matrix {
  const from = source instanceof Matrix ? source.shape : [checkFinite(checkVector(source).size, 'reshaping')];
  const { length } = checkList(shape, 'shape');
  if (length < 1 || length > 2 || elementCount(shape) !== elementCount(from)) {
    throw badArgument(
      `The shape ${quote(from)} cannot become ${quote(shape)}. Give one or two sizes whose product is ${elementCount(from)}.`,
    );
  }
  const entries = source instanceof Matrix ? flatten(source) : source.entries.copy();
  if (length === 1) return vectorOf(shape[0], entries);
  return entries.indices
    ? foldSparse(entries, shape[0], shape[1])
    : new DenseMatrix(shape[0], shape[1], entries.values);
}

function elementCount(shape: readonly number[]): number {
  const count = shape.reduce((product, size) => product * checkCount(size), 1);
  return checkCount(count, 'number of elements');
}

function flatten(matrix: Matrix): Entries {
  if (matrix instanceof DenseMatrix) return new Entries(undefined, matrix.values.slice());
  const entries = [...matrix];
  const indices = entries.map(({ row, column }) => row * matrix.columnCount + column);
  return Entries.sparse(
    elementCount(matrix.shape),
    indices,
    entries.map(({ value }) => value),
  );
}

function foldSparse(entries: Entries, rowCount: number, columnCount: number): DenseSparseMatrix {
  const rows = entries.indexList().map((index) => (index - (index % columnCount)) / columnCount);
  const distinct = rows.filter((row, position) => row !== rows[position + 1]);
  return DenseSparseMatrix.of([rowCount, columnCount], distinct, (row) =>
    entries.window(row * columnCount, (row + 1) * columnCount),
  );
}

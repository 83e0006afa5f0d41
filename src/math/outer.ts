import { checkFinite } from './checks.js';
import { DenseMatrix } from './dense-matrix.js';
import { DenseSparseMatrix } from './dense-sparse-matrix.js';
import { checkVector, type Vector } from './vector.js';

/** The matrix whose element (i, j) is `left[i] × right[j]`. Its rows are sparse if `right` is. */
export function outer(left: Vector, right: Vector & { readonly isSparse: true }): DenseSparseMatrix;
export function outer(left: Vector, right: Vector & { readonly isSparse: false }): DenseMatrix;
export function outer(left: Vector, right: Vector): DenseMatrix | DenseSparseMatrix;
export function outer(left: Vector, right: Vector): DenseMatrix | DenseSparseMatrix {
  const [rowCount, columnCount] = [left, right].map((vector) =>
    checkFinite(checkVector(vector).size, 'an outer product'),
  );
  const { entries } = left;
  if (right.isSparse) {
    return DenseSparseMatrix.of(
      [rowCount, columnCount],
      entries.indexList(),
      (_, position) => right.scale(entries.values[position]).entries,
    );
  }
  const product = new DenseMatrix(rowCount, columnCount);
  entries.forEach((value, row) => {
    product.values.set(right.scale(value).values, row * columnCount);
  });
  return product;
}

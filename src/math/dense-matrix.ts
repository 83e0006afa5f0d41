import { badArgument, checkCount, checkIndex, checkList, checkNumber, denseZeros } from './checks.js';
import { asVector, DenseVector, type VectorSource } from './dense-vector.js';
import { checkRow, columnCountOf, Matrix, type MatrixShape } from './matrix.js';
import type { Vector } from './vector.js';

/**
 * A matrix that stores every element, row after row, in one `Float64Array`.
 *
 * @example
 * DenseMatrix.from([[1, 2], [3, 4]]).leftMultiply(DenseVector.from([1, 1])); // 3 7
 */
export class DenseMatrix extends Matrix {
  readonly rowCount: number;
  readonly columnCount: number;
  /** The elements themselves, row after row: changing them changes the matrix. */
  readonly values: Float64Array;

  /** @param values The elements, which are shared and not copied. By default zeros. */
  constructor(rowCount: number, columnCount: number, values?: Float64Array) {
    super();
    this.rowCount = checkCount(rowCount, 'number of rows');
    this.columnCount = checkCount(columnCount, 'number of columns');
    const count = rowCount * columnCount;
    this.values = values === undefined ? denseZeros(count) : DenseVector.wrap(values).values;
    if (this.values.length !== count) {
      throw badArgument(
        `A ${rowCount} × ${columnCount} matrix has ${count} elements, not ${this.values.length}.`,
      );
    }
  }

  /** A copy of any matrix, or of rows that are arrays or vectors. */
  static from(source: Matrix | readonly VectorSource[]): DenseMatrix {
    if (source instanceof Matrix) return fill(source.shape, source.activeRows(), (row) => source.row(row));
    const rows = Array.from(checkList(source, 'rows'), asVector);
    const columnCount = columnCountOf(rows);
    return fill([rows.length, columnCount], [...rows.keys()], (row) => checkRow(rows[row], row, columnCount));
  }

  get isSparse(): false {
    return false;
  }

  override get(row: number, column: number): number {
    return this.values[this.#position(row, column)];
  }

  override set(row: number, column: number, value: number): this {
    this.values[this.#position(row, column)] = checkNumber(value);
    return this;
  }

  row(row: number): DenseVector {
    const start = checkIndex(row, this.rowCount, 'row') * this.columnCount;
    return DenseVector.wrap(this.values.subarray(start, start + this.columnCount));
  }

  column(column: number): DenseVector {
    checkIndex(column, this.columnCount, 'column');
    const copy = new DenseVector(this.rowCount);
    for (let row = 0; row < this.rowCount; row++)
      copy.values[row] = this.values[row * this.columnCount + column];
    return copy;
  }

  transpose(): DenseMatrix {
    const { rowCount, columnCount, values } = this;
    const transposed = new DenseMatrix(columnCount, rowCount);
    for (let row = 0, next = 0; next < values.length; row++)
      for (let column = 0; column < columnCount; column++)
        transposed.values[column * rowCount + row] = values[next++];
    return transposed;
  }

  copy(): DenseMatrix {
    return new DenseMatrix(this.rowCount, this.columnCount, this.values.slice());
  }

  /** @internal */
  activeRows(): number[] {
    return Array.from({ length: this.columnCount > 0 ? this.rowCount : 0 }, (_, row) => row);
  }

  /** @internal */
  build(shape: MatrixShape, rows: number[], make: (row: number) => Vector): DenseMatrix {
    return fill(shape, rows, make);
  }

  /** @internal */
  combineRows(weights: Vector): DenseVector {
    const { columnCount, values } = this;
    const sums = denseZeros(columnCount);
    weights.forEach((weight, row) => {
      const start = row * columnCount;
      for (let column = 0; column < columnCount; column++) sums[column] += weight * values[start + column];
    });
    return DenseVector.wrap(sums);
  }

  #position(row: number, column: number): number {
    return (
      checkIndex(row, this.rowCount, 'row') * this.columnCount +
      checkIndex(column, this.columnCount, 'column')
    );
  }
}

function fill(
  [rowCount, columnCount]: MatrixShape,
  rows: number[],
  make: (row: number) => Vector,
): DenseMatrix {
  const matrix = new DenseMatrix(rowCount, columnCount);
  for (const row of rows) matrix.values.set(make(row).entries.toArray(columnCount), row * columnCount);
  return matrix;
}

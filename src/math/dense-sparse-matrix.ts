import { checkCount, checkFinite, checkIndex, checkList } from './checks.js';
import { DenseMatrix } from './dense-matrix.js';
import { asVector, type VectorSource } from './dense-vector.js';
import { Entries, lowerBound } from './entries.js';
import { SparseHashVector } from './growable/sparse-hash-vector.js';
import { checkRow, columnCountOf, Matrix, type MatrixShape } from './matrix.js';
import { range } from './random.js';
import { SparseVector } from './sparse-vector.js';
import { collectColumns } from './transpose.js';
import type { Vector } from './vector.js';

/**
 * A matrix whose rows are {@link SparseVector}s, with fixed indices. Empty rows take no room.
 *
 * @example
 * const matrix = DenseSparseMatrix.from([new SparseVector(100, [7], [1]), new SparseVector(100, [42], [2])]);
 */
export class DenseSparseMatrix extends Matrix {
  readonly rowCount: number;
  readonly columnCount: number;
  /** The rows that have entries, and the number of each in ascending order. */
  #rows: SparseVector[] = [];
  #numbers = new Float64Array(0);

  /** A matrix with no entries. */
  constructor(rowCount: number, columnCount: number) {
    super();
    this.rowCount = checkCount(rowCount, 'number of rows');
    this.columnCount = checkCount(columnCount, 'number of columns');
  }

  /** A copy of any matrix, or of rows that are arrays or vectors. The zeros of dense ones are left out. */
  static from(source: Matrix | readonly VectorSource[]): DenseSparseMatrix {
    if (source instanceof Matrix) {
      return DenseSparseMatrix.of(source.shape, source.activeRows(), (row) => sparseCopy(source.row(row)));
    }
    const rows = Array.from(checkList(source, 'rows'), asVector);
    const columnCount = columnCountOf(rows);
    return DenseSparseMatrix.of([rows.length, columnCount], [...rows.keys()], (row) =>
      sparseCopy(checkRow(rows[row], row, columnCount)),
    );
  }

  static identity(size: number): DenseSparseMatrix {
    return DenseSparseMatrix.diagonal(new SparseVector(checkCount(size), range(size), 1));
  }

  /** A square matrix with the given diagonal. */
  static diagonal(source: VectorSource): DenseSparseMatrix {
    const diagonal = asVector(source);
    const size = checkFinite(diagonal.size, 'a diagonal');
    const { entries } = diagonal;
    return DenseSparseMatrix.of([size, size], entries.indexList(), (row) =>
      Entries.sparse(size, [row], entries.valueAt(row)),
    );
  }

  /** @internal Takes the sparse entries of each of `rows`, which ascend, without a copy. */
  static of(
    shape: MatrixShape,
    rows: number[],
    make: (row: number, position: number) => Entries,
  ): DenseSparseMatrix {
    const matrix = new DenseSparseMatrix(...shape);
    const vectors = rows.map((row, position) => new SparseVector(matrix.columnCount, make(row, position)));
    matrix.#rows = vectors.filter(({ values }) => values.length > 0);
    matrix.#numbers = Float64Array.from(rows.filter((_, position) => vectors[position].values.length > 0));
    return matrix;
  }

  get isSparse(): true {
    return true;
  }

  row(row: number): SparseVector {
    const position = lowerBound(this.#numbers, checkIndex(row, this.rowCount, 'row'));
    return this.#numbers[position] === row ? this.#rows[position] : new SparseVector(this.columnCount);
  }

  column(column: number): SparseVector {
    checkIndex(column, this.columnCount, 'column');
    const rows = this.#numbers.filter((_, position) => this.#rows[position].entries.find(column) >= 0);
    return new SparseVector(
      this.rowCount,
      rows,
      rows.map((row) => this.get(row, column)),
    );
  }

  transpose(): DenseSparseMatrix {
    // Only the columns in use are numbered, so that the work does not grow with the shape.
    const used = new SparseHashVector();
    for (const { indices } of this.#rows) for (const column of indices) used.write(column, 1);
    const { entries } = used;
    const columns = collectColumns(this.rowCount, entries.count, (visit) => {
      this.#rows.forEach((vector, position) => {
        vector.forEach((value, column) => {
          visit(this.#numbers[position], entries.seek(column), value);
        });
      });
    });
    const shape = [this.columnCount, this.rowCount] as const;
    return DenseSparseMatrix.of(shape, entries.indexList(), (_, position) => columns[position].entries);
  }

  copy(): DenseSparseMatrix {
    return DenseSparseMatrix.from(this);
  }

  /** A dense copy. */
  densify(): DenseMatrix {
    return DenseMatrix.from(this);
  }

  /** @internal */
  activeRows(): number[] {
    return Array.from(this.#numbers);
  }

  /** @internal */
  build(shape: MatrixShape, rows: number[], make: (row: number) => Vector): DenseSparseMatrix {
    return DenseSparseMatrix.of(shape, rows, (row) => make(row).entries);
  }

  /** @internal */
  combineRows(weights: Vector): Vector {
    const sums = new SparseHashVector(this.columnCount);
    weights.forEach((weight, row) => {
      this.row(row).forEach((value, column) => {
        sums.write(column, sums.read(column) + weight * value);
      });
    });
    return sums;
  }
}

function sparseCopy({ isSparse, entries }: Vector): Entries {
  return isSparse ? entries.copy() : entries.nonZero();
}

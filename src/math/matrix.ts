import { quote } from '../errors/stemma-error.js';
import { badArgument, checkIndex, checkNumber } from './checks.js';
import type { DenseMatrix } from './dense-matrix.js';
import type { DenseSparseMatrix } from './dense-sparse-matrix.js';
import { DenseVector } from './dense-vector.js';
import { SparseVector } from './sparse-vector.js';
import { euclideanNorm } from './statistics.js';
import { commonSize, type Transform, type Vector } from './vector.js';

/** A place in a matrix with its value. */
export interface MatrixEntry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

/** The numbers of rows and of columns. */
export type MatrixShape = readonly [rows: number, columns: number];

/** What the dense and the sparse matrix share. Each takes the other, and any vector, as an operand. */
export abstract class Matrix implements Iterable<MatrixEntry> {
  abstract readonly rowCount: number;
  abstract readonly columnCount: number;
  abstract readonly isSparse: boolean;

  /** A view of a row: changing it changes the matrix. */
  abstract row(row: number): DenseVector | SparseVector;

  /** A copy of a column. */
  abstract column(column: number): DenseVector | SparseVector;

  abstract transpose(): DenseMatrix | DenseSparseMatrix;

  abstract copy(): DenseMatrix | DenseSparseMatrix;

  /** @internal The rows that may have active entries, in ascending order. */
  abstract activeRows(): number[];

  /** @internal A matrix of this kind, with `make(row)` in each of `rows` and zeros elsewhere. */
  abstract build(
    shape: MatrixShape,
    rows: number[],
    make: (row: number) => Vector,
  ): DenseMatrix | DenseSparseMatrix;

  /** @internal The sum over the rows of `weights[row]` times the row. It is sparse if the matrix is. */
  abstract combineRows(weights: Vector): Vector;

  get shape(): MatrixShape {
    return [this.rowCount, this.columnCount];
  }

  /** How many entries are stored. Some may be zero. */
  get numActiveElements(): number {
    return this.activeRows().reduce((count, row) => count + this.row(row).numActiveElements, 0);
  }

  get(row: number, column: number): number {
    return this.row(row).read(checkIndex(column, this.columnCount, 'column'));
  }

  set(row: number, column: number, value: number): this {
    this.row(row).set(checkIndex(column, this.columnCount, 'column'), value);
    return this;
  }

  /** Adds to one element. */
  addAt(row: number, column: number, value: number): this {
    return this.set(row, column, this.get(row, column) + checkNumber(value));
  }

  /** The active entries, row by row. */
  *[Symbol.iterator](): Iterator<MatrixEntry> {
    for (const row of this.activeRows())
      for (const { index, value } of this.row(row)) yield { row, column: index, value };
  }

  /** A copy of every row, zeros included. */
  toArray(): Float64Array[] {
    return Array.from({ length: this.rowCount }, (_, row) => this.row(row).toArray());
  }

  /** The sum, which is sparse only if both matrices are. */
  add(other: Matrix): DenseMatrix | DenseSparseMatrix {
    return this.#combine(other, (row) => this.row(row).add(other.row(row)));
  }

  subtract(other: Matrix): DenseMatrix | DenseSparseMatrix {
    return this.#combine(other, (row) => this.row(row).subtract(other.row(row)));
  }

  scale(coefficient: number): ReturnType<this['copy']> {
    return this.copy().scaleInPlace(coefficient) as ReturnType<this['copy']>;
  }

  /** This matrix times a column vector. */
  leftMultiply(vector: Vector): DenseVector {
    commonSize(new SparseVector(this.columnCount), vector);
    return this.#perRow((row) => row.dot(vector));
  }

  /** A row vector times this matrix. */
  rightMultiply(vector: Vector): DenseVector {
    commonSize(new SparseVector(this.rowCount), vector);
    return this.combineRows(vector).densify();
  }

  /** This matrix times another. The product is sparse only if both are. */
  matrixMultiply(other: Matrix): DenseMatrix | DenseSparseMatrix {
    if (this.columnCount !== checkMatrix(other).rowCount) {
      throw badArgument(
        `A ${spell(this)} matrix cannot multiply a ${spell(other)} one: ${this.columnCount} and ${other.rowCount} must be equal.`,
      );
    }
    const shape = [this.rowCount, other.columnCount] as const;
    return this.#denser(other).build(shape, this.activeRows(), (row) => other.combineRows(this.row(row)));
  }

  /** The sum of each row. */
  rowSum(): DenseVector {
    return this.#perRow((row) => row.sum());
  }

  /** The sum of each column. */
  columnSum(): DenseVector {
    const sums = new DenseVector(this.columnCount);
    for (const row of this.activeRows()) sums.addInPlace(this.row(row));
    return sums;
  }

  /** The Frobenius norm. */
  twoNorm(): number {
    return euclideanNorm(Float64Array.from(this.activeRows(), (row) => this.row(row).twoNorm()));
  }

  /** Adds `transform` of the other matrix's value at each place that is active in both. */
  intersectAndAddInPlace(other: Matrix, transform?: Transform): this {
    return this.#pairRows(other, (own, others) => own.intersectAndAddInPlace(others, transform));
  }

  /** Multiplies each active entry by `transform` of the other matrix's element, be it an implicit zero. */
  hadamardProductInPlace(other: Matrix, transform?: Transform): this {
    return this.#pairRows(other, (own, others) => own.hadamardProductInPlace(others, transform));
  }

  /** Replaces the value of each active entry. */
  forEachInPlace(change: (value: number, row: number, column: number) => number): this {
    for (const row of this.activeRows())
      this.row(row).forEachInPlace((value, column) => change(value, row, column));
    return this;
  }

  scaleInPlace(coefficient: number): this {
    checkNumber(coefficient);
    return this.forEachInPlace((value) => value * coefficient);
  }

  /** Multiplies each row by its own coefficient. */
  rowScaleInPlace(coefficients: Vector): this {
    commonSize(new SparseVector(this.rowCount), coefficients);
    // A copy, because the coefficients may be a row of this matrix.
    const entries = coefficients.entries.copy();
    for (const row of this.activeRows()) this.row(row).scaleInPlace(entries.valueAt(row));
    return this;
  }

  /** Whether the shapes and all values agree, whatever the kinds. */
  equals(other: unknown): boolean {
    if (!(other instanceof Matrix) || spell(this) !== spell(other)) return false;
    return this.#rowsOfEither(other).every((row) => this.row(row).equals(other.row(row)));
  }

  /** One line per row. */
  toString(): string {
    return Array.from({ length: this.rowCount }, (_, row) => this.row(row)).join('\n');
  }

  #perRow(measure: (row: Vector) => number): DenseVector {
    const results = new DenseVector(this.rowCount);
    for (const row of this.activeRows()) results.values[row] = measure(this.row(row));
    return results;
  }

  #combine(other: Matrix, make: (row: number) => Vector): DenseMatrix | DenseSparseMatrix {
    this.#checkShape(other);
    return this.#denser(other).build(this.shape, this.#rowsOfEither(other), make);
  }

  #pairRows(other: Matrix, update: (own: DenseVector | SparseVector, others: Vector) => void): this {
    this.#checkShape(other);
    for (const row of this.activeRows()) update(this.row(row), other.row(row));
    return this;
  }

  #denser(other: Matrix): Matrix {
    return this.isSparse ? other : this;
  }

  #rowsOfEither(other: Matrix): number[] {
    const rows = this.activeRows().concat(other.activeRows());
    return rows.sort((a, b) => a - b).filter((row, position) => row !== rows[position + 1]);
  }

  #checkShape(other: Matrix): void {
    if (spell(this) === spell(checkMatrix(other))) return;
    throw badArgument(
      `The matrices have the shapes ${spell(this)} and ${spell(other)}, which must be equal.`,
    );
  }
}

/** Returns a row, once it is known to have as many elements as the matrix has columns. */
export function checkRow(vector: Vector, row: number, columnCount: number): Vector {
  if (Number.isFinite(vector.size) ? vector.size === columnCount : vector.end <= columnCount) return vector;
  const length = Number.isFinite(vector.size) ? vector.size : vector.end;
  throw badArgument(`Row ${row} has ${length} elements, but the matrix has ${columnCount} columns.`);
}

/** The size of the first finite row, or else the least size that holds every row. */
export function columnCountOf(rows: readonly Vector[]): number {
  return (
    rows.find(({ size }) => Number.isFinite(size))?.size ??
    rows.reduce((most, row) => Math.max(most, row.end), 0)
  );
}

function checkMatrix(matrix: Matrix): Matrix {
  if (matrix instanceof Matrix) return matrix;
  throw badArgument(`Expected a matrix, but found ${quote(matrix)}. Make one with DenseMatrix.from.`);
}

function spell({ rowCount, columnCount }: Matrix): string {
  return `${rowCount} × ${columnCount}`;
}

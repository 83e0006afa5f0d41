import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { columnsOf } from '../columns.js';
import { type KernelFunction, kernelValue } from './kernel-function.js';
import { squaredLengthsOf } from './support-vectors.js';

/** Values up to this size leave room in float32. */
const LARGEST_VALUE = 1e37;

/** The kernel's value for every pair of some rows. Columns are made on request, and the latest used are kept. */
export class KernelMatrix {
  readonly diagonal: Float64Array;
  readonly #kernel: KernelFunction;
  readonly #rows: SparseRows;
  /** Dot products go feature by feature, which touches only the values that two rows share. */
  readonly #byFeature: SparseRows;
  readonly #squares: Float64Array;
  readonly #dots: Float64Array;
  /** In order of last use. */
  readonly #cache = new Map<number, Float32Array>();
  readonly #capacity: number;

  constructor(kernel: KernelFunction, rows: SparseRows, featureCount: number, cacheMegabytes: number) {
    this.#kernel = kernel;
    this.#rows = rows;
    this.#byFeature = columnsOf(rows, featureCount);
    this.#squares = squaredLengthsOf(rows);
    this.#dots = new Float64Array(rowCount(rows));
    this.#capacity = Math.max(Math.floor((cacheMegabytes * (1 << 20)) / (4 * rowCount(rows))), 2);
    this.diagonal = this.#squares.map((square) => Math.fround(kernelValue(kernel, square, 2 * square)));
    // No dot product is further from 0 than the largest squared length, either way.
    const largest = this.#squares.reduce((most, square) => Math.max(most, square), 0);
    if (
      ![largest, -largest].every((dot) => Math.abs(kernelValue(kernel, dot, 2 * largest)) < LARGEST_VALUE)
    ) {
      throw new StemmaError(
        'TRAINING_FAILED',
        "The kernel's values overflow. Scale the features, or lower gamma or degree.",
      );
    }
  }

  /** One row's value with every row. It stays valid through the next call, but no longer. */
  column(row: number): Float32Array {
    const column = this.#cache.get(row) ?? this.#fill(this.#vacantColumn(), row);
    this.#cache.delete(row);
    this.#cache.set(row, column);
    return column;
  }

  #fill(column: Float32Array, row: number): Float32Array {
    const rows = this.#rows;
    const { offsets, indices, values } = this.#byFeature;
    const [dots, squares, kernel] = [this.#dots.fill(0), this.#squares, this.#kernel];
    for (let own = rows.offsets[row]; own < rows.offsets[row + 1]; own++) {
      const [feature, value] = [rows.indices[own], rows.values[own]];
      for (let entry = offsets[feature], end = offsets[feature + 1]; entry < end; entry++)
        dots[indices[entry]] += value * values[entry];
    }
    for (let other = 0; other < dots.length; other++)
      column[other] = kernelValue(kernel, dots[other], squares[row] + squares[other]);
    return column;
  }

  #vacantColumn(): Float32Array {
    if (this.#cache.size < this.#capacity) return new Float32Array(this.diagonal.length);
    const [[oldest, column]] = this.#cache;
    this.#cache.delete(oldest);
    return column;
  }
}

import { type KernelSvmKernel, kernelSvmKernel } from '../../compute/generated/kernel-svm.js';
import { createWorkspace, padded, type Workspace } from '../../compute/kernel.js';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import { columnsOf } from '../columns.js';
import { type KernelFunction, kernelValue } from './kernel-function.js';
import { squaredLengthsOf } from './support-vectors.js';

/** What a {@link KernelMatrix} is made from. */
export interface MatrixSetup {
  readonly kernel: KernelFunction;
  readonly rows: SparseRows;
  readonly featureCount: number;
  readonly cacheMegabytes: number;
}

/** Values up to this size leave room in float32. */
const LARGEST_VALUE = 1e37;

/** A feature that this share of the rows has is faster to add up densely, with SIMD. */
const DENSE_SHARE = 0.25;

/** Dense features take 1 GiB at most. */
const MOST_DENSE_VALUES = 2 ** 27;

type Layout = Record<'dense' | 'dots' | 'squares', readonly [Float64ArrayConstructor, number]> & {
  readonly column: readonly [Float32ArrayConstructor, number];
};

/** The kernel's value for every pair of some rows. Columns are made on request, and the latest used are kept. */
export class KernelMatrix {
  readonly diagonal: Float64Array;
  /** Dot products go feature by feature, which touches only the features that the row has. */
  readonly #byFeature: SparseRows;
  /** Per feature: a pointer to its dense values, or 0. */
  readonly #pointers: Uint32Array;
  /** In order of last use. */
  readonly #cache = new Map<number, Float32Array>();

  static async create(setup: MatrixSetup): Promise<KernelMatrix> {
    const [count, length] = [rowCount(setup.rows), padded(rowCount(setup.rows))];
    const byFeature = columnsOf(setup.rows, setup.featureCount);
    const dense = range(setup.featureCount)
      .filter((feature) => byFeature.offsets[feature + 1] - byFeature.offsets[feature] >= DENSE_SHARE * count)
      .subarray(0, MOST_DENSE_VALUES / length);
    const layout: Layout = {
      dense: [Float64Array, dense.length * length],
      dots: [Float64Array, length],
      squares: [Float64Array, length],
      column: [Float32Array, length],
    };
    return new KernelMatrix(setup, await createWorkspace(kernelSvmKernel, layout), byFeature, dense);
  }

  private constructor(
    private readonly setup: MatrixSetup,
    private readonly workspace: Workspace<KernelSvmKernel, Layout>,
    byFeature: SparseRows,
    denseFeatures: Int32Array,
  ) {
    const { dense, squares } = workspace.arrays;
    this.#byFeature = byFeature;
    this.#pointers = new Uint32Array(setup.featureCount);
    denseFeatures.forEach((feature, position) => {
      const start = position * squares.length;
      this.#pointers[feature] = dense.byteOffset + 8 * start;
      for (let entry = byFeature.offsets[feature]; entry < byFeature.offsets[feature + 1]; entry++)
        dense[start + byFeature.indices[entry]] = byFeature.values[entry];
    });
    const lengths = squaredLengthsOf(setup.rows);
    refuseOverflow(setup.kernel, lengths);
    squares.set(lengths);
    this.diagonal = lengths.map((square) => Math.fround(kernelValue(setup.kernel, square, 2 * square)));
  }

  /** One row's value with every row. It stays valid through the next call, but no longer. */
  column(row: number): Float32Array {
    const column = this.#cache.get(row) ?? this.#fill(this.#vacantColumn(), row);
    this.#cache.delete(row);
    this.#cache.set(row, column);
    return column;
  }

  #fill(target: Float32Array, row: number): Float32Array {
    const { kernel } = this.setup;
    const { dots, squares, column } = this.workspace.arrays;
    this.#findDots(row);
    if (kernel.kernel === 'rbf') {
      const pointers = [column.byteOffset, dots.byteOffset, squares.byteOffset] as const;
      this.workspace.kernel.radialBasis(...pointers, squares[row], kernel.gamma, dots.length);
      target.set(column.subarray(0, target.length));
    } else {
      for (let other = 0; other < target.length; other++) target[other] = kernelValue(kernel, dots[other], 0);
    }
    return target;
  }

  #findDots(row: number): void {
    const { rows } = this.setup;
    const { offsets, indices, values } = this.#byFeature;
    const dots = this.workspace.arrays.dots.fill(0);
    for (let own = rows.offsets[row]; own < rows.offsets[row + 1]; own++) {
      const feature = rows.indices[own];
      const value = rows.values[own];
      if (this.#pointers[feature] > 0) {
        this.workspace.kernel.addMultiple(dots.byteOffset, this.#pointers[feature], value, dots.length);
        continue;
      }
      for (let entry = offsets[feature], end = offsets[feature + 1]; entry < end; entry++)
        dots[indices[entry]] += value * values[entry];
    }
  }

  #vacantColumn(): Float32Array {
    const capacity = (this.setup.cacheMegabytes * (1 << 20)) / (4 * this.diagonal.length);
    if (this.#cache.size < Math.max(capacity, 2)) return new Float32Array(this.diagonal.length);
    const [[oldest, column]] = this.#cache;
    this.#cache.delete(oldest);
    return column;
  }
}

/** No dot product is further from 0 than the largest squared length, either way. */
function refuseOverflow(kernel: KernelFunction, squares: Float64Array): void {
  const largest = squares.reduce((most, square) => Math.max(most, square), 0);
  if ([largest, -largest].every((dot) => Math.abs(kernelValue(kernel, dot, 2 * largest)) < LARGEST_VALUE))
    return;
  throw new StemmaError(
    'TRAINING_FAILED',
    "The kernel's values overflow. Scale the features, or lower gamma or degree.",
  );
}

import * as v from 'valibot';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import type { SavedState, StateReader } from '../../core/model/saved-state.js';
import { KERNELS, type KernelFunction, kernelValue, MOST_DEGREE } from './kernel-function.js';

const fieldsSchema = v.object({
  kernel: v.picklist(KERNELS),
  gamma: v.pipe(v.number(), v.finite(), v.gtValue(0)),
  degree: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MOST_DEGREE)),
  offset: v.pipe(v.number(), v.finite()),
});

/** The training rows that a kernel machine keeps, and their kernel. */
export class SupportVectors {
  readonly #squares: Float64Array;
  readonly #similarities: Float64Array;
  /** Zero between calls. */
  readonly #input: Float64Array;

  constructor(
    readonly kernel: KernelFunction,
    readonly rows: SparseRows,
    featureCount: number,
  ) {
    this.#squares = squaredLengthsOf(rows);
    this.#similarities = new Float64Array(rowCount(rows));
    this.#input = new Float64Array(featureCount);
  }

  static restore(state: StateReader): SupportVectors {
    const offsets = state.tensor('offsets', Int32Array);
    if (offsets[0] !== 0 || offsets.some((offset, row) => offset < offsets[row - 1]))
      state.fail('its support vectors are out of order');
    const indices = state.tensor('indices', Int32Array, offsets[offsets.length - 1]);
    if (indices.some((id) => id < 0 || id >= state.featureCount))
      state.fail('a support vector has an unknown feature');
    const values = finiteTensor(state, 'values', indices.length);
    return new SupportVectors(state.fields(fieldsSchema), { offsets, indices, values }, state.featureCount);
  }

  get count(): number {
    return this.#squares.length;
  }

  /**
   * The kernel's value for a row and each vector, valid until the next call. A missing value counts as 0.
   *
   * @param unseenSquare The squared length of the row's features that the model does not know.
   */
  similaritiesTo(rows: SparseRows, row: number, unseenSquare = 0): Float64Array {
    const { offsets, indices, values } = this.rows;
    const [input, start, end] = [this.#input, rows.offsets[row], rows.offsets[row + 1]];
    let square = unseenSquare;
    for (let entry = start; entry < end; entry++) {
      const value = rows.values[entry] || 0;
      input[rows.indices[entry]] = value;
      square += value * value;
    }
    for (let vector = 0, entry = 0; vector < this.count; vector++) {
      let dot = 0;
      for (const last = offsets[vector + 1]; entry < last; entry++)
        dot += values[entry] * input[indices[entry]];
      this.#similarities[vector] = kernelValue(this.kernel, dot, square + this.#squares[vector]);
    }
    for (let entry = start; entry < end; entry++) input[rows.indices[entry]] = 0;
    return this.#similarities;
  }

  /** A predictor's state, with these vectors added to it. */
  saveIn({ type, fields, tensors }: SavedState): SavedState {
    return { type, fields: { ...fields, ...this.kernel }, tensors: { ...tensors, ...this.rows } };
  }
}

/** A saved tensor that must hold no NaN or infinity. */
export function finiteTensor(state: StateReader, name: string, length: number): Float64Array {
  const tensor = state.tensor(name, Float64Array, length);
  if (!tensor.every(Number.isFinite)) state.fail(`its ${name} are not all finite`);
  return tensor;
}

/** ‖x‖² of each row. */
export function squaredLengthsOf({ offsets, values }: SparseRows): Float64Array {
  const squares = new Float64Array(offsets.length - 1);
  for (let row = 0; row < squares.length; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
      squares[row] += values[entry] * values[entry];
  }
  return squares;
}

/** Σ a × b. */
export function dotProduct(a: Float64Array, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

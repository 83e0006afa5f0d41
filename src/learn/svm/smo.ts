import type { Run } from '../../compute/run.js';
import type { KernelMatrix } from './kernel-matrix.js';

/** Maximise targets·β - βᵀKβ / 2 with each β between its bounds, keeping the sum that β starts with. */
export interface DualProblem {
  readonly targets: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly start: Float64Array;
}

/** When to stop. */
export interface SmoLimits {
  readonly tolerance: number;
  readonly maxIterations: number | undefined;
}

/** Stands in for the curvature along a pair where the kernel is not positive definite. */
const LEAST_CURVATURE = 1e-12;

/**
 * Sequential minimal optimisation, with the second-order choice of pairs of Fan, Chen and Lin (2005). The labels'
 * signs are folded into β, so classification and one-class problems differ only in targets, bounds and start.
 *
 * The gradient is g = targets - Kβ. At the optimum no β that can rise has a larger g than one that can fall.
 */
export class Smo {
  readonly coefficients: Float64Array;
  readonly gradient: Float64Array;
  readonly #matrix: KernelMatrix;
  readonly #lower: Float64Array;
  readonly #upper: Float64Array;

  constructor(matrix: KernelMatrix, { targets, lower, upper, start }: DualProblem) {
    this.#matrix = matrix;
    this.#lower = lower;
    this.#upper = upper;
    this.coefficients = start.slice();
    this.gradient = targets.slice();
  }

  /** Runs once, and says whether it converged. */
  async solve({ tolerance, maxIterations }: SmoLimits, run: Run): Promise<boolean> {
    const { coefficients, gradient } = this;
    for (let row = 0; row < coefficients.length; row++) {
      if (coefficients[row] === 0) continue;
      const column = this.#matrix.column(row);
      for (let other = 0; other < column.length; other++)
        gradient[other] -= coefficients[row] * column[other];
      await run.pause();
    }
    const steps = maxIterations ?? 200 * Math.max(coefficients.length, 1000);
    const stepsPerPause = Math.ceil(4096 / coefficients.length);
    let rising = this.#steepest();
    for (let step = 1; step <= steps; step++) {
      const falling = rising < 0 ? -1 : this.#partner(rising, tolerance);
      if (falling < 0) return true;
      rising = this.#step(rising, falling);
      if (step % stepsPerPause === 0) await run.pause();
      if (step % 1000 === 0) run.progress('solving', step);
    }
    return false;
  }

  /** The b of the decision function Kβ + b. Rows strictly between their bounds fix it, or else the others bound it. */
  bias(): number {
    let [sum, free, least, most] = [0, 0, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
    this.gradient.forEach((slope, row) => {
      if (this.#lower[row] === this.#upper[row]) return;
      if (this.coefficients[row] >= this.#upper[row]) most = Math.min(most, slope);
      else if (this.coefficients[row] <= this.#lower[row]) least = Math.max(least, slope);
      else [sum, free] = [sum + slope, free + 1];
    });
    if (free > 0) return sum / free;
    const ends = [least, most].filter(Number.isFinite);
    return ends.reduce((total, end) => total + end, 0) / Math.max(ends.length, 1);
  }

  /** The row with the largest gradient among those whose β can rise, or -1. */
  #steepest(): number {
    const [{ coefficients, gradient }, upper] = [this, this.#upper];
    let best = -1;
    let largest = Number.NEGATIVE_INFINITY;
    for (let row = 0; row < gradient.length; row++) {
      if (gradient[row] > largest && coefficients[row] < upper[row]) {
        best = row;
        largest = gradient[row];
      }
    }
    return best;
  }

  /** The row whose β, by falling as that of `rising` rises, gains most; or -1 if no gap is above the tolerance. */
  #partner(rising: number, tolerance: number): number {
    const [{ coefficients, gradient }, lower, { diagonal }] = [this, this.#lower, this.#matrix];
    const column = this.#matrix.column(rising);
    const [slope, own] = [gradient[rising], diagonal[rising]];
    let best = -1;
    let bestGain = 0;
    let widest = 0;
    for (let row = 0; row < gradient.length; row++) {
      const gap = slope - gradient[row];
      if (gap <= 0 || coefficients[row] <= lower[row]) continue;
      if (gap > widest) widest = gap;
      const curvature = Math.max(own + diagonal[row] - 2 * column[row], LEAST_CURVATURE);
      if (gap * gap <= bestGain * curvature) continue;
      best = row;
      bestGain = (gap * gap) / curvature;
    }
    return widest > tolerance ? best : -1;
  }

  /** Moves as much from one β to the other as helps, and returns the next row to rise. */
  #step(rising: number, falling: number): number {
    const [{ coefficients, gradient }, { diagonal }] = [this, this.#matrix];
    const [up, down] = [this.#matrix.column(rising), this.#matrix.column(falling)];
    const curvature = Math.max(diagonal[rising] + diagonal[falling] - 2 * up[falling], LEAST_CURVATURE);
    const headroom = this.#upper[rising] - coefficients[rising];
    const legroom = coefficients[falling] - this.#lower[falling];
    const amount = Math.min((gradient[rising] - gradient[falling]) / curvature, headroom, legroom);
    // A β that reaches its bound must equal it exactly.
    coefficients[rising] = amount === headroom ? this.#upper[rising] : coefficients[rising] + amount;
    coefficients[falling] = amount === legroom ? this.#lower[falling] : coefficients[falling] - amount;
    for (let row = 0; row < gradient.length; row++) gradient[row] -= amount * (up[row] - down[row]);
    return this.#steepest();
  }
}

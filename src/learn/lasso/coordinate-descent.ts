import type { Run } from '../../compute/run.js';
import { range } from '../../math/random.js';
import type { Design } from './design.js';

/** The penalty l1 ‖β‖₁ + l2 ‖β‖² / 2. */
export interface Penalty {
  readonly l1: number;
  readonly l2: number;
}

/** When to stop. */
export interface Limits {
  /** The largest change to the fitted values, as a root mean square, that a step may make in the last pass. */
  readonly tolerance: number;
  readonly maxEpochs: number;
}

/** Entries to visit between chances for the event loop. */
const SLICE_ENTRIES = 1 << 18;

/**
 * Minimises Σ w (y - b - x·β)² / 2 + penalty, one weight at a time. Each solve starts from the last solution.
 *
 * With c the covariance of feature j with the residual and v its variance, the best βⱼ is
 * shrink(c + v βⱼ, l1) / (v + l2), where shrink moves its argument towards 0 by l1.
 */
export class CoordinateDescent {
  readonly weights: Float64Array;
  /** The features that may have a weight. */
  #candidates: Int32Array;
  readonly #design: Design;
  /** √w (y - x·β), with x as the design holds it. Its weighted mean is kept apart, and stands for the bias. */
  readonly #residuals: Float64Array;
  #meanResidual = 0;

  /** @param targets One per row, with a weighted mean of 0. */
  constructor(design: Design, targets: Float64Array) {
    this.#design = design;
    this.#residuals = targets.map((target, row) => target * design.roots[row]);
    this.weights = new Float64Array(design.means.length);
    this.#candidates = range(design.means.length).filter((feature) => design.variances[feature] > 0);
  }

  get bias(): number {
    return -this.weights.reduce((sum, weight, feature) => sum + weight * this.#design.means[feature], 0);
  }

  /** The features whose weight is not 0. */
  get active(): Int32Array {
    return this.#candidates.filter((feature) => this.weights[feature] !== 0);
  }

  /** Before any solve, this is the least l1 that leaves every weight at 0. */
  largestCovariance(): number {
    return this.#candidates.reduce((most, feature) => Math.max(most, Math.abs(this.#covariance(feature))), 0);
  }

  /** Sets all weights but those of the `count` most influential features to 0 for good. */
  keepStrongest(count: number): void {
    const influence = (feature: number): number =>
      Math.abs(this.weights[feature]) * Math.sqrt(this.#design.variances[feature]);
    const ranked = this.active.sort((a, b) => influence(b) - influence(a) || a - b);
    for (const feature of ranked.subarray(count)) this.#setWeight(feature, 0);
    this.#candidates = ranked.slice(0, count).sort();
  }

  /** Settles the active features, then looks over all for any that should join them. Says if it converged. */
  async solve(penalty: Penalty, { tolerance, maxEpochs }: Limits, run: Run): Promise<boolean> {
    let features = this.#candidates;
    for (let epoch = 0; epoch < maxEpochs; epoch++) {
      const settled = (await this.#sweep(features, penalty, run)) <= tolerance;
      if (features !== this.#candidates) features = settled ? this.#candidates : features;
      else if (settled) return true;
      else features = this.active;
    }
    return false;
  }

  /** Updates each of the features once. Returns the largest change to the fitted values. */
  async #sweep(features: Int32Array, penalty: Penalty, run: Run): Promise<number> {
    const { offsets } = this.#design.columns;
    let largest = 0;
    for (let next = 0; next < features.length; await run.pause()) {
      for (let entries = 0; next < features.length && entries < SLICE_ENTRIES; next++) {
        largest = Math.max(largest, this.#update(features[next], penalty));
        entries += offsets[features[next] + 1] - offsets[features[next]];
      }
    }
    return largest;
  }

  #update(feature: number, { l1, l2 }: Penalty): number {
    const variance = this.#design.variances[feature];
    const old = this.weights[feature];
    const pull = this.#covariance(feature) + variance * old;
    const weight = Math.abs(pull) > l1 ? (pull - Math.sign(pull) * l1) / (variance + l2) : 0;
    if (weight !== old) this.#setWeight(feature, weight);
    return Math.abs(weight - old) * Math.sqrt(variance);
  }

  #covariance(feature: number): number {
    const { offsets, indices, values } = this.#design.columns;
    const residuals = this.#residuals;
    let sum = 0;
    for (let entry = offsets[feature], end = offsets[feature + 1]; entry < end; entry++)
      sum += values[entry] * residuals[indices[entry]];
    return sum - this.#design.offsets[feature] * this.#meanResidual;
  }

  #setWeight(feature: number, weight: number): void {
    const { offsets, indices, values } = this.#design.columns;
    const residuals = this.#residuals;
    const change = weight - this.weights[feature];
    for (let entry = offsets[feature], end = offsets[feature + 1]; entry < end; entry++)
      residuals[indices[entry]] -= change * values[entry];
    this.#meanResidual -= change * this.#design.offsets[feature];
    this.weights[feature] = weight;
  }
}

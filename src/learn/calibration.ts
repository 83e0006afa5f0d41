import type { SparseRows } from '../core/data/sparse-rows.js';
import { shuffledByLabel } from '../core/data/split.js';
import { exp } from '../math/elementary.js';

/** Rows to learn from, and rows to score. */
export interface Fold {
  readonly training: Int32Array;
  readonly heldOut: Int32Array;
}

const FOLDS = 5;

/** One number is fitted, and this many scored examples fix it well. */
const ENOUGH_EXAMPLES = 2000;

/** Stratified folds of the rows that have weight: as few of five as hold out enough rows for calibration. */
export function calibrationFolds(labels: Int32Array, weights: Float64Array, seed: number): Fold[] {
  const order = shuffledByLabel(labels.length, seed, labels).filter((row) => weights[row] > 0);
  const needed = Math.min(Math.ceil((ENOUGH_EXAMPLES * FOLDS) / order.length), FOLDS, order.length);
  return Array.from({ length: needed }, (_, fold) => ({
    training: order.filter((_row, position) => position % FOLDS !== fold).sort(),
    heldOut: order.filter((_row, position) => position % FOLDS === fold).sort(),
  }));
}

/**
 * How much larger the values of each held-out row would be if it were new. A row of unit length has spent some of
 * that length on features that the fold never saw, whereas a new input loses those before it is scaled. Left
 * alone, held-out scores are too small, and a model of few or short texts comes out far too sure of itself.
 */
export function stretchesOf(
  { offsets, indices, values }: SparseRows,
  featureCount: number,
  fold: Fold,
): Float64Array {
  const seen = new Uint8Array(featureCount);
  for (const row of fold.training) {
    for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++) seen[indices[entry]] = 1;
  }
  return Float64Array.from(fold.heldOut, (row) => {
    let squares = 0;
    for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++)
      squares += seen[indices[entry]] * values[entry] * values[entry];
    return squares > 0 ? 1 / Math.sqrt(squares) : 1;
  });
}

/** Held-out scores, row by row, with the label and weight of each row. */
export interface HeldOutScores {
  readonly scores: Float64Array;
  readonly labels: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

const LEAST_SHARPNESS = 0.1;
const MOST_SHARPNESS = 1000;

/**
 * The factor t for which softmax(t × scores) has the least log loss (temperature scaling, Guo et al. 2017).
 * It never changes which label is best. As in Platt's method the targets stop just short of certainty,
 * so that t is finite even if every held-out example is right.
 */
export function fitSharpness(heldOut: HeldOutScores): number {
  let [low, high, sharpness] = [LEAST_SHARPNESS, MOST_SHARPNESS, 4];
  // The loss is convex in t. Newton's method, kept inside a bracket, needs about five steps.
  for (let step = 0; step < 50 && high - low > 1e-3 * low; step++) {
    const { slope, curvature } = lossDerivatives(heldOut, sharpness);
    if (slope > 0) high = sharpness;
    else low = sharpness;
    const next = sharpness - slope / curvature;
    if (Math.abs(next - sharpness) < 1e-3 * sharpness) break;
    sharpness = next > low && next < high ? next : Math.sqrt(low * high);
  }
  return sharpness;
}

/** The slope is E[score] under the model less E[score] under the target, and the curvature is the model's variance. */
function lossDerivatives(
  { scores, labels, weights }: HeldOutScores,
  sharpness: number,
): { slope: number; curvature: number } {
  const width = scores.length / labels.length;
  const doubt = 1 / (labels.length + 2);
  let [slope, curvature] = [0, 0];
  for (let row = 0; row < labels.length; row++) {
    const start = row * width;
    let largest = scores[start];
    for (let label = 1; label < width; label++) largest = Math.max(largest, scores[start + label]);
    let total = 0;
    let first = 0;
    let second = 0;
    let sum = 0;
    for (let label = 0; label < width; label++) {
      const score = scores[start + label] - largest;
      const odds = exp(sharpness * score);
      total += odds;
      first += odds * score;
      second += odds * score * score;
      sum += score;
    }
    const own = scores[start + labels[row]] - largest;
    const expected = first / total;
    slope += weights[row] * (expected - (1 - doubt) * own - (doubt * (sum - own)) / (width - 1));
    curvature += weights[row] * (second / total - expected * expected);
  }
  return { slope, curvature };
}

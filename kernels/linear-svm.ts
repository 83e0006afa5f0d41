// Dual coordinate descent for the linear SVM with squared hinge loss (Hsieh et al. 2008, algorithm 1),
// for many one-against-rest problems in one pass over each row.
//
// For a row x with sign y, cost C and dual variable α, and with D = 1 / 2C:
//   gradient = y (w·x + b) - 1 + Dα
//   α' = max(0, α - gradient / (‖x‖² + 1 + D))
//   w += (α' - α) y x,   b += (α' - α) y
//
// A slot describes one row, in 32 bytes:
//   0 first entry   4 end of entries   8 its dual variables (pointers)
//   12 its class among these problems, which is out of range if it belongs to none (i32)
//   16 D (f32)   20 ‖x‖² (f32)   24 the part of ‖x‖² from features that no other row has (f32)
//
// Those features are not among the entries. Their weights are αyx, so they add α × that part to y w·x.
import { LANE_BYTES, largestOf } from './shared/lanes';
import { addRowScores, addTo, ENTRY_BYTES, fetchRowWeights, valueOf, weightsOf } from './shared/sparse-row';

const SLOT_BYTES: usize = 32;

/** Visits `count` slots. Returns the largest projected gradient, which is 0 at the optimum. The biases follow the weights. */
export function sweep(slots: usize, count: i32, classes: i32, weights: usize, biases: usize, scores: usize): f32 {
  const lanes = (classes + 3) >> 2;
  const stride = <usize>lanes * LANE_BYTES;
  const zero = f32x4.splat(0);
  let violation = zero;

  for (let slot = slots; slot < slots + <usize>count * SLOT_BYTES; slot += SLOT_BYTES) {
    const start = load<u32>(slot);
    const end = load<u32>(slot, 4);
    const duals = load<u32>(slot, 8);
    const diagonal = load<f32>(slot, 16);
    const ownCurvature = f32x4.splat(diagonal + load<f32>(slot, 24));
    const inverseCurvature = f32x4.splat(1 / (load<f32>(slot, 20) + 1 + diagonal));

    fetchRowWeights(start, end, weights, biases, stride, stride);
    memory.copy(scores, biases, stride);
    addRowScores(start, end, weights, stride, lanes, scores);

    let classIds = i32x4(0, 1, 2, 3);
    for (let lane: usize = 0; lane < stride; lane += LANE_BYTES) {
      const sign = v128.bitselect(f32x4.splat(1), f32x4.splat(-1), i32x4.eq(classIds, v128.load32_splat(slot, 12)));
      const real = i32x4.lt_s(classIds, i32x4.splat(classes));
      classIds = i32x4.add(classIds, i32x4.splat(4));

      const dual = v128.load(duals + lane);
      const margin = f32x4.add(f32x4.mul(sign, v128.load(scores + lane)), f32x4.mul(ownCurvature, dual));
      const gradient = v128.and(f32x4.sub(margin, f32x4.splat(1)), real);
      const free = v128.or(f32x4.gt(dual, zero), f32x4.lt(gradient, zero));
      if (!v128.any_true(free)) continue;
      violation = f32x4.pmax(violation, v128.and(f32x4.abs(gradient), free));

      const updated = f32x4.pmax(zero, f32x4.sub(dual, f32x4.mul(gradient, inverseCurvature)));
      const change = f32x4.mul(f32x4.sub(updated, dual), sign);
      v128.store(duals + lane, updated);
      addTo(biases + lane, change);
      for (let entry = start; entry < end; entry += ENTRY_BYTES) {
        addTo(weightsOf(entry, weights + lane, stride), f32x4.mul(change, valueOf(entry)));
      }
    }
  }
  return largestOf(violation);
}

/** Writes a row of scores for each of `count` slots. */
export function score(slots: usize, count: i32, classes: i32, weights: usize, biases: usize, scores: usize): void {
  const lanes = (classes + 3) >> 2;
  const stride = <usize>lanes * LANE_BYTES;
  for (let slot = slots; slot < slots + <usize>count * SLOT_BYTES; slot += SLOT_BYTES) {
    memory.copy(scores, biases, stride);
    addRowScores(load<u32>(slot), load<u32>(slot, 4), weights, stride, lanes, scores);
    scores += stride;
  }
}

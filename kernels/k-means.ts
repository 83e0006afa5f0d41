// Scores sparse rows against centroids, for k-means.
//
// A row's score for centroid c is its cost less a part that is the same for all centroids:
//   squared Euclidean   ‖c‖² + Σ x (-2c)               the cost less ‖x‖²
//   L1                  ‖c‖₁ + Σ (|x - c| - |c|)       the cost itself
// The sums run over the row's entries. The table is feature-major and holds -2c or c. The bases hold
// ‖c‖² or ‖c‖₁, and infinity in the padding.
//
// A slot describes one row, in 20 bytes:
//   0 first entry   4 end of entries (pointers)   8 nearest centroid (i32)   12 its score   16 the runner-up's (f32)
import { LANE_BYTES } from './shared/lanes';
import { addRowScores, addTo, ENTRY_BYTES, valueOf, weightsOf } from './shared/sparse-row';

const SLOT_BYTES: usize = 20;

let absolute: bool;
let stride: usize;
let table: usize;
let bases: usize;

export function configure(isL1: bool, paddedCount: usize, tablePointer: usize, basesPointer: usize): void {
  absolute = isL1;
  stride = 4 * paddedCount;
  table = tablePointer;
  bases = basesPointer;
}

/** Writes a padded row of scores for each of `count` slots. */
export function scoreAll(slots: usize, count: i32, scores: usize): void {
  for (let next: usize = 0; next < <usize>count; next++) score(slots + next * SLOT_BYTES, scores + next * stride);
}

/** Fills in the rest of each of `count` slots. `scores` has room for one row. */
export function findNearest(slots: usize, count: i32, scores: usize): void {
  for (let slot = slots; slot < slots + <usize>count * SLOT_BYTES; slot += SLOT_BYTES) {
    score(slot, scores);
    rank(slot, scores);
  }
}

function score(slot: usize, scores: usize): void {
  const start = load<u32>(slot), end = load<u32>(slot, 4);
  for (let lane: usize = 0; lane < stride; lane += LANE_BYTES) v128.store(scores + lane, v128.load(bases + lane));
  if (!absolute) return addRowScores(start, end, table, stride, <i32>(stride / LANE_BYTES), scores);
  for (let lane: usize = 0; lane < stride; lane += LANE_BYTES) {
    let sum = f32x4.splat(0);
    for (let entry = start; entry < end; entry += ENTRY_BYTES) {
      const centre = v128.load(weightsOf(entry, table + lane, stride));
      sum = f32x4.add(sum, f32x4.sub(f32x4.abs(f32x4.sub(valueOf(entry), centre)), f32x4.abs(centre)));
    }
    addTo(scores + lane, sum);
  }
}

/** Keeps the two least scores in each of the four places of a lane, without a branch, and then merges the places. */
@inline
function rank(slot: usize, scores: usize): void {
  let best = f32x4.splat(Infinity), second = best;
  let numbers = i32x4(0, 1, 2, 3), nearest = numbers;
  for (let lane = scores; lane < scores + stride; lane += LANE_BYTES) {
    const next = v128.load(lane);
    nearest = v128.bitselect(numbers, nearest, f32x4.lt(next, best));
    second = f32x4.pmin(second, f32x4.pmax(best, next));
    best = f32x4.pmin(best, next);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  let rival = best, rivalSecond = second, rivalNumber = nearest;
  for (let turn = 0; turn < 3; turn++) {
    rival = rotated(rival);
    rivalSecond = rotated(rivalSecond);
    rivalNumber = rotated(rivalNumber);
    nearest = v128.bitselect(rivalNumber, nearest, f32x4.lt(rival, best));
    second = f32x4.pmin(f32x4.pmin(second, rivalSecond), f32x4.pmax(best, rival));
    best = f32x4.pmin(best, rival);
  }
  v128.store32_lane(slot, nearest, 0, 8);
  v128.store32_lane(slot, best, 0, 12);
  v128.store32_lane(slot, second, 0, 16);
}

@inline
function rotated(lane: v128): v128 {
  return f32x4.shuffle(lane, lane, 1, 2, 3, 0);
}

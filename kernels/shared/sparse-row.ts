// A sparse row is a run of entries of 8 bytes: a feature id (i32), then its value (f32).
// Weights are feature-major: those of feature f start at weights + f * stride, one lane per four classes.
import { LANE_BYTES, multiplyAdd } from './lanes';

export const ENTRY_BYTES: usize = 8;

/** Where the weights of an entry's feature start. */
@inline
export function weightsOf(entry: usize, weights: usize, stride: usize): usize {
  return weights + load<u32>(entry) * stride;
}

/** An entry's value in all four places. */
@inline
export function valueOf(entry: usize): v128 {
  return v128.load32_splat(entry, 4);
}

/** Weights that take fewer bytes than this stay in a core's second-level cache. */
const MOST_CACHED_BYTES: usize = 1 << 20;

/** Takes what `fetchRowWeights` reads, so that the compiler keeps the reads. */
const FETCHED = memory.data(4);

/**
 * Brings the first `bytes` of the weights of a row's features into the cache, if the weights up to `weightsEnd` are
 * too many to be there already. The waits for memory overlap more in this short loop than in that of the sums.
 */
export function fetchRowWeights(start: usize, end: usize, weights: usize, weightsEnd: usize, stride: usize, bytes: usize): void {
  if (bytes <= 2 * LANE_BYTES || weightsEnd - weights < MOST_CACHED_BYTES) return;
  let bits = 0;
  for (let entry = start; entry < end; entry += ENTRY_BYTES) {
    const row = weightsOf(entry, weights, stride);
    bits |= load<i32>(row) | load<i32>(row + bytes - 4);
  }
  store<i32>(FETCHED, bits);
}

/** scores += Σ value × weights[feature], over `lanes` lanes. */
export function addRowScores(start: usize, end: usize, weights: usize, stride: usize, lanes: i32, scores: usize): void {
  for (; lanes > 0; lanes -= 6) {
    // Each call is inlined with its own constant, which keeps the sums in registers. The arms of an `if` would be merged.
    switch (lanes) {
      case 1: addUpToSixLanes(start, end, weights, stride, 1, scores); break;
      case 2: addUpToSixLanes(start, end, weights, stride, 2, scores); break;
      case 3: addUpToSixLanes(start, end, weights, stride, 3, scores); break;
      case 4: addUpToSixLanes(start, end, weights, stride, 4, scores); break;
      case 5: addUpToSixLanes(start, end, weights, stride, 5, scores); break;
      default: addUpToSixLanes(start, end, weights, stride, 6, scores);
    }
    weights += 6 * LANE_BYTES;
    scores += 6 * LANE_BYTES;
  }
}

@inline
function addUpToSixLanes(start: usize, end: usize, weights: usize, stride: usize, lanes: i32, scores: usize): void {
  let a = f32x4.splat(0), b = a, c = a, d = a, e = a, f = a;
  for (let entry = start; entry < end; entry += ENTRY_BYTES) {
    const row = weightsOf(entry, weights, stride);
    const value = valueOf(entry);
    a = multiplyAdd(value, v128.load(row), a);
    if (lanes > 1) b = multiplyAdd(value, v128.load(row, 16), b);
    if (lanes > 2) c = multiplyAdd(value, v128.load(row, 32), c);
    if (lanes > 3) d = multiplyAdd(value, v128.load(row, 48), d);
    if (lanes > 4) e = multiplyAdd(value, v128.load(row, 64), e);
    if (lanes > 5) f = multiplyAdd(value, v128.load(row, 80), f);
  }
  addTo(scores, a);
  if (lanes > 1) addTo(scores + 16, b);
  if (lanes > 2) addTo(scores + 32, c);
  if (lanes > 3) addTo(scores + 48, d);
  if (lanes > 4) addTo(scores + 64, e);
  if (lanes > 5) addTo(scores + 80, f);
}

/** Adds to the lane at an address. */
@inline
export function addTo(address: usize, lane: v128): void {
  v128.store(address, f32x4.add(v128.load(address), lane));
}

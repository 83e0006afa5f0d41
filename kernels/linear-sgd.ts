// Stochastic gradient descent for linear models.
//
// Each feature has a row of `stride` bytes: its weights, padded to whole lanes (`gap` bytes), then the
// optimiser's state, then with minibatches its summed gradient. The biases are one more such row.
//
// A slot describes one example, in 16 bytes:
//   0 first entry   4 end of entries (pointers)   8 its weight (f32)
//   12 its class (i32), or for the losses with a target per output, a pointer to the targets (f32)
import { exponential, flushed, LANE_BYTES, largestOf, multiplyAdd, sumOf } from './shared/lanes';
import { adaGrad, beginStep, descend, epsilonLane, isAdaGrad, rateLane, useOptimiser } from './shared/optimiser';
import { addRowScores, addTo, ENTRY_BYTES, fetchRowWeights, valueOf, weightsOf } from './shared/sparse-row';

const SLOT_BYTES: usize = 16;

const SOFTMAX = 0;
const HINGE = 1;
const SIGMOID = 2;
const BINARY_HINGE = 3;
const SQUARED = 4;
const ABSOLUTE = 5;

/** Smaller slopes are 0, so that their squares are not denormal. Skipping their lanes saves much of the time on text. */
const NEGLIGIBLE: f32 = 1e-5;

let loss: i32;
let outputs: i32;
let gap: usize;
let stride: usize;
let weights: usize;
let biases: usize;
let scores: usize;
let l2: f32;
let huberDelta: f32;

/** `scratch` has room for one row of scores. */
export function configure(
  lossCode: i32, outputCount: i32, rowBytes: usize, weightRows: usize, biasRow: usize,
  scratch: usize, optimiser: usize, l2Strength: f32, delta: f32,
): void {
  loss = lossCode;
  outputs = outputCount;
  gap = <usize>((outputCount + 3) >> 2) * LANE_BYTES;
  stride = rowBytes;
  weights = weightRows;
  biases = biasRow;
  scores = scratch;
  l2 = l2Strength;
  huberDelta = delta;
  useOptimiser(optimiser);
}

/** Takes one step for each of `count` slots. */
export function stepEach(slots: usize, count: i32): void {
  for (let slot = slots; slot < slots + <usize>count * SLOT_BYTES; slot += SLOT_BYTES) {
    findSlopes(slot);
    beginStep();
    const start = load<u32>(slot);
    const end = load<u32>(slot, 4);
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
      const slope = v128.load(scores + lane);
      if (l2 == 0 && !v128.any_true(slope)) continue;
      descend(biases + lane, gap, slope);
      if (l2 == 0 && isAdaGrad()) stepByAdaGrad(start, end, weights + lane, stride, gap, slope);
      else for (let entry = start; entry < end; entry += ENTRY_BYTES) {
        const address = weightsOf(entry, weights + lane, stride);
        descend(address, gap, regularised(f32x4.mul(slope, valueOf(entry)), address));
      }
    }
  }
}

/** The usual case, in a loop of its own that reads no global and so keeps its settings in registers. */
@inline
function stepByAdaGrad(start: usize, end: usize, weights: usize, stride: usize, gap: usize, slope: v128): void {
  const rate = rateLane();
  const epsilon = epsilonLane();
  for (let entry = start; entry < end; entry += ENTRY_BYTES) {
    adaGrad(weightsOf(entry, weights, stride), gap, f32x4.mul(slope, valueOf(entry)), rate, epsilon);
  }
}

/**
 * Adds the gradients of `count` slots to those of the minibatch. `touched` lists the minibatch's features,
 * of which there are `touchedCount` so far, and `marks` has a byte per feature. Returns the new count.
 */
export function accumulate(slots: usize, count: i32, touched: usize, touchedCount: i32, marks: usize): i32 {
  const sums = stride - gap;
  for (let slot = slots; slot < slots + <usize>count * SLOT_BYTES; slot += SLOT_BYTES) {
    findSlopes(slot);
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) addTo(biases + sums + lane, v128.load(scores + lane));
    for (let entry = load<u32>(slot); entry < load<u32>(slot, 4); entry += ENTRY_BYTES) {
      const feature = load<u32>(entry);
      if (!load<u8>(marks + feature)) store<u32>(touched + 4 * touchedCount++, feature);
      store<u8>(marks + feature, 1);
      const row = weightsOf(entry, weights + sums, stride);
      for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
        addTo(row + lane, f32x4.mul(v128.load(scores + lane), valueOf(entry)));
      }
    }
  }
  return touchedCount;
}

/** Takes one step along the mean gradient of a minibatch of `size` examples, and clears the minibatch. */
export function stepBatch(size: i32, touched: usize, touchedCount: i32, marks: usize): void {
  beginStep();
  const share = f32x4.splat(1 / <f32>size);
  for (let next = -1; next < touchedCount; next++) {
    const row = next < 0 ? biases : weights + load<u32>(touched + 4 * next) * stride;
    for (let address = row; address < row + gap; address += LANE_BYTES) {
      const mean = f32x4.mul(v128.load(address + stride - gap), share);
      v128.store(address + stride - gap, f32x4.splat(0));
      descend(address, gap, next < 0 ? mean : regularised(mean, address));
    }
    if (next >= 0) store<u8>(marks + load<u32>(touched + 4 * next), 0);
  }
}

/** Packs the first `features` rows down to their weights alone, in place. Training cannot go on afterwards. */
export function packWeights(features: i32): void {
  const bytes = <usize>outputs * 4;
  for (let feature: usize = 0; feature < <usize>features; feature++) {
    memory.copy(weights + feature * bytes, weights + feature * stride, bytes);
  }
}

@inline
function regularised(gradient: v128, address: usize): v128 {
  return l2 == 0 ? gradient : flushed(multiplyAdd(f32x4.splat(l2), v128.load(address), gradient), 1e-15);
}

/** Leaves in `scores` the derivative of the example's weighted loss by each score. */
function findSlopes(slot: usize): void {
  fetchRowWeights(load<u32>(slot), load<u32>(slot, 4), weights, biases, stride, gap);
  memory.copy(scores, biases, gap);
  addRowScores(load<u32>(slot), load<u32>(slot, 4), weights, stride, <i32>(gap / LANE_BYTES), scores);
  const truth = load<u32>(slot, 12);
  if (loss == SOFTMAX) softmaxSlopes(truth);
  else if (loss == HINGE) hingeSlopes(truth);
  else for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
    v128.store(scores + lane, separateSlopes(v128.load(scores + lane), v128.load(truth + lane)));
  }
  fillPadding(0);
  for (let lane = scores; lane < scores + gap; lane += LANE_BYTES) {
    v128.store(lane, f32x4.mul(flushed(v128.load(lane), NEGLIGIBLE), v128.load32_splat(slot, 8)));
  }
}

@inline
function fillPadding(value: f32): void {
  for (let address = scores + 4 * outputs; address < scores + gap; address += 4) store<f32>(address, value);
}

/** The loss is -ln p(label), so the slopes are the probabilities, less 1 for the label. */
function softmaxSlopes(label: u32): void {
  fillPadding(-f32.MAX_VALUE);
  let largest = v128.load(scores);
  for (let lane = scores; lane < scores + gap; lane += LANE_BYTES) largest = f32x4.pmax(largest, v128.load(lane));
  largest = f32x4.splat(largestOf(largest));
  let total = f32x4.splat(0);
  for (let lane = scores; lane < scores + gap; lane += LANE_BYTES) {
    v128.store(lane, exponential(f32x4.sub(v128.load(lane), largest)));
    total = f32x4.add(total, v128.load(lane));
  }
  total = f32x4.splat(sumOf(total));
  for (let lane = scores; lane < scores + gap; lane += LANE_BYTES) v128.store(lane, f32x4.div(v128.load(lane), total));
  store<f32>(scores + 4 * label, load<f32>(scores + 4 * label) - 1);
}

/** The loss is max(0, 1 + the best other score - the label's score) (Crammer and Singer 2001). */
function hingeSlopes(label: u32): void {
  const own = scores + 4 * label;
  let rival: usize = 0;
  for (let address = scores; address < scores + 4 * outputs; address += 4) {
    if (address != own && (rival == 0 || load<f32>(address) > load<f32>(rival))) rival = address;
  }
  const violated = load<f32>(own) - load<f32>(rival) < 1;
  memory.fill(scores, 0, gap);
  if (!violated) return;
  store<f32>(own, -1);
  store<f32>(rival, 1);
}

/** The slopes of the losses that treat each output on its own. */
@inline
function separateSlopes(score: v128, target: v128): v128 {
  const one = f32x4.splat(1);
  if (loss == SIGMOID) return f32x4.sub(f32x4.div(one, f32x4.add(one, exponential(f32x4.neg(score)))), target);
  if (loss == BINARY_HINGE) {
    const sign = f32x4.sub(f32x4.add(target, target), one);
    return v128.and(f32x4.neg(sign), f32x4.lt(f32x4.mul(sign, score), one));
  }
  const error = f32x4.sub(score, target);
  if (loss == SQUARED) return error;
  if (loss == ABSOLUTE) {
    const zero = f32x4.splat(0);
    return f32x4.sub(v128.and(one, f32x4.gt(error, zero)), v128.and(one, f32x4.lt(error, zero)));
  }
  return f32x4.pmin(f32x4.pmax(error, f32x4.splat(-huberDelta)), f32x4.splat(huberDelta));
}

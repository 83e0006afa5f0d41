// Stochastic gradient descent for a linear-chain CRF, one sentence at a time.
//
// A row holds a float32 for each label, padded to whole lanes (`gap` bytes). There is a weight row for each feature,
// then one of biases, then one for each label with the weights of the transitions from it. These take `plane` bytes.
// Planes of the same shape follow, with the optimiser's state and then the lags. Most steps only read a weight, so
// keeping the rest apart lets three times as many stay in the caches.
//
// The model is a mean of the weights after every step, in which the first s steps together have the mass s³, so that
// late ones count most. That mean is w - lag / mass, where lag = Σ (change in a step) × (mass before that step).
//
// A slot describes one sentence, in 20 bytes:
//   0 first entry   4 end of entries (pointers)   8 first token   12 number of tokens   16 its weight (f32)
// Token t has the label `labels[t]` and `offsets[t + 1] - offsets[t]` entries.
//
// Forward-backward is scaled (Rabiner 1989), so it needs no logarithm. With E = e^(local scores) and
// M = e^(transitions), each divided by about its largest value:
//   α[t] = (α[t - 1] M) ∘ E[t] / c[t], where c[t] makes α[t] sum to 1
//   β[t - 1] = M (E[t] ∘ β[t]) / c[t]
//   P(j at t) = α[t][j] β[t][j]        P(i at t - 1, j at t) = α[t - 1][i] M[i][j] E[t][j] β[t][j] / c[t]
import { exponential, flushed, LANE_BYTES, largestOf, multiplyAdd, sumOf } from './shared/lanes';
import { beginStep, descend, stepSize, useOptimiser } from './shared/optimiser';
import { addRowScores, addTo, ENTRY_BYTES, valueOf, weightsOf } from './shared/sparse-row';

const SLOT_BYTES: usize = 20;

/** E is at least e^-30 and M at least e^-24. No product in the recurrences can then be denormal, or any total 0. */
const LOWEST_LOCAL: f32 = -30;
const LOWEST_TRANSITION: f32 = -24;

let labelCount: usize;
let gap: usize;
let plane: usize;
let toLag: usize;
let weights: usize;
let biases: usize;
let transitions: usize;
let labels: usize;
let offsets: usize;

/** Scratch: a row per label for M, its transpose and the transitions' gradient, and one spare row. */
let forwardFactors: usize;
let backwardFactors: usize;
let transitionSlopes: usize;
let spare: usize;
/** A byte per label, set while its row of M fits the weights, and a bound on the transitions that M is scaled by. */
let upToDate: usize;
let ceiling: f32;
/** Scratch: a row per token. `alphas` end as the slopes of the local scores. */
let emissions: usize;
let alphas: usize;
let betas: usize;
/** Scratch: the entries that dropout has kept, and where each token's end. */
let kept: usize;
let keptEnds: usize;

let margin: f32;
let negligible: f32;
let dropout: u32;
let keptScale: f32;
let randomState: u64;

/** The steps so far, in passes over the data, and their mass in the mean. Both stay 0 without averaging. */
let time: f64;
let tick: f64;
let mass: f32;

export function useWeights(labelTotal: i32, featureCount: i32, rows: usize, stateSize: i32, optimiser: usize): void {
  labelCount = <usize>labelTotal;
  gap = ((labelCount + 3) >> 2) * LANE_BYTES;
  plane = (<usize>featureCount + 1 + labelCount) * gap;
  toLag = <usize>(1 + stateSize) * plane;
  weights = rows;
  biases = rows + <usize>featureCount * gap;
  transitions = biases + gap;
  useOptimiser(optimiser);
}

export function useTokens(tokenLabels: usize, tokenOffsets: usize): void {
  labels = tokenLabels;
  offsets = tokenOffsets;
}

/** `rows` has room for 3 × labels + 3 + 2 × `longest` rows, and the others for the largest sentence. */
export function useScratch(rows: usize, longest: i32, entries: usize, ends: usize): void {
  forwardFactors = rows;
  backwardFactors = forwardFactors + labelCount * gap;
  transitionSlopes = backwardFactors + labelCount * gap;
  spare = transitionSlopes + labelCount * gap;
  upToDate = spare + gap;
  betas = upToDate + gap;
  emissions = betas + gap;
  alphas = emissions + <usize>longest * gap;
  kept = entries;
  keptEnds = ends;
}

/** Slopes below `smallestSlope` count as 0, so that most lanes need no update. */
export function useSettings(wrongLabelCost: f32, dropoutShare: f64, smallestSlope: f32, seed: u32, timePerStep: f64): void {
  tick = timePerStep;
  margin = wrongLabelCost;
  dropout = <u32>(dropoutShare * 4294967296.0);
  keptScale = <f32>(1 / (1 - dropoutShare));
  negligible = smallestSlope;
  randomState = <u64>seed;
}

/** Takes one step for each of `count` slots. */
export function stepEach(slots: usize, count: i32): void {
  for (let slot = slots; slot < slots + <usize>count * SLOT_BYTES; slot += SLOT_BYTES) {
    const first = <usize>load<u32>(slot, 8);
    const length = <usize>load<u32>(slot, 12);
    const weight = v128.load32_splat(slot, 16);
    dropEntries(load<u32>(slot), offsets + 4 * first, length);
    fetchWeights(load<u32>(keptEnds + 4 * length));
    exponentiateTransitions();
    forward(labels + 4 * first, length);
    backward(length);
    beginStep();
    descendTransitions(labels + 4 * first, length, weight);
    descendFeatures(labels + 4 * first, length, weight);
    time += tick;
    mass = <f32>(time * time * time);
  }
}

/** A proximal step on the penalty l1 |w| + l2 w² / 2, for every feature's weights. */
export function shrink(l1: f32, l2: f32): void {
  for (let row = weights; row < biases; row += gap) {
    for (let address = row; address < row + gap; address += LANE_BYTES) {
      const weight = v128.load(address);
      if (!v128.any_true(weight)) continue;
      const step = stepSize(address, plane);
      const pull = f32x4.mul(step, f32x4.splat(l1));
      const nearer = f32x4.sub(weight, f32x4.pmin(f32x4.pmax(weight, f32x4.neg(pull)), pull));
      v128.store(address, flushed(f32x4.div(nearer, multiplyAdd(step, f32x4.splat(l2), f32x4.splat(1))), 1e-15));
      recordChange(address, weight);
    }
  }
}

/**
 * Lists the averaged weights, times `scale`, of `count` rows from row `first` on. It keeps those that are larger than
 * the row's entry in `thresholds` or are NaN, and writes their labels (u16), their values, and how many there are
 * after each row (i32).
 */
export function listWeights(first: i32, count: i32, scale: f32, thresholds: usize, ends: usize, toLabels: usize, toValues: usize): void {
  const share = f32x4.splat(mass == 0 ? 0 : -1 / mass);
  let listed: usize = 0;
  for (let next: usize = 0; next < <usize>count; next++) {
    const row = weights + (<usize>first + next) * gap;
    const threshold = v128.load32_splat(thresholds + 4 * (<usize>first + next));
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
      const averaged = f32x4.mul(multiplyAdd(v128.load(row + lane + toLag), share, v128.load(row + lane)), f32x4.splat(scale));
      v128.store(spare, averaged);
      for (let large = i32x4.bitmask(f32x4.le(f32x4.abs(averaged), threshold)) ^ 15; large != 0; large &= large - 1) {
        const label = lane / 4 + <usize>ctz(large);
        if (label >= labelCount) break;
        store<u16>(toLabels + 2 * listed, <u16>label);
        store<f32>(toValues + 4 * listed++, load<f32>(spare + 4 * ctz(large)));
      }
    }
    store<u32>(ends + 4 * next, listed);
  }
}

/** Takes a step for a lane of weights. */
@inline
function move(address: usize, gradient: v128): void {
  const before = v128.load(address);
  descend(address, plane, gradient);
  recordChange(address, before);
}

@inline
function recordChange(address: usize, before: v128): void {
  addTo(address + toLag, f32x4.mul(f32x4.sub(v128.load(address), before), f32x4.splat(mass)));
}

/** Copies a sentence's entries to `kept`, leaving each out at random and scaling up the rest to make up for it. */
function dropEntries(entry: usize, tokenOffsets: usize, length: usize): void {
  let next = kept;
  let state = randomState;
  store<u32>(keptEnds, next);
  for (let token: usize = 0; token < length; token++, tokenOffsets += 4) {
    const end = entry + (load<u32>(tokenOffsets, 4) - load<u32>(tokenOffsets)) * ENTRY_BYTES;
    for (; entry < end; entry += ENTRY_BYTES) {
      // Knuth's MMIX generator, whose high bits are the good ones.
      state = state * 6364136223846793005 + 1442695040888963407;
      store<u32>(next, load<u32>(entry));
      store<f32>(next, load<f32>(entry, 4) * keptScale, 4);
      next += <usize>(<u32>(state >> 32) >= dropout) * ENTRY_BYTES;
    }
    store<u32>(keptEnds + 4 * token, next, 4);
  }
  randomState = state;
}

/**
 * Reads the first and last word of the kept entries' weights. WebAssembly cannot prefetch, but a loop this short
 * has many misses in flight at once. The sum is stored only so that the loads are not optimised away.
 */
function fetchWeights(end: usize): void {
  const rows = weights, rowBytes = gap, last = gap - 4;
  let sum = 0;
  for (let entry = kept; entry < end; entry += ENTRY_BYTES) {
    const row = weightsOf(entry, rows, rowBytes);
    sum += load<i32>(row) + load<i32>(row + last);
  }
  store<i32>(spare, sum);
}

/** Brings M and its transpose up to date. A step changes few rows, and the others are kept unless `ceiling` rises. */
function exponentiateTransitions(): void {
  for (let from: usize = 0; from < labelCount; from++) {
    if (load<bool>(upToDate + from)) continue;
    const row = forwardFactors + from * gap;
    copyRow(row, transitions + from * gap);
    const largest = largestIn(row);
    if (largest > ceiling) {
      ceiling = largest + 1;
      memory.fill(upToDate, 0, labelCount);
      exponentiateTransitions();
      return;
    }
    exponentiate(row, ceiling, LOWEST_TRANSITION);
    for (let to: usize = 0; to < labelCount; to++) store<f32>(backwardFactors + to * gap + 4 * from, load<f32>(row + 4 * to));
    store<bool>(upToDate + from, true);
  }
}

/** Fills in α, and leaves E[t] / c[t] in `emissions`. */
function forward(truth: usize, length: usize): void {
  for (let token: usize = 0; token < length; token++) {
    const emission = emissions + token * gap;
    const ends = keptEnds + 4 * token;
    copyRow(emission, biases);
    addRowScores(load<u32>(ends), load<u32>(ends, 4), weights, gap, <i32>(gap / LANE_BYTES), emission);
    // Taking the margin from the right label is the same as adding it to every wrong one.
    const right = emission + 4 * load<u32>(truth + 4 * token);
    store<f32>(right, load<f32>(right) - margin);
  }
  for (let token: usize = 0; token < length; token++) {
    const emission = emissions + token * gap;
    const alpha = alphas + token * gap;
    exponentiate(emission, largestIn(emission), LOWEST_LOCAL);
    if (token == 0) fillRow(alpha, 1);
    else combineRows(alpha - gap, forwardFactors, alpha);
    let total = f32x4.splat(0);
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
      total = multiplyAdd(v128.load(alpha + lane), v128.load(emission + lane), total);
    }
    const scale = f32x4.splat(1 / sumOf(total));
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
      v128.store(emission + lane, f32x4.mul(v128.load(emission + lane), scale));
      v128.store(alpha + lane, f32x4.mul(v128.load(alpha + lane), v128.load(emission + lane)));
    }
  }
}

/** Turns α into the marginals, and sums the marginals of the transitions, less their factor M. */
function backward(length: usize): void {
  memory.fill(transitionSlopes, 0, labelCount * gap);
  fillRow(betas, 1);
  for (let token = length - 1; ; token--) {
    const alpha = alphas + token * gap;
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
      const beta = v128.load(betas + lane);
      v128.store(spare + lane, f32x4.mul(v128.load(emissions + token * gap + lane), beta));
      v128.store(alpha + lane, f32x4.mul(v128.load(alpha + lane), beta));
    }
    if (token == 0) return;
    combineRows(spare, backwardFactors, betas);
    addTransitionMarginals(alpha - gap);
  }
}

/** Adds α[i] × `spare` to row i, for each label i that is likely enough. A mask finds 32 at a time without branches. */
@inline
function addTransitionMarginals(alpha: usize): void {
  for (let first: usize = 0; first < gap; first += 8 * LANE_BYTES) {
    let likely = 0;
    for (let lane = first; lane < min(gap, first + 8 * LANE_BYTES); lane += LANE_BYTES) {
      const marginals = f32x4.mul(v128.load(alpha + lane), v128.load(betas + lane));
      likely |= i32x4.bitmask(f32x4.ge(marginals, f32x4.splat(negligible))) << <i32>((lane - first) / 4);
    }
    for (; likely != 0; likely &= likely - 1) {
      const from = first / 4 + <usize>ctz(likely);
      const before = v128.load32_splat(alpha + 4 * from);
      for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
        addTo(transitionSlopes + from * gap + lane, f32x4.mul(before, v128.load(spare + lane)));
      }
    }
  }
}

/** The slope of the loss is the expected count of each transition less its true count. */
function descendTransitions(truth: usize, length: usize, weight: v128): void {
  for (let lane: usize = 0; lane < labelCount * gap; lane += LANE_BYTES) {
    v128.store(transitionSlopes + lane, f32x4.mul(v128.load(transitionSlopes + lane), v128.load(forwardFactors + lane)));
  }
  for (let label = truth + 4; label < truth + 4 * length; label += 4) {
    decrement(transitionSlopes + load<u32>(label - 4) * gap + 4 * load<u32>(label));
  }
  for (let from: usize = 0; from < labelCount; from++) {
    if (descendRow(transitions + from * gap, transitionSlopes + from * gap, weight)) store<bool>(upToDate + from, false);
  }
}

/** Each token updates its own features at once, which saves summing the sentence's gradient first. */
function descendFeatures(truth: usize, length: usize, weight: v128): void {
  fillRow(spare, 0);
  for (let token: usize = 0; token < length; token++) {
    const slopes = alphas + token * gap;
    const start = load<u32>(keptEnds + 4 * token);
    const end = load<u32>(keptEnds + 4 * token, 4);
    decrement(slopes + 4 * load<u32>(truth + 4 * token));
    for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
      addTo(spare + lane, v128.load(slopes + lane));
      const slope = f32x4.mul(flushed(v128.load(slopes + lane), negligible), weight);
      if (!v128.any_true(slope)) continue;
      for (let entry = start; entry < end; entry += ENTRY_BYTES) {
        move(weightsOf(entry, weights + lane, gap), f32x4.mul(slope, valueOf(entry)));
      }
    }
  }
  descendRow(biases, spare, weight);
}

/** Returns whether any weight moved. */
function descendRow(row: usize, slopes: usize, weight: v128): bool {
  let moved = false;
  for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) {
    const slope = f32x4.mul(flushed(v128.load(slopes + lane), negligible), weight);
    if (!v128.any_true(slope)) continue;
    move(row + lane, slope);
    moved = true;
  }
  return moved;
}

/** result = Σ_i coefficients[i] × rows[i]. Three lanes at a time keep three additions in flight. */
function combineRows(coefficients: usize, rows: usize, result: usize): void {
  const end = coefficients + 4 * labelCount;
  const rowBytes = gap;
  for (let lane: usize = 0; lane < rowBytes; lane += 3 * LANE_BYTES) {
    let a = f32x4.splat(0), b = a, c = a;
    for (let next = coefficients, row = rows + lane; next < end; next += 4, row += rowBytes) {
      const coefficient = v128.load32_splat(next);
      a = multiplyAdd(coefficient, v128.load(row), a);
      b = multiplyAdd(coefficient, v128.load(row, 16), b);
      c = multiplyAdd(coefficient, v128.load(row, 32), c);
    }
    v128.store(result + lane, a);
    if (lane + 16 < rowBytes) v128.store(result + lane, b, 16);
    if (lane + 32 < rowBytes) v128.store(result + lane, c, 32);
  }
}

/** The largest of a row's labels. It overwrites the padding. */
@inline
function largestIn(row: usize): f32 {
  fillPadding(row, -f32.MAX_VALUE);
  let largest = v128.load(row);
  for (let lane = row + LANE_BYTES; lane < row + gap; lane += LANE_BYTES) largest = f32x4.pmax(largest, v128.load(lane));
  return largestOf(largest);
}

/** row = e^max(row - largest, lowest), with padding of 0. */
function exponentiate(row: usize, largest: f32, lowest: f32): void {
  for (let lane = row; lane < row + gap; lane += LANE_BYTES) {
    v128.store(lane, exponential(f32x4.pmax(f32x4.sub(v128.load(lane), f32x4.splat(largest)), f32x4.splat(lowest))));
  }
  fillPadding(row, 0);
}

@inline
function fillPadding(row: usize, value: f32): void {
  for (let address = row + 4 * labelCount; address < row + gap; address += 4) store<f32>(address, value);
}

@inline
function fillRow(row: usize, value: f32): void {
  for (let lane = row; lane < row + gap; lane += LANE_BYTES) v128.store(lane, f32x4.splat(value));
}

/** For rows this short, a loop is faster than `memory.copy`, which leaves WebAssembly. */
@inline
function copyRow(to: usize, from: usize): void {
  for (let lane: usize = 0; lane < gap; lane += LANE_BYTES) v128.store(to + lane, v128.load(from + lane));
}

@inline
function decrement(address: usize): void {
  store<f32>(address, load<f32>(address) - 1);
}

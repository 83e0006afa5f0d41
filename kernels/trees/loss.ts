// The losses of boosting. For a row of weight w, with target y and score s or probability p:
//
//                     loss          residual    curvature
//   squared error     w (y - s)²    w (y - s)   w
//   log loss          -w ln p       w (y - p)   w p (1 - p)
//
// Scores are f64 per output and row, output by output.
import { exponential } from '../shared/lanes';
import { floatAt, intAt } from './arrays';
import { labelled, outputCount, paddedRows, probabilities } from './boosting-state';
import { setTally } from './histogram';
import { order, targets, weights } from './table';
import { chunkEnd, chunkStart, task } from './team';

@inline
function placeOf(output: i32, row: i32): usize {
  return <usize>output * <usize>paddedRows + <usize>row;
}

/** The scores of four rows. */
@inline
function scoreLane(scores: usize, output: i32, row: i32): v128 {
  const place = scores + (placeOf(output, row) << 3);
  return f32x4.shuffle(f32x4.demote_f64x2_zero(v128.load(place)), f32x4.demote_f64x2_zero(v128.load(place, 16)), 0, 1, 4, 5);
}

@inline
function probabilityPlace(output: i32, row: i32): usize {
  return probabilities + (placeOf(output, row) << 2);
}

/** Turns the scores of a chunk of rows into probabilities, by the logistic function or softmax. */
export function linkChunk(chunk: i32): void {
  const scores = task().scores;
  const one = f32x4.splat(1);
  for (let row = chunkStart(chunk), end = chunkEnd(chunk); row < end; row += 4) {
    let largest = scoreLane(scores, 0, row);
    if (outputCount == 1) {
      v128.store(probabilityPlace(0, row), f32x4.div(one, f32x4.add(one, exponential(f32x4.neg(largest)))));
      continue;
    }
    for (let output = 1; output < outputCount; output++) largest = f32x4.pmax(largest, scoreLane(scores, output, row));
    let total = f32x4.splat(0);
    for (let output = 0; output < outputCount; output++) {
      const share = exponential(f32x4.sub(scoreLane(scores, output, row), largest));
      v128.store(probabilityPlace(output, row), share);
      total = f32x4.add(total, share);
    }
    for (let output = 0; output < outputCount; output++) {
      v128.store(probabilityPlace(output, row), f32x4.div(v128.load(probabilityPlace(output, row)), total));
    }
  }
}

@inline
function errorOf(scores: usize, output: i32, row: i32): f64 {
  return floatAt(targets, row * outputCount + output) - load<f64>(scores + (placeOf(output, row) << 3));
}

/** Sets the tallies of a chunk of rows for the task's output. */
export function tallyChunk(chunk: i32): void {
  const output = task().output;
  const scores = task().scores;
  const label = <f64>(outputCount == 1 ? 1 : output);
  for (let row = chunkStart(chunk), end = chunkEnd(chunk); row < end; row++) {
    const weight = floatAt(weights, row);
    if (labelled) {
      const probability = <f64>load<f32>(probabilityPlace(output, row));
      const truth = <f64>(<i32>(floatAt(targets, row) == label));
      setTally(row, weight * (truth - probability), weight * probability * (1 - probability));
    } else {
      setTally(row, weight * errorOf(scores, output, row), weight);
    }
  }
}

/** Probabilities are float32, so 1 - p is no finer than this. */
const LEAST_PROBABILITY: f64 = 1e-7;

/** The total loss of the rows in a range of `order`. */
export function lossOfRange(scores: usize, start: i32, end: i32): f64 {
  let total: f64 = 0;
  for (let place = start; place < end; place++) {
    const row = intAt(order, place);
    let loss: f64 = 0;
    if (labelled) {
      const label = <i32>floatAt(targets, row);
      const given = <f64>load<f32>(probabilityPlace(outputCount == 1 ? 0 : label, row));
      loss = -Math.log(max(outputCount == 1 && label == 0 ? 1 - given : given, LEAST_PROBABILITY));
    } else {
      for (let output = 0; output < outputCount; output++) loss += errorOf(scores, output, row) * errorOf(scores, output, row);
    }
    total += floatAt(weights, row) * loss;
  }
  return total;
}

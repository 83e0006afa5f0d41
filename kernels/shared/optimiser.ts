// The update rules of src/learn/optimisers, on one lane of weights at a time.
//
// A weight's state lies `gap` bytes after it, and Adam's second moment another `gap` after that. Updates
// are lazy: a weight's state changes only in the steps where it has a gradient.
//
// The settings are eight float64 values. The first five come from Optimiser.settings, and the rest start at 0:
//   0 rule   1 learning rate   2 epsilon   3 first decay   4 second decay   5 steps taken
//   6 and 7: for Adam, each decay to the power of the steps taken
import { flushed, multiplyAdd } from './lanes';

const ADAGRAD = 0;
const RMSPROP = 1;
const ADAM = 2;
const SGD_LINEAR_DECAY = 4;
const SGD_SQRT_DECAY = 5;

/** Decaying state is flushed to 0 here, before it becomes denormal and slow. */
const NEGLIGIBLE: f32 = 1e-30;

let settings: usize;
let rule: i32;
let rate: f32;
let epsilon: f32;
let firstDecay: f32;
let secondDecay: f32;

export function useOptimiser(pointer: usize): void {
  settings = pointer;
  rule = <i32>load<f64>(pointer);
  epsilon = <f32>load<f64>(pointer, 16);
  firstDecay = <f32>load<f64>(pointer, 24);
  secondDecay = <f32>load<f64>(pointer, 32);
}

/** Call once before the updates of each step. It sets that step's learning rate. */
export function beginStep(): void {
  const taken = load<f64>(settings, 40);
  let factor: f64 = 1;
  if (rule == SGD_LINEAR_DECAY) factor = 1 / (1 + load<f64>(settings, 24) * taken);
  if (rule == SGD_SQRT_DECAY) factor = 1 / sqrt(1 + load<f64>(settings, 24) * taken);
  if (rule == ADAM) {
    const first = decayedPower(settings + 48, load<f64>(settings, 24), taken);
    const second = decayedPower(settings + 56, load<f64>(settings, 32), taken);
    factor = sqrt(1 - second) / (1 - first);
  }
  rate = <f32>(load<f64>(settings, 8) * factor);
  store<f64>(settings, taken + 1, 40);
}

function decayedPower(address: usize, decay: f64, taken: f64): f64 {
  const power = (taken == 0 ? 1 : load<f64>(address)) * decay;
  store<f64>(address, power < 1e-30 ? 0 : power);
  return power;
}

/** Moves the lane of weights at `address` against the gradient of the loss. */
@inline
export function descend(address: usize, gap: usize, gradient: v128): void {
  let direction = gradient;
  if (rule <= ADAM) {
    const square = f32x4.mul(gradient, gradient);
    let squares: v128;
    if (rule == ADAGRAD) {
      squares = f32x4.add(v128.load(address + gap), square);
      v128.store(address + gap, squares);
    } else if (rule == RMSPROP) {
      squares = blend(address + gap, firstDecay, square);
    } else {
      direction = blend(address + gap, firstDecay, gradient);
      squares = blend(address + 2 * gap, secondDecay, square);
    }
    direction = f32x4.div(direction, f32x4.add(f32x4.sqrt(squares), f32x4.splat(epsilon)));
  }
  v128.store(address, multiplyAdd(direction, f32x4.splat(-rate), v128.load(address)));
}

@inline
export function isAdaGrad(): bool {
  return rule == ADAGRAD;
}

@inline
export function rateLane(): v128 {
  return f32x4.splat(rate);
}

@inline
export function epsilonLane(): v128 {
  return f32x4.splat(epsilon);
}

/** Does as `descend` does for AdaGrad. */
@inline
export function adaGrad(address: usize, gap: usize, gradient: v128, rate: v128, epsilon: v128): void {
  const squares = multiplyAdd(gradient, gradient, v128.load(address + gap));
  v128.store(address + gap, squares);
  const direction = f32x4.div(gradient, f32x4.add(f32x4.sqrt(squares), epsilon));
  v128.store(address, f32x4.sub(v128.load(address), f32x4.mul(direction, rate)));
}

/** The factor by which the present step multiplies a gradient for the lane of weights at `address`. */
@inline
export function stepSize(address: usize, gap: usize): v128 {
  if (rule > ADAM) return f32x4.splat(rate);
  const squares = v128.load(address + (rule == ADAM ? 2 * gap : gap));
  return f32x4.div(f32x4.splat(rate), f32x4.add(f32x4.sqrt(squares), f32x4.splat(epsilon)));
}

/** average = decay × average + (1 - decay) × latest */
@inline
function blend(average: usize, decay: f32, latest: v128): v128 {
  const kept = f32x4.mul(v128.load(average), f32x4.splat(decay));
  const blended = flushed(multiplyAdd(latest, f32x4.splat(1 - decay), kept), NEGLIGIBLE);
  v128.store(average, blended);
  return blended;
}

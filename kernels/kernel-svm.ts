// The loops over all rows that a kernel machine's solver spends its time in.
//
// Every array has one value per row, and is padded to a multiple of four rows. `count` is that padded number.
// Kernel columns are float32, and all else is float64.
import { exponential } from './shared/lanes';

/** sums += factor × values */
export function addMultiple(sums: usize, values: usize, factor: f64, count: usize): void {
  const lane = f64x2.splat(factor);
  for (let at: usize = 0; at < 8 * count; at += 32) {
    v128.store(sums + at, f64x2.add(v128.load(sums + at), f64x2.mul(lane, v128.load(values + at))));
    v128.store(sums + at, f64x2.add(v128.load(sums + at, 16), f64x2.mul(lane, v128.load(values + at, 16))), 16);
  }
}

/** column = exp(-gamma × (own + squares - 2 dots)), or 0 where that is below e^-80. */
export function radialBasis(column: usize, dots: usize, squares: usize, own: f64, gamma: f64, count: usize): void {
  for (let at: usize = 0; at < 8 * count; at += 32) {
    const low = exponents(dots + at, squares + at, own, gamma);
    const high = exponents(dots + at + 16, squares + at + 16, own, gamma);
    const lane = f32x4.shuffle(low, high, 0, 1, 4, 5);
    v128.store(column + at / 2, v128.and(exponential(lane), f32x4.gt(lane, f32x4.splat(-80))));
  }
}

/** Two exponents, in the low half of a lane. The difference cancels, so it is taken in float64. */
@inline
function exponents(dots: usize, squares: usize, own: f64, gamma: f64): v128 {
  const dot = v128.load(dots);
  const distance = f64x2.sub(f64x2.add(f64x2.splat(own), v128.load(squares)), f64x2.add(dot, dot));
  return f32x4.demote_f64x2_zero(f64x2.mul(f64x2.splat(-gamma), f64x2.pmax(distance, f64x2.splat(0))));
}

// Arithmetic on lanes. A lane here is one v128: four float32 values, for four classes side by side.

export const LANE_BYTES: usize = 16;

/** The largest of a lane's four values. */
@inline
export function largestOf(lane: v128): f32 {
  const pairs = f32x4.pmax(lane, f32x4.shuffle(lane, lane, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

/** The sum of a lane's four values. */
@inline
export function sumOf(lane: v128): f32 {
  const pairs = f32x4.add(lane, f32x4.shuffle(lane, lane, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** a * b + c, rounded twice: a fused form would differ between processors. */
@inline
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Sets values whose size is below `threshold` to 0. */
@inline
export function flushed(lane: v128, threshold: f32): v128 {
  return v128.andnot(lane, f32x4.lt(f32x4.abs(lane), f32x4.splat(threshold)));
}

/**
 * e^x, to a relative error of about 2e-7. x is clamped to [-80, 80], which keeps denormals and infinity out.
 * It is 2^k e^r, with r = x - k ln 2 at most ln(2) / 2 in size, and e^r by Taylor's series to r^6.
 */
@inline
export function exponential(lane: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(lane, f32x4.splat(-80)), f32x4.splat(80));
  const k = f32x4.nearest(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)));
  // ln 2 in two parts, of which the first multiplies exactly.
  const r = multiplyAdd(k, f32x4.splat(-3.1946184e-5), multiplyAdd(k, f32x4.splat(-0.693115234375), x));
  let series = multiplyAdd(r, f32x4.splat(1.0 / 720), f32x4.splat(1.0 / 120));
  series = multiplyAdd(series, r, f32x4.splat(1.0 / 24));
  series = multiplyAdd(series, r, f32x4.splat(1.0 / 6));
  series = multiplyAdd(series, r, f32x4.splat(0.5));
  series = multiplyAdd(series, r, f32x4.splat(1));
  series = multiplyAdd(series, r, f32x4.splat(1));
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(k), 23));
}

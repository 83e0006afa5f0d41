import type { GraphWriter } from './graph-writer.js';

/** Thresholds of the test `x > threshold`, in the type of a graph's real numbers. */
export function thresholdsFor(
  graph: GraphWriter,
  thresholds: ArrayLike<number>,
): Float32Array | Float64Array {
  return graph.real === 'float64' ? Float64Array.from(thresholds) : Float32Array.from(thresholds, narrow);
}

/**
 * Only inputs that round to the same float32 as the threshold can change sides. Data is mostly written in
 * short decimals, so they all take the side of the shortest: 0.4 stays above (0.1 + 0.7) / 2.
 */
function narrow(threshold: number): number {
  const rounded = Math.fround(threshold);
  if (rounded === 0 || !Number.isFinite(rounded)) return rounded;
  let digits = 1;
  while (Math.fround(Number(rounded.toPrecision(digits))) !== rounded) digits++;
  if (Number(rounded.toPrecision(digits)) <= threshold) return rounded;
  const below = Float32Array.of(rounded);
  new Int32Array(below.buffer)[0] -= Math.sign(rounded);
  return below[0];
}

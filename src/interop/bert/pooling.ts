/** The ways to make one vector of the vectors of a text's tokens. */
export const POOLINGS = ['mean', 'cls', 'cls-and-mean'] as const;

/**
 * `mean` averages all tokens, the special ones included, as Sentence-BERT does. `cls` takes the first.
 * `cls-and-mean` puts those two vectors end to end.
 */
export type Pooling = (typeof POOLINGS)[number];

/** Pools token vectors of `dimension` numbers, given row after row. */
export function pool(states: Float32Array, dimension: number, pooling: Pooling): Float32Array {
  const first = states.slice(0, dimension);
  if (pooling === 'cls') return first;
  const sums = new Float64Array(dimension);
  for (let start = 0; start < states.length; start += dimension) {
    for (let axis = 0; axis < dimension; axis++) sums[axis] += states[start + axis];
  }
  const mean = Float32Array.from(sums, (sum) => sum / (states.length / dimension));
  return pooling === 'mean' ? mean : Float32Array.of(...first, ...mean);
}

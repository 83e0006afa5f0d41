// Operations on the entries of two vectors. Sums run in order of index, so a result has the same bits
// whichever kinds of vector hold the operands.
import { allocateIndices, Entries, type Indices, trimmed } from './entries.js';

/** The dot product with a dense array that covers every index. */
export function dotWithDense({ indices, values }: Entries, dense: Float64Array): number {
  let sum = 0;
  if (indices) for (let next = 0; next < values.length; next++) sum += values[next] * dense[indices[next]];
  else for (let next = 0; next < values.length; next++) sum += values[next] * dense[next];
  return sum;
}

/** a + sign × b, at every index that is active in either. It is dense if either is. */
export function signedSum(a: Entries, b: Entries, sign: 1 | -1): Entries {
  if (a.indices && b.indices) {
    const count = a.count + b.count;
    const indices = allocateIndices(count, Math.max(a.end, b.end));
    const values = new Float64Array(count);
    return trimmed(indices, values, mergeSum(a, b, sign, indices, values));
  }
  const sums = a.toArray(a.indices ? b.count : a.count);
  for (let next = 0; next < b.count; next++) sums[b.index(next)] += sign * b.values[next];
  return new Entries(undefined, sums);
}

/** Writes the sum of two sparse operands, and returns how many entries it has. */
function mergeSum(
  left: Entries,
  right: Entries,
  sign: number,
  indices: Indices,
  values: Float64Array,
): number {
  const aIndices = left.indices as Indices;
  const bIndices = right.indices as Indices;
  const aValues = left.values;
  const bValues = right.values;
  let a = 0;
  let b = 0;
  let count = 0;
  for (; a < aIndices.length && b < bIndices.length; count++) {
    const aIndex = aIndices[a];
    const bIndex = bIndices[b];
    indices[count] = Math.min(aIndex, bIndex);
    if (aIndex < bIndex) values[count] = aValues[a++];
    else if (bIndex < aIndex) values[count] = sign * bValues[b++];
    else values[count] = aValues[a++] + sign * bValues[b++];
  }
  for (; a < aIndices.length; a++) {
    indices[count] = aIndices[a];
    values[count++] = aValues[a];
  }
  for (; b < bIndices.length; b++) {
    indices[count] = bIndices[b];
    values[count++] = sign * bValues[b];
  }
  return count;
}

/** Combines the values at the indices that are active in both, going through the operand that has fewer. */
export function intersect(a: Entries, b: Entries, combine: (a: number, b: number) => number): Entries {
  const [few, many] = a.count <= b.count ? [a, b] : [b, a];
  const shared = many.indices ? few.filter((_, index) => many.find(index) >= 0) : few;
  return shared.map((value, index) =>
    few === a ? combine(value, b.valueAt(index)) : combine(a.valueAt(index), value),
  );
}

/** Whether two vectors agree at every index. NaN agrees with NaN, and an absent entry with zero. */
export function sameValues(a: Entries, b: Entries): boolean {
  const [left, right] = [a.nonZero(), b.nonZero()];
  return (
    left.count === right.count &&
    left.values.every(
      (value, next) => Object.is(value, right.values[next]) && left.index(next) === right.index(next),
    )
  );
}

// JavaScript engines may round Math.log, Math.exp and `**` differently, and do. Whatever ends up in a
// model uses these versions, built from exactly specified operations, so that a model has the same
// fingerprint on every engine. They are within two units in the last place of the true value.

const bits = new DataView(new ArrayBuffer(8));

/** ln 2 in two parts. The first has 32 significant bits, so its product with an exponent is exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;

const SMALLEST_NORMAL = 2.2250738585072014e-308;

/** The natural logarithm. */
export function log(x: number): number {
  if (!(x > 0 && x < Number.POSITIVE_INFINITY)) return Math.log(x);
  if (x < SMALLEST_NORMAL) return log(x * powerOfTwo(64)) - 64 * Math.LN2;
  bits.setFloat64(0, x);
  const high = bits.getUint32(0);
  let exponent = (high >>> 20) - 1023;
  bits.setUint32(0, (high & 0xfffff) | 0x3ff00000);
  let mantissa = bits.getFloat64(0);
  if (mantissa > Math.SQRT2) {
    mantissa /= 2;
    exponent++;
  }
  // With f = m - 1 and s = f / (2 + f):  ln m = 2s + 2s³/3 + 2s⁵/5 + …,  and 2s = f - sf.
  const f = mantissa - 1;
  const s = f / (2 + f);
  const squared = s * s;
  let tail = 0;
  for (let odd = 23; odd >= 3; odd -= 2) tail = (tail + 2 / odd) * squared;
  return exponent * LN2_HIGH + (f - (s * (f - tail) - exponent * LN2_LOW));
}

const INVERSE_FACTORIALS = Float64Array.from({ length: 14 }, (_, n) => {
  let factorial = 1;
  for (let factor = 2; factor <= n; factor++) factorial *= factor;
  return 1 / factorial;
});

/** e to the power of x. */
export function exp(x: number): number {
  if (x > 710) return Number.POSITIVE_INFINITY;
  if (x < -746) return 0;
  // e^x = 2^k e^r with |r| ≤ ln(2) / 2, where 14 terms of Taylor's series reach full precision.
  const k = Math.round(x * Math.LOG2E);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  let sum = 0;
  for (let n = 13; n >= 0; n--) sum = sum * r + INVERSE_FACTORIALS[n];
  const half = k >> 1;
  return sum * powerOfTwo(half) * powerOfTwo(k - half);
}

/** The logistic function, 1 / (1 + e^-x). */
export function sigmoid(x: number): number {
  return 1 / (1 + exp(-x));
}

/** Turns scores into probabilities that sum to 1, in place. */
export function softmax(scores: Float64Array): void {
  let largest = Number.NEGATIVE_INFINITY;
  for (let index = 0; index < scores.length; index++) if (scores[index] > largest) largest = scores[index];
  let total = 0;
  for (let index = 0; index < scores.length; index++) {
    // The comparison keeps infinite scores from becoming NaN.
    scores[index] = scores[index] === largest ? 1 : exp(scores[index] - largest);
    total += scores[index];
  }
  for (let index = 0; index < scores.length; index++) scores[index] /= total;
}

/** The position of the largest value; of equal values, the first. */
export function argmax(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

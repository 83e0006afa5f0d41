import { range } from '../../math/random.js';
import type { LinearPredictor } from './linear-predictor.js';
import type { PackedWeights } from './packed-predictor.js';

const LARGEST_CODE = 127;

/** About what a feature takes in a file besides its weights, counted in weights. */
const FEATURE_COST = 20;

/** The weights of a linear predictor on their way to a smaller file. */
export class WeightPacker {
  readonly #width: number;
  readonly #biases: Float64Array;
  /** Each output's weights are kept as multiples of its unit, so that targets of any size are treated alike. */
  readonly #units: Float64Array;
  readonly #weights: Float32Array;

  constructor({ task, weights, biases }: LinearPredictor) {
    const width = biases.length;
    const units = new Float64Array(width).fill(task === 'regress' ? Number.MIN_VALUE : 1);
    for (let index = 0; task === 'regress' && index < weights.length; index++)
      units[index % width] = Math.max(units[index % width], Math.abs(weights[index]));
    this.#width = width;
    this.#biases = biases;
    this.#units = units;
    this.#weights = new Float32Array(weights.length).map((_, index) => weights[index] / units[index % width]);
    if (task === 'classify') this.#subtractMedians();
  }

  /** Sets to 0 the weights that are smallest for the bytes that they take, up to `share` of the sum of all squares. */
  prune(share: number): void {
    const total = this.#weights.reduce((sum, weight) => sum + weight * weight, 0);
    // Bisect for the highest price of a byte at which little enough is lost.
    let [low, high] = [total * 1e-15, total];
    for (let step = 0; step < 16; step++) {
      const price = Math.sqrt(low) * Math.sqrt(high);
      if (sift(this.#weights, this.#width, price, 'measure') > share * total) high = price;
      else low = price;
    }
    sift(this.#weights, this.#width, low, 'erase');
  }

  /** The features that have any weight. */
  usedFeatures(): Int32Array {
    return range(this.#weights.length / this.#width).filter((feature) => this.#largest(feature) > 0);
  }

  /** The weights of some features. With 8 bits, each is within 1% of its feature's largest. */
  pack(features: Int32Array, bits: 8 | 32): PackedWeights {
    const width = this.#width;
    const exponents =
      bits === 8 ? Int8Array.from(features, (id) => exponentFor(this.#largest(id))) : undefined;
    const present = new Uint8Array(Math.ceil((features.length * width) / 8));
    const values: number[] = [];
    for (let index = 0; index < features.length * width; index++) {
      const position = Math.floor(index / width);
      const weight = this.#weights[features[position] * width + (index % width)];
      const value = exponents ? Math.round(weight / 2 ** exponents[position]) : weight;
      if (value === 0) continue;
      present[index >>> 3] |= 1 << (index & 7);
      values.push(value);
    }
    const common = { present, units: this.#units, biases: this.#biases };
    return exponents
      ? { ...common, exponents, values: Int8Array.from(values) }
      : { ...common, values: Float32Array.from(values) };
  }

  /** A softmax ignores what is added to all scores, and taking away each feature's median leaves the most near 0. */
  #subtractMedians(): void {
    const sorted = new Float32Array(this.#width);
    for (let start = 0; start < this.#weights.length; start += this.#width) {
      const own = this.#weights.subarray(start, start + this.#width);
      sorted.set(own);
      const median = sorted.sort()[(this.#width - 1) >> 1];
      for (let output = 0; output < own.length; output++) own[output] -= median;
    }
  }

  #largest(feature: number): number {
    const own = this.#weights.subarray(feature * this.#width, (feature + 1) * this.#width);
    return own.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  }
}

/** The sum of squares that is lost if each weight's square must be worth `price`, and each feature must pay its way. */
function sift(weights: Float32Array, width: number, price: number, action: 'measure' | 'erase'): number {
  let lost = 0;
  for (let start = 0; start < weights.length; start += width) {
    let profit = 0;
    for (let index = start; index < start + width; index++)
      profit += Math.max(weights[index] * weights[index] - price, 0);
    for (let index = start; index < start + width; index++) {
      const square = weights[index] * weights[index];
      if (profit > FEATURE_COST * price && square > price) continue;
      lost += square;
      if (action === 'erase') weights[index] = 0;
    }
  }
  return lost;
}

/** The least power of two by which a size comes within the codes. */
function exponentFor(size: number): number {
  let exponent = 0;
  while (exponent > -128 && size <= LARGEST_CODE * 2 ** (exponent - 1)) exponent--;
  while (size > LARGEST_CODE * 2 ** exponent) exponent++;
  return exponent;
}

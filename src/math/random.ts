import { log } from './elementary.js';

/**
 * Seeded random numbers (xoshiro128**, Blackman and Vigna 2021). The same seed gives the same
 * sequence on every platform.
 */
export class Random {
  readonly #state = new Uint32Array(4);

  /**
   * @param seed Any safe integer.
   * @param stream Selects one of many independent sequences for a seed, such as one per tree.
   */
  constructor(seed: number, stream = 0) {
    let counter = scramble(seed ^ scramble(Math.floor(seed / 2 ** 32) ^ scramble(stream + 1)));
    for (let word = 0; word < 4; word++) {
      counter = (counter + 0x9e3779b9) | 0;
      this.#state[word] = scramble(counter);
    }
  }

  /** A whole number in [0, 2^32). */
  uint32(): number {
    const state = this.#state;
    const result = Math.imul(rotate(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate(state[3], 11);
    return result >>> 0;
  }

  /** A number in [0, 1) with 53 random bits. */
  uniform(): number {
    return ((this.uint32() >>> 5) * 2 ** 26 + (this.uint32() >>> 6)) / 2 ** 53;
  }

  /** A whole number in [0, bound). */
  integer(bound: number): number {
    return Math.floor(this.uniform() * bound);
  }

  /** A draw from the standard normal distribution, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const squaredRadius = x * x + y * y;
      if (squaredRadius > 0 && squaredRadius < 1)
        return x * Math.sqrt((-2 * log(squaredRadius)) / squaredRadius);
    }
  }

  /** Shuffles in place, every order being equally likely. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const chosen = this.integer(last + 1);
      const item = items[chosen];
      items[chosen] = items[last];
      items[last] = item;
    }
    return items;
  }

  /** The numbers 0 to `length - 1` in random order. */
  permutation(length: number): Int32Array {
    return this.shuffle(range(length));
  }
}

/** The numbers 0 to `length - 1` in order. */
export function range(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

function rotate(bits: number, by: number): number {
  return (bits << by) | (bits >>> (32 - by));
}

/** A bijection on 32 bits in which every input bit affects every output bit (MurmurHash3's last step). */
export function scramble(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

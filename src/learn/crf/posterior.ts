import { exp, log, softmax } from '../../math/elementary.js';
import type { Chain } from './chain.js';

/** Below this, a sum of products of exponentials may have lost terms to underflow. */
const SMALLEST_SAFE_SUM = 1e-200;

/** Transition scores as factors of at most 1: `factors[k] = e^(transitions[k] - largest)`. */
export interface TransitionFactors {
  readonly factors: Float64Array;
  readonly largest: number;
}

/** Exponentiates transitions, which all sequences can then share. */
export function transitionFactors(transitions: Float64Array): TransitionFactors {
  const largest = largestOf(transitions);
  return { factors: transitions.map((score) => exp(score - largest)), largest };
}

/**
 * The distribution over the labellings of a chain, by forward-backward.
 *
 * The backward pass finds `ahead[t][i] = local[t][i] + ln Σ_j e^(transitions[i][j] + ahead[t + 1][j])`.
 * The distribution is then a Markov chain with `P(j at t + 1 | i at t) ∝ e^(transitions[i][j] + ahead[t + 1][j])`,
 * so the forward pass works on probabilities. Sums use products of ready-made exponentials, and only one that
 * underflows is done again in logarithms, so scores of any size are exact.
 */
export class Posterior {
  /** ln Z, where Z is the sum of e^score over all paths. */
  readonly logPartition: number;
  /** The probability of each label at each token, laid out like the chain's `local`. */
  readonly marginals: Float64Array;
  readonly #chain: Chain;
  readonly #factors: Float64Array;
  /** Each token's row is shifted to a maximum of 0. */
  readonly #ahead: Float64Array;
  readonly #aheadFactors: Float64Array;
  /** `Σ_j factors[i][j] × aheadFactors[t + 1][j]` */
  readonly #sums: Float64Array;
  readonly #row: Float64Array;

  constructor(chain: Chain, { factors, largest } = transitionFactors(chain.transitions)) {
    const { local, labelCount } = chain;
    this.#chain = chain;
    this.#factors = factors;
    this.#ahead = local.slice();
    this.#aheadFactors = new Float64Array(local.length);
    this.#sums = new Float64Array(local.length);
    this.#row = new Float64Array(labelCount);
    this.marginals = new Float64Array(local.length);
    this.logPartition = local.length === 0 ? 0 : this.#backward(largest) + this.#forward();
  }

  /** The distribution of the label after `label` at `token`. The next call overwrites it. */
  next(token: number, label: number): Float64Array {
    const { labelCount } = this.#chain;
    const row = this.#row;
    const sum = this.#sums[token * labelCount + label];
    const after = (token + 1) * labelCount;
    if (sum < SMALLEST_SAFE_SUM) {
      softmax(this.#nextScores(after, label));
      return row;
    }
    const [factors, aheadFactors, scale] = [this.#factors, this.#aheadFactors, 1 / sum];
    for (let to = 0, from = label * labelCount; to < labelCount; to++) {
      row[to] = factors[from + to] * aheadFactors[after + to] * scale;
    }
    return row;
  }

  /** The probability that the tokens from `start` on have the given labels. */
  probabilityOf(start: number, labels: ArrayLike<number>): number {
    let probability = labels.length === 0 ? 1 : this.marginals[start * this.#chain.labelCount + labels[0]];
    for (let step = 1; step < labels.length && probability > 0; step++) {
      probability *= this.next(start + step - 1, labels[step - 1])[labels[step]];
    }
    return probability;
  }

  /** Returns the sum of the shifts. */
  #backward(largestTransition: number): number {
    const { labelCount } = this.#chain;
    const [ahead, aheadFactors] = [this.#ahead, this.#aheadFactors];
    let shifts = 0;
    for (let row = ahead.length - labelCount; row >= 0; row -= labelCount) {
      if (row + labelCount < ahead.length) this.#addFuture(row, largestTransition);
      const shift = largestOf(ahead, row, row + labelCount);
      for (let cell = row; cell < row + labelCount; cell++) {
        ahead[cell] -= shift;
        aheadFactors[cell] = exp(ahead[cell]);
      }
      shifts += shift;
    }
    return shifts;
  }

  #addFuture(row: number, largestTransition: number): void {
    const { labelCount } = this.#chain;
    const [factors, aheadFactors, after] = [this.#factors, this.#aheadFactors, row + labelCount];
    for (let from = 0, transition = 0; from < labelCount; from++) {
      let sum = 0;
      for (let to = 0; to < labelCount; to++) sum += factors[transition++] * aheadFactors[after + to];
      this.#sums[row + from] = sum;
      this.#ahead[row + from] +=
        sum < SMALLEST_SAFE_SUM ? logSumExp(this.#nextScores(after, from)) : largestTransition + log(sum);
    }
  }

  /** Returns the logarithm of the first token's total, which completes ln Z. */
  #forward(): number {
    const { labelCount } = this.#chain;
    const { marginals } = this;
    let total = 0;
    for (let label = 0; label < labelCount; label++) total += this.#aheadFactors[label];
    for (let label = 0; label < labelCount; label++) marginals[label] = this.#aheadFactors[label] / total;
    for (let token = 0, after = labelCount; after < marginals.length; token++, after += labelCount) {
      for (let from = 0; from < labelCount; from++) {
        const mass = marginals[after - labelCount + from];
        if (mass === 0) continue;
        const next = this.next(token, from);
        for (let to = 0; to < labelCount; to++) marginals[after + to] += mass * next[to];
      }
    }
    return log(total);
  }

  #nextScores(after: number, from: number): Float64Array {
    const { labelCount, transitions } = this.#chain;
    for (let to = 0; to < labelCount; to++) {
      this.#row[to] = transitions[from * labelCount + to] + this.#ahead[after + to];
    }
    return this.#row;
  }
}

/** The largest finite score, or 0 if all are forbidden, so that it can always be subtracted. */
function largestOf(scores: Float64Array, start = 0, end = scores.length): number {
  let largest = Number.NEGATIVE_INFINITY;
  for (let cell = start; cell < end; cell++) if (scores[cell] > largest) largest = scores[cell];
  return largest === Number.NEGATIVE_INFINITY ? 0 : largest;
}

function logSumExp(scores: Float64Array): number {
  const largest = largestOf(scores);
  return largest + log(scores.reduce((sum, score) => sum + exp(score - largest), 0));
}

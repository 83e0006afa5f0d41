import { exp, log, softmax } from '../../math/elementary.js';
import type { Chain } from './chain.js';
import { largestOf, type Transitions } from './transitions.js';

/** Below this, a sum of products of exponentials may have lost terms to underflow. */
const SMALLEST_SAFE_SUM = 1e-200;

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
  readonly #transitions: Transitions;
  /** Each token's row is shifted to a maximum of 0. */
  readonly #ahead: Float64Array;
  readonly #aheadFactors: Float64Array;
  /** `Σ_j factors[i][j] × aheadFactors[t + 1][j]` */
  readonly #sums: Float64Array;
  readonly #row: Float64Array;

  constructor({ local, transitions }: Chain) {
    // One allocation: for a short sentence, five would take longer than the arithmetic.
    const memory = new Float64Array(4 * local.length + transitions.labelCount);
    const part = (position: number): Float64Array =>
      memory.subarray(position * local.length, (position + 1) * local.length);
    memory.set(local);
    this.#transitions = transitions;
    this.#ahead = part(0);
    this.#aheadFactors = part(1);
    this.#sums = part(2);
    this.marginals = part(3);
    this.#row = memory.subarray(4 * local.length);
    this.logPartition = local.length === 0 ? 0 : this.#backward() + this.#forward();
  }

  /** The probability that label `to` comes next, given the label `from` at `token`. */
  step(token: number, from: number, to: number): number {
    const { labelCount, factors } = this.#transitions;
    const sum = this.#sums[token * labelCount + from];
    const after = (token + 1) * labelCount;
    if (sum < SMALLEST_SAFE_SUM) return this.#exactSteps(after, from)[to];
    return (factors[from * labelCount + to] * this.#aheadFactors[after + to]) / sum;
  }

  /** The probability that the tokens from `start` on have the given labels. */
  probabilityOf(start: number, labels: ArrayLike<number>): number {
    let probability =
      labels.length === 0 ? 1 : this.marginals[start * this.#transitions.labelCount + labels[0]];
    for (let next = 1; next < labels.length; next++) {
      probability *= this.step(start + next - 1, labels[next - 1], labels[next]);
    }
    return probability;
  }

  /** Returns the sum of the shifts. */
  #backward(): number {
    const { labelCount } = this.#transitions;
    const ahead = this.#ahead;
    let shifts = 0;
    for (let row = ahead.length - labelCount; row >= 0; row -= labelCount) {
      if (row + labelCount < ahead.length) this.#addFuture(row);
      const shift = largestOf(ahead, row, row + labelCount);
      for (let cell = row; cell < row + labelCount; cell++) {
        ahead[cell] -= shift;
        this.#aheadFactors[cell] = exp(ahead[cell]);
      }
      shifts += shift;
    }
    return shifts;
  }

  #addFuture(row: number): void {
    const { labelCount, factors, largest } = this.#transitions;
    const after = row + labelCount;
    for (let from = 0; from < labelCount; from++) {
      const sum = dot(factors, from * labelCount, 1, this.#aheadFactors, after, labelCount);
      this.#sums[row + from] = sum;
      this.#ahead[row + from] +=
        sum < SMALLEST_SAFE_SUM ? logSumExp(this.#nextScores(after, from)) : largest + log(sum);
    }
  }

  /** Returns the logarithm of the first token's total, which completes ln Z. */
  #forward(): number {
    const { labelCount } = this.#transitions;
    let total = 0;
    for (let label = 0; label < labelCount; label++) total += this.#aheadFactors[label];
    for (let label = 0; label < labelCount; label++)
      this.marginals[label] = this.#aheadFactors[label] / total;
    for (let after = labelCount; after < this.marginals.length; after += labelCount) this.#carry(after);
    return log(total);
  }

  /** marginals[t + 1][j] = Σ_i marginals[t][i] × P(j at t + 1 | i at t) */
  #carry(after: number): void {
    const { labelCount, factors } = this.#transitions;
    const { marginals } = this;
    const shares = this.#row;
    const row = after - labelCount;
    for (let from = 0; from < labelCount; from++) {
      const sum = this.#sums[row + from];
      shares[from] = sum < SMALLEST_SAFE_SUM ? 0 : marginals[row + from] / sum;
    }
    for (let to = 0; to < labelCount; to++) {
      marginals[after + to] =
        this.#aheadFactors[after + to] * dot(factors, to, labelCount, shares, 0, labelCount);
    }
    for (let from = 0; from < labelCount; from++) {
      if (this.#sums[row + from] >= SMALLEST_SAFE_SUM || marginals[row + from] === 0) continue;
      const steps = this.#exactSteps(after, from);
      for (let to = 0; to < labelCount; to++) marginals[after + to] += marginals[row + from] * steps[to];
    }
  }

  #exactSteps(after: number, from: number): Float64Array {
    softmax(this.#nextScores(after, from));
    return this.#row;
  }

  #nextScores(after: number, from: number): Float64Array {
    const { labelCount, scores } = this.#transitions;
    for (let to = 0; to < labelCount; to++)
      this.#row[to] = scores[from * labelCount + to] + this.#ahead[after + to];
    return this.#row;
  }
}

/** The dot product of `length` elements of a vector with a matrix's row (a `step` of 1) or column. */
function dot(
  matrix: Float64Array,
  cell: number,
  step: number,
  vector: Float64Array,
  start: number,
  length: number,
): number {
  let sum = 0;
  for (let next = start; next < start + length; next++, cell += step) sum += matrix[cell] * vector[next];
  return sum;
}

function logSumExp(scores: Float64Array): number {
  const largest = largestOf(scores);
  return largest + log(scores.reduce((sum, score) => sum + exp(score - largest), 0));
}

import { exp } from '../../math/elementary.js';
import { range } from '../../math/random.js';

/** The scores of one label after another, with the forms of them that all sequences can share. */
export class Transitions {
  readonly labelCount: number;
  /** The score of label j straight after label i is at `i * labelCount + j`. -Infinity forbids it. */
  readonly scores: Float64Array;
  readonly largest: number;
  /** `e^(score - largest)`, laid out like `scores`. */
  readonly factors: Float64Array;
  /** From `j * labelCount` on: the labels that can come before label j, from the highest score down. */
  readonly predecessors: Int32Array;

  constructor(labelCount: number, scores: Float64Array) {
    this.labelCount = labelCount;
    this.scores = scores;
    this.largest = largestOf(scores);
    this.factors = scores.map((score) => exp(score - this.largest));
    this.predecessors = new Int32Array(scores.length);
    for (let to = 0; to < labelCount; to++) {
      const byScore = (a: number, b: number): number =>
        scores[b * labelCount + to] - scores[a * labelCount + to] || a - b;
      this.predecessors.set(range(labelCount).sort(byScore), to * labelCount);
    }
  }
}

/** The largest of some scores, or 0 if all are forbidden, so that it can always be subtracted. */
export function largestOf(scores: Float64Array, start = 0, end = scores.length): number {
  let largest = Number.NEGATIVE_INFINITY;
  for (let cell = start; cell < end; cell++) if (scores[cell] > largest) largest = scores[cell];
  return largest === Number.NEGATIVE_INFINITY ? 0 : largest;
}

import { withRoom } from '../compute/typed-arrays.js';

/** What calling everything from some score upwards positive would give. */
export interface CurvePoint {
  readonly threshold: number;
  /** Also the true positive rate. */
  readonly recall: number;
  readonly precision: number;
  readonly falsePositiveRate: number;
}

/** Scores of one kind, gathered one at a time. */
class Scores {
  #values = new Float64Array(64);
  count = 0;

  add(score: number): void {
    this.#values = withRoom(this.#values, this.count + 1);
    this.#values[this.count++] = score;
  }

  ascending(): Float64Array {
    return this.#values.subarray(0, this.count).sort();
  }
}

/** How well scores put positive examples above negative ones. It keeps 8 bytes for each example. */
export class Ranking {
  readonly #positives = new Scores();
  readonly #negatives = new Scores();

  add(score: number, positive: boolean): void {
    (positive ? this.#positives : this.#negatives).add(score);
  }

  /** The area under the ROC curve, with ties counted as half. Undefined unless both kinds occur. */
  auc(): number | undefined {
    const pairs = this.#positives.count * this.#negatives.count;
    let [area, lastFound, lastFalse] = [0, 0, 0];
    this.#sweep((_threshold, found, falselyFound) => {
      area += ((falselyFound - lastFalse) * (found + lastFound)) / 2;
      [lastFound, lastFalse] = [found, falselyFound];
    });
    return pairs === 0 ? undefined : area / pairs;
  }

  /** Points of the ROC and precision-recall curves, by falling threshold: about `most`, evenly spread along the first. */
  curve(most = 200): CurvePoint[] {
    const [positives, negatives] = [this.#positives.count, this.#negatives.count];
    const points: CurvePoint[] = [];
    if (positives === 0 || negatives === 0) return points;
    let lastDistance = Number.NEGATIVE_INFINITY;
    this.#sweep((threshold, found, falselyFound) => {
      const [recall, falsePositiveRate] = [found / positives, falselyFound / negatives];
      const distance = recall + falsePositiveRate;
      if (distance - lastDistance < 2 / most && distance < 2) return;
      lastDistance = distance;
      points.push({ threshold, recall, falsePositiveRate, precision: found / (found + falselyFound) });
    });
    return points;
  }

  /** Visits each distinct score from the highest down, with the positives and negatives at or above it. */
  #sweep(visit: (threshold: number, positives: number, negatives: number) => void): void {
    const [positives, negatives] = [this.#positives.ascending(), this.#negatives.ascending()];
    const lowest = Number.NEGATIVE_INFINITY;
    for (let [p, n] = [positives.length, negatives.length]; p > 0 || n > 0; ) {
      const threshold = Math.max(p > 0 ? positives[p - 1] : lowest, n > 0 ? negatives[n - 1] : lowest);
      while (p > 0 && !(positives[p - 1] < threshold)) p--;
      while (n > 0 && !(negatives[n - 1] < threshold)) n--;
      visit(threshold, positives.length - p, negatives.length - n);
    }
  }
}

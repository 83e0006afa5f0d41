import type { TokenSpan } from '../sequence/spans.js';
import type { Counts } from './counts.js';

/** Counts the spans of each type. A predicted span is correct if a gold one has its type, start and end. */
export class SpanTally {
  readonly #types = new Map<string, { actual: number; predicted: number; correct: number }>();

  /** Takes the spans of one sequence, each list in order. Returns whether the two lists are the same. */
  add(gold: readonly TokenSpan[], predicted: readonly TokenSpan[]): boolean {
    let [next, correct] = [0, 0];
    for (const { type } of gold) this.#counts(type).actual++;
    for (const { type, start, end } of predicted) {
      const counts = this.#counts(type);
      counts.predicted++;
      while (next < gold.length && gold[next].start < start) next++;
      if (gold[next]?.start !== start || gold[next].end !== end || gold[next].type !== type) continue;
      counts.correct++;
      correct++;
    }
    return correct === gold.length && correct === predicted.length;
  }

  /** The types that occur or are predicted, with their counts. */
  get types(): (Counts & { readonly type: string })[] {
    return Array.from(this.#types, ([type, counts]) => ({ type, ...counts }));
  }

  #counts(type: string): { actual: number; predicted: number; correct: number } {
    const counts = this.#types.get(type) ?? { actual: 0, predicted: 0, correct: 0 };
    this.#types.set(type, counts);
    return counts;
  }
}

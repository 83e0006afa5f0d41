import { ANOMALY_LABELS } from '../core/data/outputs.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { AnomalyEvaluation, type ScoredExample } from './anomaly-evaluation.js';
import { ConfusionMatrix } from './confusion-matrix.js';
import { RowEvaluator, type TestBatch } from './evaluator.js';
import { Shortlist } from './keeping.js';
import { Ranking } from './ranking.js';

/** Gathers an {@link AnomalyEvaluation}. */
export class AnomalyEvaluator extends RowEvaluator<'anomaly'> {
  readonly #confusion = ANOMALY_LABELS.map(() => new Map<number, number>());
  readonly #ranking = new Ranking();
  readonly #strangest = new Shortlist<ScoredExample>();
  #flagged = 0;

  protected addRow(
    actual: boolean | undefined,
    scores: Float64Array,
    row: number,
    batch: TestBatch<'anomaly'>,
  ): void {
    const score = scores[0];
    const predicted = Number(score > 0);
    this.#flagged += predicted;
    this.#strangest.offer(score, () => ({ ...batch.origin(row), score, actual }));
    if (actual === undefined) return;
    const counts = this.#confusion[Number(actual)];
    counts.set(predicted, (counts.get(predicted) ?? 0) + 1);
    this.#ranking.add(score, actual);
  }

  finish(provenance: EvaluationProvenance): AnomalyEvaluation {
    const anyKnown = this.#confusion.some((counts) => counts.size > 0);
    return new AnomalyEvaluation(provenance, {
      flagged: this.#flagged,
      confusion: anyKnown ? new ConfusionMatrix(ANOMALY_LABELS, this.#confusion) : undefined,
      strangest: this.#strangest.items,
      ranking: this.#ranking,
    });
  }
}

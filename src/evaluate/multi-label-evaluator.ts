import { LabelIndex } from '../core/data/labels.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { precisionRecall, ratio } from './counts.js';
import { RowEvaluator, type TestBatch } from './evaluator.js';
import { Shortlist } from './keeping.js';
import { type LabelSetMistake, MultiLabelEvaluation } from './multi-label-evaluation.js';

/** Gathers a {@link MultiLabelEvaluation}. */
export class MultiLabelEvaluator extends RowEvaluator<'multi-label'> {
  readonly #labels = new LabelIndex(this.model.outputNames);
  readonly #counts: { actual: number; predicted: number; correct: number }[] = [];
  readonly #mistakes = new Shortlist<LabelSetMistake>();
  #jaccard = 0;
  #exact = 0;

  protected addRow(
    truth: readonly string[],
    scores: Float64Array,
    row: number,
    batch: TestBatch<'multi-label'>,
  ): void {
    const { names } = this.#labels;
    const actual = [...new Set(truth.map((label) => this.#labels.position(label)))];
    const predicted: number[] = [];
    for (let label = 0; label < scores.length; label++) if (scores[label] >= 0.5) predicted.push(label);
    const correct = actual.filter((label) => scores[label] >= 0.5);

    while (this.#counts.length < names.length) this.#counts.push({ actual: 0, predicted: 0, correct: 0 });
    for (const label of actual) this.#counts[label].actual++;
    for (const label of predicted) this.#counts[label].predicted++;
    for (const label of correct) this.#counts[label].correct++;

    const either = actual.length + predicted.length - correct.length;
    this.#jaccard += ratio(correct.length, either);
    if (either === correct.length) this.#exact++;
    else {
      const spell = (labels: number[]): string[] => labels.sort((a, b) => a - b).map((label) => names[label]);
      this.#mistakes.offer(either - correct.length, () => ({
        ...batch.origin(row),
        actual: spell(actual),
        predicted: spell(predicted),
      }));
    }
  }

  finish(provenance: EvaluationProvenance): MultiLabelEvaluation {
    this.#labels.report(this.run);
    const { names } = this.#labels;
    return new MultiLabelEvaluation(provenance, {
      labels: this.#counts.map((counts, label) => ({
        label: names[label],
        ...counts,
        ...precisionRecall(counts),
      })),
      mistakes: this.#mistakes.items,
      jaccard: this.#jaccard,
      exact: this.#exact,
    });
  }
}

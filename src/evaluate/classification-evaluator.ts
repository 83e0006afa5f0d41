import { LabelIndex } from '../core/data/labels.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import { argmax, log } from '../math/elementary.js';
import { ClassificationEvaluation, type Mistake } from './classification-evaluation.js';
import { ConfusionMatrix } from './confusion-matrix.js';
import { RowEvaluator, type TestBatch } from './evaluator.js';
import { Shortlist } from './keeping.js';
import { Ranking } from './ranking.js';

const BINS = 10;

/** Curves are only drawn, so they need not see every score. */
const MOST_CURVE_SCORES = 1e6;

/** Gathers a {@link ClassificationEvaluation}. Only the exact AUC of two labels needs memory for each example. */
export class ClassificationEvaluator extends RowEvaluator<'classify'> {
  readonly #labels = new LabelIndex(this.model.outputNames);
  readonly #confusion: Map<number, number>[] = [];
  readonly #bins = Array.from({ length: BINS }, () => ({ count: 0, confidence: 0, correct: 0 }));
  readonly #rankings = this.model.outputNames.map(() => new Ranking());
  readonly #mistakes = new Shortlist<Mistake>();
  #logLoss = 0;
  #examples = 0;

  protected addRow(truth: string, scores: Float64Array, row: number, batch: TestBatch<'classify'>): void {
    const [actual, predicted] = [this.#labels.position(truth), argmax(scores)];
    const probability = scores[predicted];
    this.#confusion[actual] ??= new Map();
    this.#confusion[actual].set(predicted, (this.#confusion[actual].get(predicted) ?? 0) + 1);
    this.#logLoss -= log(Math.min(Math.max(scores[actual] ?? 0, Number.EPSILON), 1 - Number.EPSILON));

    const bin = this.#bins[Math.min(Math.max(Math.ceil(probability * BINS), 1), BINS) - 1];
    bin.count++;
    bin.confidence += probability;
    if (actual === predicted) bin.correct++;
    else {
      const { names } = this.#labels;
      this.#mistakes.offer(probability, () => ({
        ...batch.origin(row),
        actual: names[actual],
        predicted: names[predicted],
        probability,
      }));
    }

    if (++this.#examples * scores.length <= MOST_CURVE_SCORES) {
      for (let label = 0; label < scores.length; label++)
        this.#rankings[label].add(scores[label], label === actual);
    } else if (scores.length === 2) {
      this.#rankings[1].add(scores[1], actual === 1);
    }
  }

  finish(provenance: EvaluationProvenance): ClassificationEvaluation {
    this.#labels.report(this.run);
    return new ClassificationEvaluation(provenance, {
      confusion: new ConfusionMatrix(this.#labels.names, this.#confusion),
      logLoss: this.#logLoss / this.#examples,
      calibration: this.#bins
        .filter(({ count }) => count > 0)
        .map(({ count, confidence, correct }) => ({
          count,
          confidence: confidence / count,
          accuracy: correct / count,
        })),
      mistakes: this.#mistakes.items,
      auc: this.#rankings.length === 2 ? this.#rankings[1].auc() : undefined,
      rankings: this.#rankings,
    });
  }
}

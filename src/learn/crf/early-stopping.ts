import type { Run } from '../../compute/run.js';
import type { Examples } from '../../core/data/examples.js';
import { microAverage } from '../../evaluate/counts.js';
import { SpanTally } from '../../evaluate/tagging-spans.js';
import { findSpans, type TokenSpan } from '../../sequence/spans.js';
import { parseTag } from '../../sequence/tag-scheme.js';
import type { CRFPredictor } from './crf-predictor.js';

/** Keeps the predictor with the best span F1 on held-out sequences, and says when better ones have stopped coming. */
export class EarlyStopping {
  best: { readonly predictor: CRFPredictor; readonly epoch: number; readonly f1: number } | undefined;
  readonly #examples: Examples<'tag'>;
  readonly #patience: number;

  constructor(examples: Examples<'tag'>, patience: number) {
    this.#examples = examples;
    this.#patience = patience;
  }

  /** Scores an epoch's predictor, and returns whether to stop. A tie goes to the later one, but wins no more time. */
  async shouldStop(predictor: CRFPredictor, epoch: number, run: Run): Promise<boolean> {
    const f1 = await this.#spanF1(predictor, run);
    // While no span is found at all, learning has not started.
    if (!this.best || f1 > this.best.f1 || this.best.f1 === 0) this.#improvedAt = epoch;
    if (!this.best || f1 >= this.best.f1) this.best = { predictor, epoch, f1 };
    return epoch - this.#improvedAt >= this.#patience;
  }

  #improvedAt = 0;

  async #spanF1(predictor: CRFPredictor, run: Run): Promise<number> {
    const { rows, outputs, sequences = [] } = this.#examples;
    const tags = outputs.names.map((name) => parseTag(name, predictor.scheme));
    const spansOf = (labels: Int32Array): TokenSpan[] =>
      findSpans(Array.from(labels, (label) => tags[label]));
    const tally = new SpanTally();
    for (let sequence = 1; sequence < sequences.length; sequence++) {
      const [first, end] = [sequences[sequence - 1], sequences[sequence]];
      tally.add(spansOf(outputs.ids.subarray(first, end)), spansOf(predictor.tagRows(rows, first, end)));
      if (sequence % 64 === 0) await run.pause();
    }
    return microAverage(tally.types).f1;
  }
}

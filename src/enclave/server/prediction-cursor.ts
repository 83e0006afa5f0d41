import type { Note, RunOptions } from '../../compute/run.js';
import type { ReadOptions } from '../../core/data/reading.js';
import type { Source } from '../../core/data/source.js';
import type { Model } from '../../core/model/model.js';
import type { Prediction } from '../../core/tasks.js';
import { predictStream } from '../../workflow/predict-stream.js';

/** A batch ends when it holds about this many scores or tags. */
const BATCH_WEIGHT = 50_000;

/** The predictions on an upload, which the client takes a batch at a time. */
export class PredictionCursor {
  readonly #predictions: AsyncGenerator<Prediction>;
  readonly #outputs: number;
  /** That of the call which is asking now. */
  #onNote: RunOptions['onNote'];

  constructor(model: Model, source: Source, options: ReadOptions) {
    const onNote = (note: Note): void => this.#onNote?.(note);
    this.#predictions = predictStream(model, source, { ...options, onNote });
    this.#outputs = model.outputNames.length;
  }

  /** Empty once all have been taken. */
  async next({ onNote }: RunOptions): Promise<Prediction[]> {
    this.#onNote = onNote;
    const batch: Prediction[] = [];
    for (let weight = 0; weight < BATCH_WEIGHT; ) {
      const { done, value } = await this.#predictions.next();
      if (done) break;
      batch.push(value);
      weight += 1 + ('tags' in value ? value.tags.length : this.#outputs);
    }
    return batch;
  }

  close(): void {
    this.#predictions.return(undefined).catch(() => undefined);
  }
}

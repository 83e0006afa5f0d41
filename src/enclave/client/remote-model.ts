import type { RunOptions } from '../../compute/run.js';
import type { ReadOptions } from '../../core/data/reading.js';
import type { Model } from '../../core/model/model.js';
import type { ModelProvenance } from '../../core/provenance.js';
import type { Prediction, Task } from '../../core/tasks.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { ExplainOptions } from '../../explain/explain.js';
import type { Explanation } from '../../explain/explanation.js';
import type { NamedCentroid } from '../../learn/cluster/named-centroids.js';
import type { RecipeJson } from '../../workflow/recipe.js';
import type { ModelInfo } from '../protocol/calls.js';
import { inBatches } from './batches.js';
import { type Line, type Listeners, partOptions } from './line.js';
import { RemoteEvaluation } from './remote-evaluation.js';
import { discard } from './send-data.js';
import { CallData, type RemoteData, withData } from './upload.js';

/** A model in an enclave's memory. */
export class RemoteModel<Input = unknown, T extends Task = Task> {
  readonly kind = 'model';
  /** By this, a later connection of the same client finds it again. */
  readonly id: string;
  readonly task: T;
  /** The same as local training gives. */
  readonly fingerprint: string;
  readonly provenance: ModelProvenance;
  readonly outputNames: readonly string[];
  /** How many features it has. Their names stay in the enclave until it is downloaded. */
  readonly features: { readonly size: number };
  /** The size of its file. */
  readonly byteLength: number;
  readonly #line: Line;

  /** @internal */
  constructor(line: Line, info: ModelInfo) {
    this.#line = line;
    this.id = info.id;
    this.task = info.provenance.task as T;
    this.fingerprint = info.fingerprint;
    this.provenance = info.provenance;
    this.outputNames = info.outputNames;
    this.features = { size: info.features };
    this.byteLength = info.bytes;
  }

  /** The recipe that made it, with every option spelt out. Its source is the upload that it was trained on. */
  async recipe(): Promise<RecipeJson> {
    const { recipeOf } = await import('../../workflow/recipe.js');
    return { ...recipeOf(this.provenance), source: this.provenance.data.source };
  }

  /** Predicts on one raw input. */
  async predict(input: Input, options: Pick<RunOptions, 'signal'> = {}): Promise<Prediction<T>> {
    return (await this.#line.call('predict', { model: this.id, input }, options)) as Prediction<T>;
  }

  /** Predicts on many inputs, in order. */
  async predictAll(all: Iterable<Input>, options: RunOptions = {}): Promise<Prediction<T>[]> {
    if (typeof all === 'string')
      throw new StemmaError('BAD_ARGUMENT', 'predictAll takes a list of inputs, not one string.');
    const { listeners, sent } = partOptions(options);
    const given = [...all];
    const predictions: Prediction[] = [];
    for await (const inputs of inBatches(given)) {
      const batch = await this.#line
        .call('predictAll', { ...sent, model: this.id, inputs }, listeners)
        .catch((error) => {
          throw withRowsBefore(error, predictions.length);
        });
      predictions.push(...batch);
      options.onProgress?.({ stage: 'predicting', done: predictions.length, total: given.length });
    }
    return predictions as Prediction<T>[];
  }

  /** Predicts on each record of some data, in order. */
  async *predictStream(data: RemoteData<Input>, options: ReadOptions = {}): AsyncGenerator<Prediction<T>> {
    const { listeners, sent } = partOptions(options);
    const uploads = new CallData(this.#line, options);
    let cursor: string | undefined;
    try {
      cursor = await this.#line.call('startPredicting', {
        ...sent,
        model: this.id,
        data: await uploads.idOf(data),
      });
      for (let done = 0; ; ) {
        const batch = await this.#line.call('nextPredictions', { cursor }, listeners);
        if (batch.length === 0) return;
        done += batch.length;
        options.onProgress?.({ stage: 'predicting', done });
        yield* batch as Prediction<T>[];
      }
    } finally {
      if (cursor !== undefined) void discard(this.#line, cursor);
      await uploads.release();
    }
  }

  /** Measures it on data with known answers. The result holds the confusion matrix. */
  evaluate(data: RemoteData<Input>, options: ReadOptions = {}): Promise<RemoteEvaluation<T>> {
    const { listeners, sent } = partOptions(options);
    return withData(this.#line, options, async (uploads) => {
      const request = { ...sent, model: this.id, data: await uploads.idOf(data) };
      return new RemoteEvaluation<T>(await this.#line.call('evaluate', request, listeners));
    });
  }

  /** Explains one prediction, as `explain` does. */
  explain(input: Input, { threads, ...options }: ExplainOptions = {}): Promise<Explanation> {
    const { listeners, sent } = partOptions(options);
    return this.#line.call('explain', { model: this.id, input, options: sent, threads }, listeners);
  }

  /** The centroids of a k-means model, as `centroidsOf` gives them. */
  centroids(options: { readonly top?: number } = {}): Promise<NamedCentroid[]> {
    return this.#line.call('centroids', { ...options, model: this.id });
  }

  /** Fetches it as an ordinary model, to use or save here. */
  async download({ signal, onProgress }: Listeners = {}): Promise<Model<Input, T>> {
    const reader = import('../../store/read-model.js');
    const file = new Uint8Array(this.byteLength);
    for (let offset = 0; offset < file.length; ) {
      const piece = await this.#line.call('download', { model: this.id, offset }, { signal });
      file.set(piece, offset);
      offset += piece.length;
      onProgress?.({ stage: 'downloading', done: offset, total: file.length });
    }
    return (await reader).readModel<Input, T>(file);
  }

  /** Removes it from the enclave. */
  delete(): Promise<void> {
    return this.#line.call('delete', { object: this.id });
  }
}

/** The enclave counts rows from the start of a batch. */
function withRowsBefore(error: unknown, count: number): unknown {
  if (!(error instanceof StemmaError) || error.place?.row === undefined) return error;
  return new StemmaError(error.code, error.detail, {
    place: { ...error.place, row: error.place.row + count },
  });
}

import type { Job } from '../compute/job.js';
import type { Run } from '../compute/run.js';
import type { Workers } from '../compute/workers.js';
import type { CatalogEntry } from '../core/components/catalog.js';
import type { Reading } from '../core/data/reading.js';
import { TableRow } from '../core/data/row.js';
import type { Sample, Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import type { Prediction, Task } from '../core/tasks.js';
import { packError, type SentError, unpackError } from '../errors/sent-error.js';
import { locate, StemmaError } from '../errors/stemma-error.js';
import { readModel } from '../store/read-model.js';
import { writeModel } from '../store/write-model.js';
import type { PredictedBatch } from './predict-stream.js';

/** A row loses its class on the way to another process. */
type SentInput = { readonly input: unknown } | Pick<TableRow, 'header' | 'cells'>;

/** The sender decides the fate of a bad record, since it knows the place. */
type Outcome = { readonly prediction: Prediction } | { readonly error: SentError };

/**
 * Predicts on batches of inputs with a model that comes as the bytes of its file.
 *
 * @param components The classes that the worker has beyond the portable ones.
 */
export function predictJob(
  components: readonly CatalogEntry[] = [],
): Job<{ readonly model: Uint8Array }, readonly SentInput[], Outcome[]> {
  return {
    name: 'predict',
    start(setup, run) {
      const model = openModel(setup.model, components);
      return (batch) =>
        outcomesOf(
          model,
          batch.map((sent) => ('input' in sent ? sent.input : new TableRow(sent.header, sent.cells))),
          run,
        );
    },
  };
}

/** The bytes are known to be whole, so a model that does not open has a class that workers lack. */
function openModel(bytes: Uint8Array, components: readonly CatalogEntry[]): Model {
  try {
    return readModel(bytes, { components });
  } catch (error) {
    if (!(error instanceof StemmaError) || error.code !== 'BAD_MODEL') throw error;
    throw lacksClass(error);
  }
}

/** The error for a worker that cannot rebuild what it was sent. */
export function lacksClass({ detail }: StemmaError): StemmaError {
  const [type = 'a class of your own'] = /"[^"]+"/.exec(detail) ?? [];
  return new StemmaError(
    'UNSUPPORTED',
    `A worker cannot make ${type}. Start each worker with the module that exports it (--plugin).`,
  );
}

/** A batch with a bad record is halved until that record stands alone. */
async function outcomesOf(model: Model, inputs: readonly unknown[], run: Run): Promise<Outcome[]> {
  try {
    return (await model.predictAll(inputs, run)).map((prediction) => ({ prediction }));
  } catch (error) {
    if (!(error instanceof StemmaError) || error.code !== 'BAD_DATA') throw error;
    const column = error.place?.column;
    if (inputs.length === 1)
      return [{ error: { ...packError(error), place: column === undefined ? {} : { column } } }];
    const half = inputs.length >> 1;
    return [
      ...(await outcomesOf(model, inputs.slice(0, half), run)),
      ...(await outcomesOf(model, inputs.slice(half), run)),
    ];
  }
}

/** Reads a source here, and has workers predict on its batches. */
export async function* predictOnWorkers<Input, T extends Task>(
  model: Model<Input, T>,
  source: Source,
  reading: Reading,
  workers: Workers,
  inputOf: (sample: Sample) => unknown,
): AsyncGenerator<PredictedBatch<T>> {
  const waiting: (readonly Sample[])[] = [];
  async function* batches(): AsyncGenerator<SentInput[]> {
    for await (const batch of source.read(reading)) {
      waiting.push(batch);
      yield batch
        .map(inputOf)
        .map((input) =>
          input instanceof TableRow ? { header: input.header, cells: input.cells } : { input },
        );
    }
  }

  let done = 0;
  for await (const outcomes of workers.runJob(
    predictJob(),
    { model: writeModel(model) },
    batches(),
    reading.run,
  )) {
    const batch = waiting.shift() as readonly Sample[];
    const [predictions, samples] = [[] as Prediction<T>[], [] as Sample[]];
    for (const [position, outcome] of outcomes.entries()) {
      if ('error' in outcome) {
        reading.reject(locate(unpackError(outcome.error), batch[position].place));
      } else {
        predictions.push(outcome.prediction as Prediction<T>);
        samples.push(batch[position]);
      }
    }
    done += batch.length;
    reading.run.progress('predicting', done);
    yield { predictions, samples };
  }
}

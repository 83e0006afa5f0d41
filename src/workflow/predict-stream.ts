import { readsCategories, warnOfUnfamiliarColumns } from '../columnar/unfamiliar-columns.js';
import { type WorkersOption, workersOf } from '../compute/workers.js';
import { featurizeSource } from '../core/data/featurize-source.js';
import { type Data, forOnePass } from '../core/data/memory-source.js';
import { Reading, type ReadOptions } from '../core/data/reading.js';
import type { Row } from '../core/data/row.js';
import type { Sample, Source } from '../core/data/source.js';
import { sourceFor, textSample } from '../core/data/text-column-source.js';
import { type Model, requireModel } from '../core/model/model.js';
import { RowPredictor } from '../core/model/predictor.js';
import type { Prediction, Task } from '../core/tasks.js';
import { locate } from '../errors/stemma-error.js';
import { predictOnWorkers } from './predict-job.js';

/** The predictions for some consecutive records, with the records if they were asked for. */
export interface PredictedBatch<T extends Task> {
  readonly predictions: readonly Prediction<T>[];
  readonly samples: readonly Sample[];
}

/**
 * Predicts on each record of some data, in order and in constant memory.
 *
 * @example
 * for await (const { label } of predictStream(model, await openData('mail.jsonl'))) console.log(label);
 */
export async function* predictStream<Input, T extends Task>(
  model: Model<Input, T>,
  data: NoInfer<Data<Input>>,
  options: ReadOptions & WorkersOption = {},
): AsyncGenerator<Prediction<T>> {
  requireModel(model, 'predictStream');
  for await (const { predictions } of predictBatches(model, forOnePass(data), options)) yield* predictions;
}

/** Like {@link predictStream}, a batch at a time. */
export async function* predictBatches<Input, T extends Task>(
  model: Model<Input, T>,
  data: Source,
  options: ReadOptions & WorkersOption & { readonly keepSamples?: boolean },
): AsyncGenerator<PredictedBatch<T>> {
  const reading = new Reading(options);
  const source = await sourceFor(model.space.featurizer, data);
  const { keepSamples = false } = options;
  const inputOf = (sample: Sample): Input =>
    (source === data ? sample : textSample(sample as Sample<Row>)).input as Input;
  const workers = workersOf(options);
  if (workers) yield* predictOnWorkers(model, data, reading, workers, inputOf);
  else if (source !== data && keepSamples) yield* oneByOne(model, data, reading, inputOf);
  else if (model.predictor instanceof RowPredictor) yield* byRows(model, source, reading, keepSamples);
  else yield* oneByOne(model, source, reading, ({ input }) => input as Input);
  reading.finish();
}

/** Featurizing is most of the work, and here threads share it. */
async function* byRows<Input, T extends Task>(
  { task, space, predictor }: Model<Input, T>,
  source: Source<Input>,
  reading: Reading,
  keepSamples: boolean,
): AsyncGenerator<PredictedBatch<T>> {
  const { featurizer, features } = space;
  const keepEvery = (block: number): number => Number(keepSamples || (block === 0 && readsCategories(space)));
  const request = {
    task,
    featurizer,
    table: features.table,
    unknownNames: 'drop',
    needsOutputs: false,
    inputsOnly: true,
    keepEvery,
  } as const;
  const scorer = predictor as unknown as RowPredictor;
  const width = scorer.outputNames.length;
  let done = 0;
  for await (const { rows, outputs, kept } of featurizeSource(source, request, reading)) {
    if (done === 0) warnOfUnfamiliarColumns(space, kept, reading.run);
    const scores = await scorer.scoreAll(space.transform(rows), reading.run);
    const predictions = outputs.map((_, row) => {
      try {
        return scorer.toPrediction(
          scores.subarray(row * width, (row + 1) * width),
          rows.offsets[row + 1] > rows.offsets[row],
        );
      } catch (error) {
        throw locate(error, kept[row]?.place ?? { row: done + row + 1 });
      }
    });
    done += outputs.length;
    yield { predictions: predictions as Prediction<T>[], samples: kept };
  }
}

async function* oneByOne<Input, T extends Task>(
  { space, predictor }: Model<Input, T>,
  source: Source,
  reading: Reading,
  inputOf: (sample: Sample) => Input,
): AsyncGenerator<PredictedBatch<T>> {
  for await (const batch of source.read(reading)) {
    const predictions: Prediction<T>[] = [];
    const predicts = (sample: Sample): boolean => {
      try {
        predictions.push(predictor.predict(inputOf(sample), space));
        return true;
      } catch (error) {
        reading.reject(locate(error, sample.place));
        return false;
      }
    };
    const samples = await space.prepared(batch.map(inputOf), reading.run, () => batch.filter(predicts));
    yield { predictions, samples };
    await reading.run.pause();
  }
}

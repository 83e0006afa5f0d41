import { readsCategories, warnOfUnfamiliarColumns } from '../columnar/unfamiliar-columns.js';
import { Dataset } from '../core/data/dataset.js';
import { featurizeSource } from '../core/data/featurize-source.js';
import { type Data, forOnePass } from '../core/data/memory-source.js';
import { outputOf } from '../core/data/outputs.js';
import { provenanceOf } from '../core/data/read-examples.js';
import { Reading, type ReadOptions } from '../core/data/reading.js';
import { type Model, requireModel } from '../core/model/model.js';
import type { DataProvenance } from '../core/provenance.js';
import { isSupervised, type Output, type Task, UNKNOWN } from '../core/tasks.js';
import { StemmaError } from '../errors/stemma-error.js';
import { type Answered, answeredBy } from './answers.js';
import type { Evaluator } from './evaluator.js';
import { type EvaluationOf, evaluators } from './evaluators.js';

/** Options of {@link evaluate}. */
export interface EvaluateOptions extends ReadOptions {
  /** Whether the mistakes that the evaluation lists hold their raw inputs. Default true; false is faster. */
  readonly keepInputs?: boolean;
  /** The column of a table that holds the answers, if it is not the one that did in training. */
  readonly target?: string | readonly string[];
}

/**
 * Measures a model on data with known answers. Raw data is streamed, so it can be larger than memory.
 *
 * @example
 * const evaluation = await evaluate(model, testRows);
 * console.log(evaluation.metrics.accuracy, String(evaluation));
 */
export async function evaluate<Input, T extends Task>(
  model: Model<Input, T>,
  data: NoInfer<Data<Input>> | Dataset<NoInfer<Input>, NoInfer<T>>,
  options: EvaluateOptions = {},
): Promise<EvaluationOf<T>> {
  requireModel(model, 'evaluate');
  const reading = new Reading(options);
  const evaluator = new evaluators[model.task](model, reading.run);
  const targets = [options.target ?? []].flat();
  const answered =
    data instanceof Dataset ? undefined : await answeredBy(model, forOnePass(data), targets, reading.run);
  const provenance = answered
    ? await addSource(evaluator, model, answered, reading, options)
    : await addDataset(evaluator, await Dataset.like(model, data, options));
  if (provenance.examples === 0) throw new StemmaError('BAD_DATA', 'There are no examples to evaluate on.');
  const evaluation = await evaluator.finish({
    model: { fingerprint: model.fingerprint, provenance: model.provenance },
    data: provenance,
    ...(answered?.target !== undefined && { target: answered.target }),
    evaluatedAt: new Date().toISOString(),
  });
  return evaluation as unknown as EvaluationOf<T>;
}

async function addSource<Input, T extends Task>(
  evaluator: Evaluator<T>,
  { task, space, outputNames }: Model<Input, T>,
  { source, featurizer, target }: Answered,
  reading: Reading,
  { keepInputs = true }: EvaluateOptions,
): Promise<DataProvenance> {
  const request = {
    task,
    featurizer,
    table: space.features.table,
    unknownNames: 'drop',
    needsOutputs: isSupervised(task),
    // A tagger needs its inputs to tell where their sentences end.
    keepEvery: (block: number) =>
      Number(keepInputs || task === 'tag' || (block === 0 && readsCategories(space))),
  } as const;
  // The answers of a regression bear the name of their column.
  const renamed = (output: unknown): unknown => ({ [outputNames[0]]: Object.values(output as object)[0] });
  let seen = 0;
  for await (const { rows, outputs, lengths, kept } of featurizeSource(source, request, reading)) {
    const first = seen;
    seen += outputs.length;
    if (first === 0) warnOfUnfamiliarColumns(space, kept, reading.run);
    const shown = keepInputs || task === 'tag' ? kept : [];
    await evaluator.add({
      rows: space.transform(rows),
      outputs: (task === 'regress' && target !== undefined ? outputs.map(renamed) : outputs) as Output<T>[],
      lengths,
      origin: (example) => ({
        position: first + example,
        input: shown[example]?.input,
        place: shown[example]?.place,
      }),
    });
  }
  return provenanceOf(source, reading, seen);
}

async function addDataset<T extends Task>(
  evaluator: Evaluator<T>,
  { task, size, examples, provenance }: Dataset<unknown, T>,
): Promise<DataProvenance> {
  const start = (example: number): number => examples.sequences?.[example] ?? example;
  const outputs = Array.from({ length: size }, (_, example) => {
    const output = outputOf(task, examples.outputs, start(example), start(example + 1));
    if (output !== UNKNOWN) return output;
    if (isSupervised(task))
      throw new StemmaError('BAD_DATA', `Example ${example + 1} has no output to compare with.`);
    return undefined;
  });
  const lengths = examples.sequences ? outputs.map((_, example) => start(example + 1) - start(example)) : [];
  await evaluator.add({ rows: examples.rows, outputs, lengths, origin: (position) => ({ position }) });
  return provenance;
}

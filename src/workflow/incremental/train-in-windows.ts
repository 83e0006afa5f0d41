import { sliceCapacity } from '../../compute/row-feeder.js';
import { pinned } from '../../core/components/pin.js';
import { Dataset } from '../../core/data/dataset.js';
import { fitTransformations } from '../../core/data/fit-transformations.js';
import { warnOfLookalikes } from '../../core/data/labels.js';
import { provenanceOf, readBlocks } from '../../core/data/read-examples.js';
import { Reading, type ReadOptions } from '../../core/data/reading.js';
import type { Source } from '../../core/data/source.js';
import { AppearanceOrder } from '../../core/data/sparse-rows.js';
import { sourceFor } from '../../core/data/text-column-source.js';
import { FeatureMap } from '../../core/features/feature-map.js';
import { FeatureSpace } from '../../core/features/feature-space.js';
import { NameTable } from '../../core/features/name-table.js';
import { selectNames } from '../../core/features/select-names.js';
import { Model } from '../../core/model/model.js';
import { checkExamples, recordTraining, refuseMissing } from '../../core/model/trainer.js';
import { lineOf } from '../../core/provenance.js';
import { Descent, type Lesson } from '../../learn/linear/descent.js';
import type { LinearTask } from '../../learn/linear/linear-predictor.js';
import { Random } from '../../math/random.js';
import type { Checkpoints } from './checkpoint.js';
import { ChunkedExamples, type ChunkStore } from './chunked-examples.js';
import type { WindowPlan } from './window-plan.js';

/** Options of {@link trainInWindows}. */
export interface WindowOptions extends ReadOptions {
  readonly store: ChunkStore;
  readonly checkpoints?: Checkpoints;
}

/**
 * Trains a linear model with only a window of the examples in memory at a time. The source is read and
 * featurized once, into the store, and every epoch comes from there.
 */
export async function trainInWindows(
  source: Source,
  given: WindowPlan,
  options: WindowOptions,
): Promise<Model> {
  const reading = new Reading(options);
  const { run } = reading;
  const { checkpoints } = options;
  const planned = { ...given, featurizer: await pinned(given.featurizer, run) };
  const plan = (await checkpoints?.settle(planned)) ?? planned;
  if (plan !== planned)
    run.note("These options now give another recipe than the checkpoint's, which is kept.");
  const { task, trainer, inheritance } = plan;

  const examples = new ChunkedExamples(task, options.store);
  const sample = await prepare(await sourceFor(plan.featurizer, source), plan, examples, reading);
  const { space, outputNames, provenance: data } = sample;
  const descent = await Descent.start(trainer.options, sample, sliceCapacity(space.features.size));
  const epochs = descent.epochsFor(examples.size);
  if (inheritance)
    descent.startFrom(inheritance.weights(outputNames), inheritance.experience(sample, epochs));
  const load = (window: Int32Array, random: Random): Lesson => {
    const raw = examples.read(window, outputNames, run);
    const rows = space.transform(raw.rows);
    refuseMissing(rows, space.features);
    return descent.load({ ...raw, rows }, random);
  };

  // Each epoch and each window has random numbers of its own, so a count of windows says all about where we are.
  const { seed } = trainer.options;
  const windowsOf = (epoch: number): Int32Array[] => examples.windows(new Random(seed, 2 * epoch));
  let windows = windowsOf(0);
  const total = epochs * windows.length;
  const first = (await checkpoints?.restore(data.sha256, descent.state)) ?? 0;
  if (first > 0)
    run.note(`Resuming from the checkpoint, ${Math.floor((100 * first) / total)}% of the way through.`);
  for (let done = first; done < total; done++) {
    if (done === first || done % windows.length === 0) windows = windowsOf(Math.floor(done / windows.length));
    await descent.pass(load(windows[done % windows.length], new Random(seed, 2 * done + 1)), run);
    await checkpoints?.saveIfDue(plan, data.sha256, done + 1, descent.state);
    run.progress('training', done + 1, total);
  }

  const predictor = descent.finish(load(windows[0], new Random(seed)));
  const provenance = {
    ...recordTraining(task, space, data, trainer.toJSON()),
    streamed: true as const,
    ...(inheritance && { ancestors: lineOf(inheritance.parent) }),
  };
  return new Model({ space, predictor, provenance });
}

/** Fills `examples` from the source. Returns one random window of them, to which the space is fitted. */
async function prepare(
  source: Source,
  { task, featurizer, transformations, trainer, inheritance }: WindowPlan,
  examples: ChunkedExamples,
  reading: Reading,
): Promise<Dataset<unknown, LinearTask>> {
  const { run } = reading;
  const table = new NameTable(inheritance?.parent.features.table.view());
  const order = new AppearanceOrder(table.size);
  const request = { task, featurizer, table, unknownNames: 'add', needsOutputs: true } as const;
  const specimens = await readBlocks(source, request, reading, (block) => {
    order.renumber(block.rows, table.size);
    examples.add(block);
  });
  const provenance = provenanceOf(source, reading, examples.size);
  const names = inheritance?.outputNames(examples.outputNames, run) ?? examples.outputNames;
  if (task !== 'regress') warnOfLookalikes(names, run);

  const features = new FeatureMap(selectNames(table, order.oldIds));
  const settled = inheritance ? featurizer : (featurizer.settle?.(specimens) ?? featurizer);
  const raw = new FeatureSpace({ featurizer: settled, features, profile: settled.profile?.(specimens) });
  const window = examples.read(examples.windows(new Random(trainer.options.seed))[0], names, run);
  checkExamples(new Dataset({ task, space: raw, examples: window, provenance }));
  const { rows, space } = fitTransformations({ rows: window.rows, space: raw }, transformations, 'overwrite');
  return new Dataset({
    task,
    space: inheritance?.space(space, run) ?? space,
    examples: { ...window, rows },
    provenance,
  });
}

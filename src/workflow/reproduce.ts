import type { Catalog } from '../core/components/catalog.js';
import { wrongOption } from '../core/components/validation.js';
import type { Dataset } from '../core/data/dataset.js';
import { type Data, sourceOf } from '../core/data/memory-source.js';
import type { ReadOptions } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Transformation } from '../core/features/transformation.js';
import { type Model, requireModel } from '../core/model/model.js';
import type { Trainer } from '../core/model/trainer.js';
import type { DataProvenance, ModelProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { compress } from './compress.js';
import { type ChunkStore, memoryStore } from './incremental/chunked-examples.js';
import { trainInWindows } from './incremental/train-in-windows.js';
import { asWindowPlan, planContinuation } from './incremental/window-plan.js';
import type { Plan } from './plan.js';
import { compareProvenance, type Difference } from './provenance.js';
import { type CatalogOptions, catalogOf, Recipe, TRANSIENT_SOURCES } from './recipe.js';
import { readByPlan } from './train.js';

/** Options of {@link reproduce}. */
export interface ReproduceOptions extends ReadOptions, CatalogOptions {
  /** The training data, if it has moved or was passed in by a program. */
  readonly data?: Data<unknown>;
  /** Likewise the validation data. */
  readonly validation?: Data<unknown>;
  /** An ancestor of a model that was continued or compressed. The line is then retraced from there only. */
  readonly from?: Model<never>;
  /** @internal Where a model that streamed keeps its examples. By default in memory. */
  readonly withStore?: (use: (store: ChunkStore) => Promise<Model>) => Promise<Model>;
}

/** The outcome of training a model again. */
export interface Reproduction<Input = unknown, T extends Task = Task> {
  /** Whether the data and the fingerprint are both those of the original. */
  readonly reproduced: boolean;
  readonly model: Model<Input, T>;
  /** What differs in provenance, times aside. The original comes first. */
  readonly differences: readonly Difference[];
}

/** Trains a model again from its provenance alone, and compares the two. */
export async function reproduce<Input, T extends Task>(
  original: Model<Input, T>,
  options: ReproduceOptions = {},
): Promise<Reproduction<Input, T>> {
  requireModel(original, 'reproduce');
  const model = (await retrain(original.provenance, catalogOf(options), options)) as Model<Input, T>;
  const differences = compareProvenance(original.provenance, model.provenance).filter(
    ({ path }) => !path.endsWith('trainedAt'),
  );
  const sameData = !differences.some(({ path }) => /(^|\.)data\.sha256$/.test(path));
  return { reproduced: sameData && model.fingerprint === original.fingerprint, model, differences };
}

async function retrain(
  provenance: ModelProvenance,
  catalog: Catalog,
  options: ReproduceOptions,
): Promise<Model> {
  if (provenance.compression)
    return compress(await parentOf(provenance, catalog, options), provenance.compression);
  if (provenance.imported) throw cannot('it was trained by another library');
  if (provenance.streamed) return retrainInWindows(provenance, catalog, options);
  const trainer = catalog.build<Trainer>(provenance.trainer, { kind: 'trainer' });
  const data = await replay(provenance, provenance.data, options.data, catalog, options);
  const validation =
    provenance.validation && (await validationOf(provenance, provenance.validation, catalog, options));
  return trainer.train(data, { ...options, validation });
}

async function parentOf(
  { ancestors = [] }: ModelProvenance,
  catalog: Catalog,
  options: ReproduceOptions,
): Promise<Model> {
  if (ancestors.length === 0) throw cannot('its provenance does not name its parent');
  const [{ fingerprint, ...parent }, ...earlier] = ancestors;
  const { from } = options;
  if (from && !ancestors.some((ancestor) => ancestor.fingerprint === from.fingerprint))
    throw wrongOption('from', `that is not an ancestor. The parent's fingerprint is ${quote(fingerprint)}.`);
  if (from?.fingerprint === fingerprint) return from as Model;
  return retrain({ ...parent, ancestors: earlier }, catalog, options);
}

async function retrainInWindows(
  provenance: ModelProvenance,
  catalog: Catalog,
  options: ReproduceOptions,
): Promise<Model> {
  const { task, featurizer, transformations, trainer, data, ancestors } = provenance;
  const source = sourceAgain(data, options.data, catalog);
  const plan = ancestors?.length
    ? planContinuation(await parentOf(provenance, catalog, { ...options, data: undefined }), {
        catalog,
        learner: trainer,
      })
    : asWindowPlan(new Recipe({ task, featurizer, transformations, trainer }, { catalog }) as Plan);
  const { withStore = (use) => use(memoryStore()) } = options;
  const skipBadRows = options.skipBadRows || data.skipped > 0;
  return withStore((store) => trainInWindows(source, plan, { ...options, skipBadRows, store }));
}

/** Validation data is raw, or a part of the training source that has seen only the transformations before its split. */
function validationOf(
  provenance: ModelProvenance,
  validation: DataProvenance,
  catalog: Catalog,
  options: ReproduceOptions,
): Source | Promise<Dataset> {
  const given =
    options.validation ?? (validation.sha256 === provenance.data.sha256 ? options.data : undefined);
  const last = validation.selections.at(-1);
  if (!last) return sourceAgain(validation, given, catalog);
  const transformations = provenance.transformations.slice(0, last.afterTransformations);
  return replay({ ...provenance, transformations }, validation, given, catalog, options);
}

/** Makes a dataset again, with its splits and transformations in their original order. */
async function replay(
  provenance: ModelProvenance,
  recorded: DataProvenance,
  given: Data<unknown> | undefined,
  catalog: Catalog,
  options: ReadOptions,
): Promise<Dataset> {
  const all = provenance.transformations.map((config) =>
    catalog.build<Transformation>(config, { kind: 'transformation' }),
  );
  const ends = [...recorded.selections.map(({ afterTransformations }) => afterTransformations), all.length];
  const plan = {
    task: provenance.task,
    featurizer: catalog.build<never>(provenance.featurizer, { kind: 'featurizer' }),
    transformations: all.slice(0, ends[0]),
  };
  const skipBadRows = options.skipBadRows || recorded.skipped > 0;
  let data = await readByPlan(sourceAgain(recorded, given, catalog), plan, { ...options, skipBadRows });
  for (const [position, selection] of recorded.selections.entries()) {
    if (selection.step === 'subset') throw cannot('a program chose its examples by position');
    const { part, testShare, seed, stratified } = selection;
    data = data.split({ testShare, seed, stratified })[part];
    if (ends[position + 1] > ends[position])
      data = data.transform(all.slice(ends[position], ends[position + 1]));
  }
  return data;
}

function sourceAgain({ source }: DataProvenance, given: Data<unknown> | undefined, catalog: Catalog): Source {
  if (given) return sourceOf(given);
  if (source.type === 'redacted') throw cannot('its provenance was redacted');
  if (TRANSIENT_SOURCES.includes(source.type) || source.path === '-') {
    throw new StemmaError(
      'UNSUPPORTED',
      'The data was passed in by a program, and is not stored. Give it again as the option "data", or, if it is ' +
        'the data of an ancestor, give that model as "from".',
    );
  }
  return catalog.build(source, { kind: 'source' });
}

function cannot(reason: string): StemmaError {
  return new StemmaError('UNSUPPORTED', `The model cannot be reproduced, because ${reason}.`);
}

import type { Catalog } from '../core/components/catalog.js';
import type { Dataset } from '../core/data/dataset.js';
import { type Data, sourceOf } from '../core/data/memory-source.js';
import type { ReadOptions } from '../core/data/reading.js';
import type { Source } from '../core/data/source.js';
import type { Transformation } from '../core/features/transformation.js';
import type { Model } from '../core/model/model.js';
import type { Trainer } from '../core/model/trainer.js';
import type { DataProvenance, ModelProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { StemmaError } from '../errors/stemma-error.js';
import { compareProvenance, type Difference } from './provenance.js';
import { type CatalogOptions, catalogOf, TRANSIENT_SOURCES } from './recipe.js';
import { readByPlan } from './train.js';

/** Options of {@link reproduce}. */
export interface ReproduceOptions extends ReadOptions, CatalogOptions {
  /** The training data, if it has moved or was passed in by a program. */
  readonly data?: Data<unknown>;
  /** Likewise the validation data. */
  readonly validation?: Data<unknown>;
}

/** The outcome of training a model again. */
export interface Reproduction<Input = unknown, T extends Task = Task> {
  /** Whether the data and the fingerprint are both those of the original. */
  readonly identical: boolean;
  readonly model: Model<Input, T>;
  /** What differs in provenance, times aside. The original comes first. */
  readonly differences: readonly Difference[];
}

/** Trains a model again from its provenance alone, and compares the two. */
export async function reproduce<Input, T extends Task>(
  original: Model<Input, T>,
  options: ReproduceOptions = {},
): Promise<Reproduction<Input, T>> {
  const model = (await retrain(original.provenance, catalogOf(options), options)) as Model<Input, T>;
  const differences = compareProvenance(original.provenance, model.provenance).filter(
    ({ path }) => !path.endsWith('trainedAt'),
  );
  const sameData = !differences.some(({ path }) => /(^|\.)data\.sha256$/.test(path));
  return { identical: sameData && model.fingerprint === original.fingerprint, model, differences };
}

async function retrain(
  provenance: ModelProvenance,
  catalog: Catalog,
  options: ReproduceOptions,
): Promise<Model> {
  if (provenance.imported) throw cannot('it was trained by another library');
  const trainer = catalog.build<Trainer>(provenance.trainer, { kind: 'trainer' });
  const data = await replay(provenance, provenance.data, options.data, catalog, options);
  const validation =
    provenance.validation && (await validationOf(provenance, provenance.validation, catalog, options));
  return trainer.train(data, { ...options, validation });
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
    data = data.split(selection)[selection.part];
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
      'The data was passed in by a program, and is not stored. Give it again as the option "data".',
    );
  }
  return catalog.build(source, { kind: 'source' });
}

function cannot(reason: string): StemmaError {
  return new StemmaError('UNSUPPORTED', `The model cannot be reproduced, because ${reason}.`);
}

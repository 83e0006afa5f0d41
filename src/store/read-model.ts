import * as v from 'valibot';
import type { TypedArray } from '../compute/typed-arrays.js';
import type { Catalog, CatalogEntry } from '../core/components/catalog.js';
import { FeatureMap } from '../core/features/feature-map.js';
import { FeatureSpace } from '../core/features/feature-space.js';
import type { Featurizer } from '../core/features/featurizer.js';
import { areWellPacked, NameTable } from '../core/features/name-table.js';
import type { Transformer } from '../core/features/transformation.js';
import { type JsonObject, MOST_NESTING, mapValues, nestsDeeperThan } from '../core/json.js';
import { tensorDigest } from '../core/model/fingerprint.js';
import { Model } from '../core/model/model.js';
import { Predictor } from '../core/model/predictor.js';
import { type SavedState, StateReader } from '../core/model/saved-state.js';
import type { ModelProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { inferenceCatalog } from './inference-catalog.js';
import { linearCatalog } from './linear-catalog.js';
import {
  checksumOf,
  FORMAT_NAME,
  FORMAT_VERSION,
  profileSchema,
  provenanceSchema,
  ROOT_PATH,
  type StoredState,
  stateSchema,
} from './model-format.js';
import { damaged, notAModel, Safetensors } from './safetensors.js';

/** Options of anything that opens a model file. */
export interface ReadModelOptions<T extends Task = Task> {
  /** The task that the model must have. It types the model's predictions. */
  readonly task?: T;
  /** The classes of your own that the model uses. A file holds their names and options, and never code. */
  readonly components?: readonly CatalogEntry[];
}

/**
 * Opens the bytes of a model file. The model uses them in place, so they must not change afterwards.
 *
 * @example
 * const response = await fetch('/spam.stemma');
 * const model = readModel(await response.arrayBuffer(), { task: 'classify' });
 */
export function readModel<Input = unknown, T extends Task = Task>(
  content: Uint8Array | ArrayBuffer,
  options: ReadModelOptions<T> = {},
): Model<Input, T> {
  return open(content, options, inferenceCatalog()) as Model<Input, T>;
}

/** Like {@link readModel}, but only for linear models of texts and tables, which makes a browser bundle smaller. */
export function readLinearModel<Input = unknown, T extends Task = Task>(
  content: Uint8Array | ArrayBuffer,
  options: ReadModelOptions<T> = {},
): Model<Input, T> {
  return open(content, options, linearCatalog(), 'linear') as Model<Input, T>;
}

function open(
  content: Uint8Array | ArrayBuffer,
  options: ReadModelOptions,
  builtIn: Catalog,
  only?: 'linear',
): Model {
  if (!(content instanceof Uint8Array || content instanceof ArrayBuffer)) {
    const remedy =
      typeof content === 'string'
        ? 'For a path, use "loadModel" from "stemma/node".'
        : 'For a Response or a Blob, pass "await it.arrayBuffer()".';
    throw new StemmaError('BAD_ARGUMENT', `readModel takes the bytes of a file. ${remedy}`);
  }
  const file = new Safetensors(content instanceof Uint8Array ? content : new Uint8Array(content));
  checkHeader(file);
  const provenance = readEntry<ModelProvenance>(file, 'provenance', provenanceSchema);
  if (options.task && options.task !== provenance.task) {
    throw new StemmaError(
      'BAD_MODEL',
      `The model's task is ${quote(provenance.task)}, not ${quote(options.task)}.`,
    );
  }
  const state = withTensors(readEntry(file, 'state', stateSchema), ROOT_PATH, file.tensors());
  const profile = readEntry<JsonObject | null>(file, 'profile', profileSchema) ?? undefined;
  const catalog = builtIn.with(options.components);
  const type = state.parts?.[0]?.type;
  if (only && type !== undefined && !catalog.restorer(type))
    throw new StemmaError('BAD_MODEL', `The model is not linear but ${quote(type)}. Open it with readModel.`);
  return restore(state, provenance, profile, catalog);
}

function checkHeader({ metadata, header }: Safetensors): void {
  if (metadata.format !== FORMAT_NAME) throw notAModel();
  if (Number(metadata.version) > FORMAT_VERSION) {
    throw new StemmaError(
      'BAD_MODEL',
      `The model file is in format ${Number(metadata.version)}, which is newer than this Stemma reads (${FORMAT_VERSION}). Upgrade Stemma.`,
    );
  }
  if (metadata.checksum !== checksumOf(header)) throw damaged('its header does not match its checksum');
}

function readEntry<Value>({ metadata }: Safetensors, name: string, schema: v.GenericSchema): Value {
  let value: unknown;
  try {
    value = JSON.parse(metadata[name] as string);
  } catch {
    throw damaged(`its ${name} is not JSON`);
  }
  // A component nests its parts up to two levels of JSON deep: a list, and the object in it.
  if (nestsDeeperThan(value, 4 * MOST_NESTING))
    throw new StemmaError('LIMIT', `The model's ${name} is nested too deeply.`);
  if (!v.is(schema, value)) throw damaged(`its ${name} is not understood`);
  return value as Value;
}

function withTensors(stored: StoredState, path: string, all: ReadonlyMap<string, TypedArray>): SavedState {
  const tensors = mapValues(stored.tensors, (digest, name) => {
    const tensor = all.get(`${path}.${name}`);
    if (!tensor || tensorDigest(tensor) !== digest)
      throw damaged(`the tensor ${quote(name)} does not match its checksum`);
    return tensor;
  });
  const parts = stored.parts.map((part, position) => withTensors(part, `${path}.${position}`, all));
  return { ...stored, tensors, parts };
}

/** The inverse of `learnedState`. */
function restore(
  learned: SavedState,
  provenance: ModelProvenance,
  profile: JsonObject | undefined,
  catalog: Catalog,
): Model {
  const names = new StateReader(learned, catalog, 0);
  const [bytes, ends] = [names.tensor('names', Uint8Array), names.tensor('nameEnds', Int32Array)];
  const words =
    bytes.byteOffset % 4 === 0
      ? new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2)
      : new Int32Array(bytes.slice().buffer, 0, bytes.length >> 2);
  if (!areWellPacked({ words, ends })) names.fail('its feature names overlap');

  const featurizer = buildFeaturizer(provenance, catalog);
  const [predictor, ...transformers] = new StateReader(learned, catalog, ends.length).parts<object>();
  if (
    !(predictor instanceof Predictor) ||
    predictor.task !== provenance.task ||
    !transformers.every(isTransformer)
  ) {
    throw damaged('its parts do not belong together');
  }
  const features = new FeatureMap(new NameTable({ words, ends }));
  const { transformations } = provenance;
  const space = new FeatureSpace({ featurizer, features, transformations, transformers, profile });
  return new Model({ space, predictor, provenance }, learned);
}

function isTransformer(part: object): part is Transformer {
  return 'apply' in part;
}

function buildFeaturizer({ featurizer, versions }: ModelProvenance, catalog: Catalog): Featurizer {
  try {
    return catalog.build(featurizer, { kind: 'featurizer' });
  } catch (cause) {
    if (!(cause instanceof StemmaError) || cause.code !== 'BAD_OPTION') throw cause;
    throw new StemmaError(
      'BAD_MODEL',
      `The model cannot be rebuilt. ${cause.message} If it uses a class of your own, pass that in "components" ` +
        `(--plugin on the command line). It was made by Stemma ${quote(versions.stemma)}.`,
      { cause },
    );
  }
}

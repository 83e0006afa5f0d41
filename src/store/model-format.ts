import * as v from 'valibot';
import { createSha256 } from '../compute/sha256.js';
import type { JsonObject } from '../core/json.js';
import { TASKS } from '../core/tasks.js';
import { LENGTH_BYTES } from './safetensors.js';

/** The value of `format` in a model file's metadata. */
export const FORMAT_NAME = 'stemma';

/** Raise it when a file could hold something that the previous release would misread. */
export const FORMAT_VERSION = 1;

/** What stands in the header while its checksum is worked out. */
export const BLANK_CHECKSUM = '0'.repeat(64);

/** The checksum is the first entry of the header, so it always starts at this byte. */
export const CHECKSUM_START = LENGTH_BYTES + '{"__metadata__":{"checksum":"'.length;

/** The SHA-256 of a header with its checksum blank. The header holds that of each tensor, so this covers the file. */
export function checksumOf(header: Uint8Array): string {
  const hash = createSha256();
  hash.update(header.subarray(0, CHECKSUM_START));
  hash.update(new TextEncoder().encode(BLANK_CHECKSUM));
  hash.update(header.subarray(CHECKSUM_START + BLANK_CHECKSUM.length));
  return hash.hex();
}

/** A `SavedState` in the header. Its tensors are stored under its path, such as `model.0.weights`. */
export interface StoredState {
  readonly type: string;
  readonly fields?: JsonObject;
  /** The SHA-256 of each. */
  readonly tensors: Readonly<Record<string, string>>;
  readonly parts: readonly StoredState[];
}

/** The path of the state at the top. */
export const ROOT_PATH = 'model';

const jsonObject = v.record(v.string(), v.unknown());
const config = v.looseObject({ type: v.string() });

/** The shape of the metadata entry `state`. */
export const stateSchema: v.GenericSchema = v.object({
  type: v.string(),
  fields: v.optional(jsonObject),
  tensors: v.record(v.string(), v.string()),
  parts: v.array(v.lazy(() => stateSchema)),
});

const generation = {
  task: v.picklist(TASKS),
  data: v.object({
    source: config,
    sha256: v.string(),
    examples: v.number(),
    skipped: v.number(),
    selections: v.array(v.looseObject({ step: v.string() })),
  }),
  featurizer: config,
  transformations: v.array(config),
  trainer: config,
  versions: v.object({ stemma: v.string(), runtime: v.string() }),
  trainedAt: v.string(),
};

/** The shape of the metadata entry `provenance`, as far as programs rely on it. */
export const provenanceSchema: v.GenericSchema = v.object({
  ...generation,
  ancestors: v.optional(v.array(v.object({ ...generation, fingerprint: v.string() }))),
});

/** The shape of the metadata entry `profile`. */
export const profileSchema: v.GenericSchema = v.nullable(jsonObject);

import type { TypedArray } from '../compute/typed-arrays.js';
import { mapValues } from '../core/json.js';
import { tensorDigest } from '../core/model/fingerprint.js';
import { type Model, requireModel } from '../core/model/model.js';
import type { SavedState } from '../core/model/saved-state.js';
import { joinBytes } from '../formats/bytes.js';
import {
  BLANK_CHECKSUM,
  CHECKSUM_START,
  checksumOf,
  FORMAT_NAME,
  FORMAT_VERSION,
  ROOT_PATH,
  type StoredState,
} from './model-format.js';
import { encodeSafetensors } from './safetensors.js';

/** The bytes of a model's file. In Node, `saveModel` writes them to disk safely and without this copy. */
export function writeModel(model: Model<never>): Uint8Array<ArrayBuffer> {
  return joinBytes(modelPieces(model)) as Uint8Array<ArrayBuffer>;
}

/** A model's file in pieces, most of which are views of the model's own arrays. */
export function modelPieces(model: Model<never>): Uint8Array[] {
  requireModel(model, 'Saving');
  const tensors = new Map<string, TypedArray>();
  const metadata = {
    checksum: BLANK_CHECKSUM,
    format: FORMAT_NAME,
    version: String(FORMAT_VERSION),
    fingerprint: model.fingerprint,
    provenance: JSON.stringify(model.provenance),
    state: JSON.stringify(store(model.learned, ROOT_PATH, tensors)),
    profile: JSON.stringify(model.space.profile ?? null),
  };
  const pieces = encodeSafetensors(metadata, tensors);
  pieces[0].set(new TextEncoder().encode(checksumOf(pieces[0])), CHECKSUM_START);
  return pieces;
}

function store(state: SavedState, path: string, all: Map<string, TypedArray>): StoredState {
  const { type, fields, tensors = {}, parts = [] } = state;
  for (const [name, tensor] of Object.entries(tensors)) all.set(`${path}.${name}`, tensor);
  return {
    type,
    fields,
    tensors: mapValues(tensors, tensorDigest),
    parts: parts.map((part, position) => store(part, `${path}.${position}`, all)),
  };
}

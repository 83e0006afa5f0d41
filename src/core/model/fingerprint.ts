import { sha256 } from '../../compute/sha256.js';
import type { TypedArray } from '../../compute/typed-arrays.js';
import { configOf } from '../components/component.js';
import type { FeatureSpace } from '../features/feature-space.js';
import { canonicalJson, mapValues } from '../json.js';
import type { ModelProvenance } from '../provenance.js';
import type { Predictor } from './predictor.js';
import type { SavedState } from './saved-state.js';

/** Tensors are immutable, so each is hashed once for both the fingerprint and the file's checksum. */
const digests = new WeakMap<TypedArray, string>();

/** The SHA-256 of a tensor's bytes. */
export function tensorDigest(tensor: TypedArray): string {
  const digest = digests.get(tensor) ?? sha256(tensor);
  digests.set(tensor, digest);
  return digest;
}

/** Everything that a model has learned, as one tree of states. */
export function learnedState(space: FeatureSpace, predictor: Predictor): SavedState {
  const { words, ends } = space.features.table.view();
  const names = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const parts = [predictor, ...space.transformers].map((part) => part.save());
  return { type: 'model', tensors: { names, nameEnds: ends }, parts };
}

/** The SHA-256 of a model's recipe and learned content. The data's source, times and versions are left out. */
export function fingerprintOf(
  space: FeatureSpace,
  learned: SavedState,
  { task, trainer, transformations }: ModelProvenance,
): string {
  const featurizer = configOf(space.featurizer, 'essential');
  return sha256(canonicalJson({ task, featurizer, transformations, trainer, learned: summarise(learned) }));
}

function summarise({ type, fields = {}, tensors = {}, parts = [] }: SavedState): object {
  return { type, fields, tensors: mapValues(tensors, tensorDigest), parts: parts.map(summarise) };
}

import { option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import type { FeatureMap } from '../core/features/feature-map.js';
import type { SavedState, StateReader } from '../core/model/saved-state.js';
import { wholeMatch } from '../core/patterns.js';
import { quote } from '../errors/stemma-error.js';
import { range } from '../math/random.js';

/** The option by which a transformation applies to some features only. */
export const scopeOption = {
  features: option.pattern({
    optional: true,
    help: 'Applies only to features whose whole name matches. By default, to all.',
  }),
};

/** 1 for each feature id that a transformation applies to. `undefined` stands for all of them. */
export type Scope = Uint8Array | undefined;

/**
 * The features whose whole name matches a pattern. To match none is an error, unless the pattern is optional
 * as a whole, like `(note@.*)?`.
 *
 * @param owner The transformation's type, for the error.
 */
export function findScope(pattern: string | undefined, features: FeatureMap, owner: string): Scope {
  if (pattern === undefined) return undefined;
  const whole = wholeMatch(pattern);
  const scope = Uint8Array.from(features, (name) => Number(whole.test(name)));
  if (scope.includes(1) || features.size === 0 || /^\(.*\)\?$/s.test(pattern)) return scope;
  const example = quote(features.name(0));
  throw wrongOption(
    `${owner}.features`,
    `${quote(pattern)} matches no feature's whole name. One such name is ${example}.`,
  );
}

/** A scope over other feature ids. See `Transformer.renumber`. */
export function renumberScope(scope: Scope, oldIds: Int32Array, refitted: Scope): Scope {
  return scope && Uint8Array.from(oldIds, (old, id) => (old < 0 ? (refitted?.[id] ?? 0) : scope[old]));
}

/** The state of a transformer that has learned nothing but its scope. */
export function saveScope(type: string, scope: Scope): SavedState {
  return { type, tensors: scope && { scope } };
}

/** The inverse of {@link saveScope}. */
export function restoreScope(state: StateReader): Scope {
  return state.has('scope') ? state.tensor('scope', Uint8Array, state.featureCount) : undefined;
}

/** The ids of the features that {@link findScope} finds, in rising order. */
export function idsInScope(pattern: string | undefined, features: FeatureMap, owner: string): Int32Array {
  const scope = findScope(pattern, features, owner);
  return range(features.size).filter((id) => !scope || scope[id] === 1);
}

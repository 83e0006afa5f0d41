import { allows, hasRole, OUTSIDE, parseTag, type TagScheme } from './tag-scheme.js';

/** Real data breaks its scheme now and then. Beyond this share of its spans, it follows some other rule. */
const MOST_BREACHES = 0.05;

/**
 * The scheme that tagged sequences follow.
 *
 * @param ids The position in `names` of each token's tag.
 * @param sequences Where each sequence starts among the tokens, and then where the last one ends.
 */
export function inferScheme(names: readonly string[], ids: Int32Array, sequences: Int32Array): TagScheme {
  const likeliest = schemeOfNames(names);
  if (likeliest === 'io' || likeliest === 'plain') return likeliest;
  const tags = names.map((name) => parseTag(name, likeliest));
  const candidates: TagScheme[] = likeliest === 'iob2' ? ['iob2', 'iob1'] : [likeliest];
  const breaches = candidates.map(() => 0);
  let spans = 0;
  for (let sequence = 1; sequence < sequences.length; sequence++) {
    let previous = OUTSIDE;
    for (let token = sequences[sequence - 1]; token <= sequences[sequence]; token++) {
      const next = token < sequences[sequence] ? tags[ids[token]] : OUTSIDE;
      if (next !== OUTSIDE && (next.type !== previous.type || next.role === 'B')) spans++;
      for (let candidate = 0; candidate < candidates.length; candidate++) {
        if (!allows(candidates[candidate], previous, next)) breaches[candidate]++;
      }
      previous = next;
    }
  }
  const fewest = Math.min(...breaches);
  return fewest <= MOST_BREACHES * spans ? candidates[breaches.indexOf(fewest)] : 'io';
}

/** The scheme that a set of tags suggests. Only their order in data can tell IOB1 from IOB2. */
export function schemeOfNames(names: readonly string[]): TagScheme {
  if (!areRoles(names.filter((name) => name !== 'O'))) return names.includes('O') ? 'io' : 'plain';
  return names.some((name) => 'ES'.includes(parseTag(name, 'io').role)) ? 'bioes' : 'iob2';
}

/** Bare letters are roles only if every tag is one: some sets of parts of speech have an `S` or an `E`. */
function areRoles(tags: readonly string[]): boolean {
  const prefixed = tags.filter((tag) => tag.length > 1 && hasRole(tag));
  return 2 * prefixed.length > tags.length || (tags.includes('B') && tags.every(hasRole));
}

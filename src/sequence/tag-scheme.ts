/**
 * The ways in which tags mark spans.
 *
 * - `iob2`: every span starts with `B-`, and goes on with `I-`.
 * - `iob1`: spans are `I-`, and `B-` only parts a span from one of the same type just before it.
 * - `bioes`: `B-`, `I-` and `E-` mark a longer span, and `S-` one of a single token.
 * - `io`: a run of tokens of one type is a span. Prefixes are optional, and can come in any order.
 * - `plain`: each token stands alone, as with parts of speech.
 */
export const TAG_SCHEMES = ['iob2', 'iob1', 'bioes', 'io', 'plain'] as const;

/** A way in which tags mark spans. */
export type TagScheme = (typeof TAG_SCHEMES)[number];

/** A token's place in a span: beginning, inside, end, single, or outside any. */
export type Role = 'B' | 'I' | 'E' | 'S' | 'O';

/** A tag taken apart. */
export interface ParsedTag {
  readonly role: Role;
  readonly type: string;
}

/** The tag of a token outside every span. The two edges of a sequence count as such tokens. */
export const OUTSIDE: ParsedTag = { role: 'O', type: '' };

/** BILOU and BMES are BIOES with other letters. */
const ROLES: Readonly<Record<string, Role>> = { B: 'B', I: 'I', M: 'I', E: 'E', L: 'E', S: 'S', U: 'S' };

const PREFIXED = /^([BIMELSU])(?:[-_](.+))?$/s;

/** Whether a tag starts with the letter of a role, as `B-PER` or a bare `B` does. */
export function hasRole(tag: string): boolean {
  return PREFIXED.test(tag);
}

/** Takes a tag apart. One that is only a role, such as `B`, has the type `_`. */
export function parseTag(tag: string, scheme: TagScheme): ParsedTag {
  if (scheme === 'plain') return { role: 'S', type: tag };
  if (tag === 'O') return OUTSIDE;
  const match = PREFIXED.exec(tag);
  return match ? { role: ROLES[match[1]], type: match[2] ?? '_' } : { role: 'I', type: tag };
}

/** Whether a span can go on after a tag. */
function isOpen({ role }: ParsedTag): boolean {
  return role === 'B' || role === 'I';
}

/** Whether two neighbours are in one span, by the rules of the CoNLL scorer, conlleval. */
export function continues(previous: ParsedTag, next: ParsedTag): boolean {
  return isOpen(previous) && (next.role === 'I' || next.role === 'E') && previous.type === next.type;
}

/** Whether a scheme lets one tag follow another. */
export function allows(scheme: TagScheme, previous: ParsedTag, next: ParsedTag): boolean {
  if (scheme === 'iob1') return next.role !== 'B' || (isOpen(previous) && previous.type === next.type);
  if ((scheme !== 'iob2' && scheme !== 'bioes') || continues(previous, next)) return true;
  return next.role !== 'I' && next.role !== 'E' && !(scheme === 'bioes' && isOpen(previous));
}

import { InvalidArgumentError } from 'commander';
import type { Json } from '../core/json.js';
import type { SearchSpace } from '../workflow/selection/search-space.js';
import { jsonOrText } from './flags.js';

/** The `--search` flags so far: the space of those written as `option=values`, and any written as JSON. */
export interface SearchFlag {
  readonly shared: SearchSpace;
  readonly spaces: readonly SearchSpace[];
}

const NUMBER = String.raw`-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\.\.(${NUMBER})(?::(log|linear))?$`, 'i');

/** Gathers `cost=0.1,1,10`, `cost=0.01..100`, or whole spaces in JSON. */
export function searchFlag(
  text: string,
  { shared, spaces }: SearchFlag = { shared: {}, spaces: [] },
): SearchFlag {
  if (/^\s*[[{]/.test(text)) {
    const json = jsonOrText(text);
    if (typeof json === 'string') throw new InvalidArgumentError('It is not valid JSON.');
    return { shared, spaces: [...spaces, ...([json].flat() as SearchSpace[])] };
  }
  const [, name, values] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it like cost=0.1,1,10 or cost=0.01..100.');
  if (Object.hasOwn(shared, name))
    throw new InvalidArgumentError('Give all the values of an option in one flag.');
  return { shared: { ...shared, [name]: valuesOf(values) }, spaces };
}

/** The spaces to search. Options outside JSON are tried in each. */
export function spacesOf({ shared, spaces }: SearchFlag): SearchSpace[] {
  return spaces.length === 0 ? [shared] : spaces.map((space) => ({ ...space, ...shared }));
}

function valuesOf(text: string): SearchSpace[string] {
  const [, min, max, scale] = RANGE.exec(text) ?? [];
  if (min)
    return { min: Number(min), max: Number(max), ...(scale && { log: scale.toLowerCase() === 'log' }) };
  const list = jsonOrText(`[${text}]`);
  return Array.isArray(list) ? list : text.split(',').map((value) => readValue(value.trim()));
}

/** JSON has no number such as `.5`. */
function readValue(text: string): Json {
  return new RegExp(`^${NUMBER}$`, 'i').test(text) ? Number(text) : jsonOrText(text);
}

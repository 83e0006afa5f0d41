import { distance } from 'fastest-levenshtein';
import { quote, quoteList } from '../errors/stemma-error.js';

/** The one of some names that was probably meant: a near spelling, or else the only one that is a part or the whole. */
export function closestName(name: string, choices: readonly string[]): string | undefined {
  const typed = name.slice(0, 200).toLowerCase();
  const lowered = choices.map((choice) => choice.toLowerCase());
  const distances = lowered.map((choice) => distance(typed, choice));
  const least = distances.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  if (least <= Math.max(Math.min(2, typed.length / 2), typed.length / 3))
    return choices[distances.indexOf(least)];
  const holds = (whole: string, part: string): boolean => part.length >= 5 && whole.includes(part);
  const related = choices.filter((_, at) => holds(typed, lowered[at]) || holds(lowered[at], typed));
  return related.length === 1 ? related[0] : undefined;
}

/** What follows "unknown name": the likely intended name if one is close, or else any `advice` and the choices. */
export function suggest(name: string, choices: readonly string[], advice = ''): string {
  if (choices.length === 0) return 'There are none to choose from.';
  const meant = closestName(name, choices);
  if (meant !== undefined) return `Did you mean ${quote(meant)}?`;
  return `${advice} Choose from ${quoteList(choices, 30)}.`.trimStart();
}

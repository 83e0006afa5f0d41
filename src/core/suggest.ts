import { distance } from 'fastest-levenshtein';
import { quote, quoteList } from '../errors/stemma-error.js';

/** The sentence that follows "unknown name": the likely intended name if one is close, or else the choices. */
export function suggest(name: string, choices: readonly string[]): string {
  if (choices.length === 0) return 'There are none to choose from.';
  const typed = name.slice(0, 200).toLowerCase();
  const distances = choices.map((choice) => distance(typed, choice.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b));
  return least <= Math.max(2, typed.length / 3)
    ? `Did you mean ${quote(choices[distances.indexOf(least)])}?`
    : `Choose from ${quoteList(choices, 30)}.`;
}

import { readNumber } from '../../formats/spelling/numbers.js';

/** A number that is not padded as codes are, and then a short word or two, such as `m²`, `°C` or `sq ft`. */
const AMOUNT = /^[-+−]?(?!0\d)[\d.,]*\d\s?([\p{L}°][\p{L}/²³.]{0,11}(?: [\p{L}.]{1,6})?)$/u;

/** The units of a column's amounts, such as `12 kg`, each with its spellings. None unless most texts are amounts. */
export function unitsIn(texts: readonly string[]): string[][] {
  const spellings = new Map<string, Set<string>>();
  let amounts = 0;
  for (const text of texts) {
    const unit = AMOUNT.exec(text)?.[1];
    // A currency is part of a number as it is.
    if (unit === undefined || !Number.isNaN(readNumber(text, '.')) || !Number.isNaN(readNumber(text, ',')))
      continue;
    const singular = unit.length > 2 ? unit.replace(/s$/, '') : unit;
    spellings.set(singular, (spellings.get(singular) ?? new Set<string>()).add(unit));
    amounts++;
  }
  return amounts > texts.length / 2 ? Array.from(spellings.values(), (found) => [...found].sort()) : [];
}

import { option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import type { Cell, Header } from '../core/data/row.js';
import { quote } from '../errors/stemma-error.js';
import { type DateFields, type DateOrder, instantOf, readDate } from '../formats/spelling/dates.js';
import {
  badCell,
  cellDate,
  cellText,
  type DateSpelling,
  isMarked,
  missingOption,
  NUMBER_MARKERS,
} from './cells.js';

/** The options of whatever reads dates. */
export const dateOptions = {
  pattern: option.string({
    optional: true,
    help: 'How dates are written, such as dd/MM/yyyy HH:mm. The usual spellings need none.',
  }),
  order: option.choice(['day-first', 'month-first'], {
    optional: true,
    incidental: true,
    help: 'Without a pattern, decides the likes of 01/02/2024 where the rest of the file does not.',
  }),
  missing: missingOption,
};

/** Gives the milliseconds since 1970 of a cell's date, or NaN if it is missing. */
export type DateReader = (cell: Cell, header: Header) => number;

/**
 * Reads dates by a pattern if there is one. A cell that is spelt otherwise, as a database or a spreadsheet
 * would export it, is still read unless it has day and month the other way round.
 *
 * @param owner The component's type, for errors.
 */
export function dateReader(options: DateSpelling & { readonly pattern?: string }, owner: string): DateReader {
  const { pattern, missing = NUMBER_MARKERS } = options;
  if (pattern === undefined) return (cell, header) => cellDate(cell, header, options);
  const { form, order } = compile(pattern, owner);
  return (cell, header) => {
    if (cell instanceof Date) return cell.getTime();
    if (isMarked(cell, missing)) return Number.NaN;
    const text = cellText(cell);
    const fields = form.exec(text)?.groups;
    if (!fields && !order) return cellDate(cell, header, options);
    const instant = fields ? instantOf(fields) : readDate(text, order as DateOrder);
    if (!Number.isNaN(instant)) return instant;
    throw badCell(`${quote(cell)} is not a date like ${quote(pattern)}. Fix the cell or the pattern.`);
  };
}

const LONGEST_PATTERN = 100;

const TWO_DIGITS = '\\d\\d?';
const WORD = '[^\\s\\d,./-]{1,20}\\.?';

/** The letters of Unicode's date patterns: the field that each fills, and what a run of so many matches. */
const LETTERS = new Map<string, readonly [keyof DateFields | 'weekday', (count: number) => string]>([
  ['y', ['year', (count) => (count === 2 ? '\\d\\d' : '\\d{4}')]],
  ['M', ['month', (count) => (count > 2 ? WORD : TWO_DIGITS)]],
  ['d', ['day', () => TWO_DIGITS]],
  ['H', ['hour', () => TWO_DIGITS]],
  ['h', ['hour', () => TWO_DIGITS]],
  ['m', ['minute', () => TWO_DIGITS]],
  ['s', ['second', () => TWO_DIGITS]],
  ['S', ['fraction', () => '\\d{1,9}']],
  ['a', ['half', () => '[ap]\\.?m\\.?']],
  ['X', ['zone', () => 'Z|[-+]\\d\\d(?::?\\d\\d)?']],
  ['Z', ['zone', () => 'Z|[-+]\\d\\d(?::?\\d\\d)?']],
  ['E', ['weekday', () => WORD]],
]);

function compile(pattern: string, owner: string): { form: RegExp; order: DateOrder | undefined } {
  const refuse = (problem: string): never => {
    throw wrongOption(`${owner}.pattern`, `${quote(pattern)} ${problem}. An example is "dd/MM/yyyy HH:mm".`);
  };
  if (pattern.length > LONGEST_PATTERN) refuse(`has more than ${LONGEST_PATTERN} characters`);
  const filled: string[] = [];
  const source = pattern.replace(
    /'([^']*)'|([a-zA-Z])\2*|./gs,
    (run: string, quoted?: string, letter?: string) => {
      if (!letter) return (quoted === undefined ? run : quoted || "'").replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      const [field, matches] =
        LETTERS.get(letter) ??
        refuse(`has the letter ${letter}. Use ${[...LETTERS.keys()].join(' ')}, and quote other text`);
      if (filled.includes(field)) refuse(`gives the ${field} twice`);
      filled.push(field);
      return `(?<${field}>${matches(run.length)})`;
    },
  );
  if (filled.every((field) => field === 'weekday')) refuse('holds no part of a date');
  if (filled.includes('minute') && !filled.includes('hour'))
    refuse('has minutes (mm) but no hours. The month is MM');
  const [year, month, day] = ['year', 'month', 'day'].map((field) => filled.indexOf(field));
  const saysOrder = month >= 0 && day >= 0 && year !== 0 && !pattern.includes('MMM');
  return {
    form: new RegExp(`^${source}$`, 'i'),
    order: saysOrder ? (day < month ? 'day-first' : 'month-first') : undefined,
  };
}

import { option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import type { Cell, Header } from '../core/data/row.js';
import { literalPattern } from '../core/patterns.js';
import { quote } from '../errors/stemma-error.js';
import {
  DAY_MILLISECONDS,
  type DateFields,
  type DateOrder,
  instantOf,
  readDate,
} from '../formats/spelling/dates.js';
import {
  badCell,
  cellDate,
  cellText,
  type DateSpelling,
  isMarked,
  missingOption,
  NUMBER_MARKERS,
} from './cells.js';

/** The ways to write a date as one number: the number at the start of 1970, and the milliseconds in a step. */
const SERIALS = {
  spreadsheet: { origin: 25_569, step: DAY_MILLISECONDS },
  unix: { origin: 0, step: 1000 },
  'unix-ms': { origin: 0, step: 1 },
};

/** A way to write a date as one number. */
export type Serial = keyof typeof SERIALS;

/** Every {@link Serial}. */
export const SERIAL_NAMES = Object.keys(SERIALS) as Serial[];

/** The milliseconds since 1970 that a serial number stands for. */
export function instantOfSerial(number: number, serial: Serial): number {
  return Math.round((number - SERIALS[serial].origin) * SERIALS[serial].step);
}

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
  serial: option.choice(SERIAL_NAMES, {
    optional: true,
    incidental: true,
    help: "What a plain number counts: a spreadsheet's days, or Unix time in seconds or milliseconds.",
  }),
  missing: missingOption,
};

/** Gives the milliseconds since 1970 of a cell's date, or NaN if it is missing. */
export type DateReader = (cell: Cell, header: Header) => number;

interface DateOptions extends DateSpelling {
  readonly pattern?: string;
  readonly serial?: Serial;
}

/** The start of the year 10,000. A later serial date is one that was counted in a smaller step. */
const LATEST_INSTANT = 253_402_300_800_000;

/**
 * Reads dates by a pattern if there is one. A cell that is spelt otherwise, as a database or a spreadsheet
 * would export it, is still read unless it has day and month the other way round.
 *
 * @param owner The component's type, for errors.
 */
export function dateReader(options: DateOptions, owner: string): DateReader {
  const [{ serial, missing }, readSpelt] = [options, speltDateReader(options, owner)];
  if (!serial) return readSpelt;
  return (cell, header) => {
    if (!/^-?\d+([.,]\d+)?$/.test(cellText(cell))) return readSpelt(cell, header);
    if (missing && isMarked(cellText(cell), missing)) return Number.NaN;
    const instant = instantOfSerial(Number(cellText(cell).replace(',', '.')), serial);
    if (Math.abs(instant) < LATEST_INSTANT) return instant;
    throw badCell(`${quote(cell)} is too large for a ${serial} date. Write it like 2024-02-29.`);
  };
}

function speltDateReader(options: DateOptions, owner: string): DateReader {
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
      if (!letter) return literalPattern(quoted === undefined ? run : quoted || "'");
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

import { option } from '../../core/components/option.js';
import type { Spelling } from '../../core/data/row.js';
import type { GridRow } from '../grid.js';
import type { Layout } from '../table-layout.js';
import { type DateOrder, readDate } from './dates.js';
import { type DecimalMark, readNumber, readPlainNumber } from './numbers.js';

/** What the cells of a column show when they are read under each of two conventions. */
export interface Evidence<Convention extends string> {
  /** The value of each cell, under the first convention that reads it. NaN where neither does. */
  readonly values: readonly number[];
  /** How many cells either convention reads. */
  readonly readable: number;
  /** For each convention that is alone in reading some cell, the position of the first such cell. */
  readonly shown: ReadonlyMap<Convention, number>;
  /** The position of the first cell that they read as different values. */
  readonly ambiguous: number | undefined;
}

/** Reads texts as numbers with either decimal mark. */
export function weighNumbers(texts: readonly string[]): Evidence<DecimalMark> {
  return weigh(texts, ['.', ','], (text, mark) => {
    const plain = readPlainNumber(text, mark);
    if (Number.isNaN(plain)) return readNumber(text, mark);
    return text.includes(mark === '.' ? ',' : '.') ? Number.NaN : plain;
  });
}

/** Reads texts as dates in either order. */
export function weighDates(texts: readonly string[]): Evidence<DateOrder> {
  return weigh(texts, ['day-first', 'month-first'], readDate);
}

function weigh<Convention extends string>(
  texts: readonly string[],
  [one, other]: readonly [Convention, Convention],
  read: (text: string, convention: Convention) => number,
): Evidence<Convention> {
  const shown = new Map<Convention, number>();
  let readable = 0;
  let ambiguous: number | undefined;
  const values = texts.map((text, position) => {
    if (!/[\d０-９]/.test(text)) return Number.NaN;
    const [first, second] = [read(text, one), read(text, other)];
    if (Number.isNaN(first) && Number.isNaN(second)) return first;
    readable++;
    const only = Number.isNaN(first) ? other : Number.isNaN(second) ? one : undefined;
    if (only && !shown.has(only)) shown.set(only, position);
    if (!only && first !== second) ambiguous ??= position;
    return only === other ? second : first;
  });
  return { values, readable, shown, ambiguous };
}

/** The convention that some columns show, if they show exactly one. */
export function agreedOn<Convention extends string>(
  columns: readonly Evidence<Convention>[],
): Convention | undefined {
  const shown = new Set(columns.flatMap((column) => [...column.shown.keys()]));
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** The options of a format whose numbers and dates are text. */
export const spellingOptions = {
  decimalMark: option.choice(['.', ','], {
    optional: true,
    help: 'Decides the likes of 1,234. Detected if left out.',
  }),
  dateOrder: option.choice(['day-first', 'month-first'], {
    optional: true,
    help: 'Decides the likes of 01/02/2024. Detected if left out.',
  }),
};

/** What the first rows of a table show of its spelling. Only columns that mostly hold numbers or dates count. */
export function findSpelling(grid: readonly GridRow[], layout: Layout, given: Spelling): Spelling {
  const rows = grid.filter(({ line }) => line >= layout.firstLine);
  const columns = layout.names.map((_, column) =>
    rows
      .map(({ cells }) => cells[column])
      .filter((cell): cell is string => typeof cell === 'string' && /\d/.test(cell)),
  );
  const telling = <Convention extends string>(
    sign: RegExp,
    weighColumn: (texts: readonly string[]) => Evidence<Convention>,
  ): Evidence<Convention>[] =>
    columns
      .filter((texts) => texts.some((text) => sign.test(text)))
      .map(weighColumn)
      .filter(({ readable, values }) => readable >= 0.9 * values.length);
  return {
    decimalMark: given.decimalMark ?? agreedOn(telling(/^.{0,30}[.,]\d/, weighNumbers)),
    dateOrder: given.dateOrder ?? agreedOn(telling(/^\D{0,12}\d\d?[-/.] ?\d\d?[-/.]/, weighDates)),
  };
}

import { option } from '../core/components/option.js';
import type { Cell, Header } from '../core/data/row.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { type DateOrder, readDate, readIsoDate } from '../formats/spelling/dates.js';
import { type DecimalMark, readNumber, readPlainNumber } from '../formats/spelling/numbers.js';

/** What means a missing value among categories, in lower case. Saved models rely on this list as it is. */
export const CATEGORY_MARKERS: readonly string[] = ['?', 'na', 'n/a', '#n/a', '<na>', 'nan', 'null', '\\n'];

/** What means a missing value among numbers or dates, in lower case. Saved models rely on it too. */
export const NUMBER_MARKERS: readonly string[] = [
  ...CATEGORY_MARKERS,
  ...['n.a.', 'nat', 'none', 'nil', 'missing', 'unknown', '.', '..', '-', '--', '–', '—'],
];

/** The option of whatever reads cells that can be missing. */
export const missingOption = option.list(option.string(), {
  optional: true,
  incidental: true,
  help: 'What stands for a missing value besides an empty cell, in any case. By default ?, NA, null and the like.',
});

/** The option of whatever reads numbers. */
export const decimalMarkOption = option.choice(['.', ','], {
  optional: true,
  incidental: true,
  help: 'Decides the likes of 1,234 where the rest of the file does not.',
});

/** The option of whatever reads amounts such as 12 kg. */
export const unitsOption = option.list(option.string(), {
  optional: true,
  incidental: true,
  help: 'The spellings of the one unit that may follow a number, such as "kg" and "kgs".',
});

/** Whether a cell holds nothing, or nothing but spaces. */
export function isBlank(cell: Cell): boolean {
  if (typeof cell === 'string') return cell.trim() === '';
  return cell === null || cell === undefined || Number.isNaN(cell);
}

/** Whether a cell is blank or one of the markers. */
export function isMarked(cell: Cell, markers: readonly string[]): boolean {
  if (typeof cell !== 'string') return isBlank(cell);
  const text = cell.trim().toLowerCase();
  return text === '' || markers.some((marker) => marker.toLowerCase() === text);
}

/** A cell as text, without spaces around it. The items of a list are joined by commas. */
export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell.trim();
  if (cell instanceof Date) return cell.toJSON() ?? '';
  if (Array.isArray(cell)) return cell.map(cellText).join(', ');
  if (typeof cell !== 'object' || cell === null) return String(cell ?? '');
  throw badCell(`${quote(cell)} is not text, a number, a boolean, a date or a list of those.`);
}

/** The items of a list, or of text with separators between them, which may be written as in JSON or Python. */
export function cellItems(cell: Cell, separator: string | RegExp): readonly Cell[] {
  if (Array.isArray(cell)) return cell;
  if (ArrayBuffer.isView(cell)) return Array.from(cell as unknown as Float64Array);
  const text = cellText(cell);
  if (!/^\[.*\]$|^\{.*\}$/s.test(text)) return text === '' ? [] : text.split(separator);
  const inside = text.slice(1, -1).trim();
  return inside === ''
    ? []
    : inside.split(separator).map((item) => item.trim().replace(/^(["'])(.*)\1$/s, '$2'));
}

/** How to read numbers. */
export interface NumberSpelling {
  readonly decimalMark?: DecimalMark;
  readonly missing?: readonly string[];
  readonly units?: readonly string[];
}

/** A text without the longest of some units that it ends in. */
export function withoutUnit(text: string, units: readonly string[] = []): string {
  const amount = text.trimEnd();
  const lengths = units.map((unit) => (amount.endsWith(unit) ? unit.length : 0));
  return amount.slice(0, amount.length - Math.max(0, ...lengths)).trimEnd();
}

/** The number in a cell, or NaN if it is missing. Text that is no number, or could be two, is an error. */
export function cellNumber(
  cell: Cell,
  header: Header,
  { decimalMark, missing, units }: NumberSpelling,
): number {
  if (typeof cell !== 'string') return missing?.includes(cellText(cell)) ? Number.NaN : typedNumber(cell);
  // Markers that were given may themselves be numbers, such as -999.
  if (missing && isMarked(cell, missing)) return Number.NaN;
  const shown = header.spelling?.decimalMark;
  const mark = shown ?? decimalMark ?? header.decimalMark ?? '.';
  const plain = readPlainNumber(cell, mark);
  if (!Number.isNaN(plain) || isMarked(cell, missing ?? NUMBER_MARKERS)) return plain;

  const amount = units ? withoutUnit(cell, units) : cell;
  const [value, otherwise] = [readNumber(amount, mark), readNumber(amount, mark === '.' ? ',' : '.')];
  if (Number.isNaN(value) && Number.isNaN(otherwise)) throw notANumber(cell, units?.[0]);
  if (Number.isNaN(value)) return otherwise;
  // A separator is taken for one of thousands only on good grounds, as the mistake is a factor of 1,000.
  const grounded = shown !== undefined || decimalMark === (header.decimalMark ?? mark);
  if (grounded || !(Math.abs(otherwise) < Math.abs(value))) return value;
  throw badCell(
    `${quote(cell)} is ambiguous: it can be ${value} or ${otherwise}. ` +
      'Write it without a thousands separator, or give the decimal mark (--decimal-mark).',
  );
}

function typedNumber(cell: Cell): number {
  if (cell === null || cell === undefined) return Number.NaN;
  if (typeof cell === 'object' || Math.abs(Number(cell)) === Number.POSITIVE_INFINITY) throw notANumber(cell);
  return Number(cell);
}

function notANumber(cell: Cell, unit?: string): StemmaError {
  const wanted = unit === undefined ? 'a number' : `a number of ${quote(unit)}`;
  return badCell(`${quote(cell)} is not ${wanted}. Fix the cell, or treat the column as a category.`);
}

/** How to read dates. */
export interface DateSpelling {
  readonly order?: DateOrder;
  readonly missing?: readonly string[];
}

/** The date in a cell, in milliseconds since 1970, or NaN if it is missing. Text that could be two is an error. */
export function cellDate(cell: Cell, header: Header, { order, missing }: DateSpelling): number {
  if (cell instanceof Date) return cell.getTime();
  if (missing && isMarked(cell, missing)) return Number.NaN;
  const text = cellText(cell);
  const iso = readIsoDate(text);
  if (!Number.isNaN(iso) || isMarked(cell, missing ?? NUMBER_MARKERS)) return iso;

  const known = header.spelling?.dateOrder ?? order ?? (isDotted(text) ? 'day-first' : undefined);
  const value = readDate(text, known ?? 'day-first');
  if (known && !Number.isNaN(value)) return value;
  const otherwise = readDate(text, known === 'month-first' ? 'day-first' : 'month-first');
  if (Number.isNaN(value) && Number.isNaN(otherwise)) {
    throw badCell(
      `${quote(cell)} is not a date. Write it like 2024-02-29, or give the column's date pattern.`,
    );
  }
  if (known && header.spelling?.dateOrder) {
    throw badCell(`${quote(cell)} is not ${known} like the file's other dates. Write dates like 2024-02-29.`);
  }
  if (Number.isNaN(value) || Number.isNaN(otherwise) || value === otherwise) {
    return Number.isNaN(value) ? otherwise : value;
  }
  throw badCell(
    `${quote(cell)} is ambiguous: the day or the month can be first. Write it like 2024-02-29, or give the date order (--date-order).`,
  );
}

/** Whether a date is written like 01.02.2024, which puts the day first wherever it is usual. */
export function isDotted(text: string): boolean {
  return /^\d\d?\. ?\d\d?\./.test(text);
}

/** The error for a cell that cannot be used. The row processor adds its place. */
export function badCell(problem: string): StemmaError {
  return new StemmaError('BAD_DATA', problem);
}

import type { Run } from '../../compute/run.js';
import type { Cell } from '../../core/data/row.js';
import { damaged } from '../compression.js';
import type { GridRow } from '../grid.js';
import { DAY_MILLISECONDS } from '../spelling/dates.js';
import type { Sheet, Workbook } from './workbook.js';
import { RichText, streamXml, type XmlHandler } from './xml.js';

const MOST_COLUMNS = 16_384;
/** The serial numbers of 1970-01-01 in the two systems of dates. */
const [UNIX_DAY_1900, UNIX_DAY_1904] = [25_569, 24_107];

/**
 * Yields the rows of a sheet that hold anything, some at a time. Each ends with its last filled cell.
 *
 * @param run Is warned of formulas that have no result.
 */
export async function* sheetRows(workbook: Workbook, sheet: Sheet, run?: Run): AsyncGenerator<GridRow[]> {
  const reader = new SheetReader(workbook);
  for await (const _piece of streamXml(workbook.zip, sheet.path, reader)) yield reader.rows.splice(0);
  yield reader.rows;
  if (reader.uncalculated === undefined) return;
  run?.warn(
    `${workbook.zip.file} has formulas that were saved without their results, the first in row ${reader.uncalculated}. ` +
      'Their cells are read as empty. Open the workbook in a spreadsheet program and save it again.',
  );
}

class SheetReader implements XmlHandler {
  readonly rows: GridRow[] = [];
  /** The first row with a formula that no program has worked out. */
  uncalculated: number | undefined;
  readonly #workbook: Workbook;
  readonly #content = new RichText();
  #line = 0;
  #cells: Cell[] = [];
  #column = -1;
  #hasFormula = false;
  #attributes: Record<string, string> = {};

  constructor(workbook: Workbook) {
    this.#workbook = workbook;
  }

  open(name: string, attributes: () => Record<string, string>): void {
    if (name === 'c') {
      this.#attributes = attributes();
      this.#hasFormula = false;
      this.#column = this.#attributes.r ? columnOf(this.#attributes.r) : this.#column + 1;
    } else if (name === 'row') {
      this.#line = Math.max(Number(attributes().r) || 0, this.#line + 1);
      this.#column = -1;
    } else if (name === 'f') this.#hasFormula = true;
    else this.#content.open(name);
  }

  text(text: string): void {
    this.#content.add(text);
  }

  close(name: string): void {
    if (name === 'c') this.#place(this.#cellOf(this.#content.take()));
    else if (name === 'row' && this.#cells.length > 0) {
      this.rows.push({ cells: this.#cells, line: this.#line });
      this.#cells = [];
    } else this.#content.close(name);
  }

  #place(cell: Cell): void {
    if (cell === '') return;
    if (this.#column < 0 || this.#column >= MOST_COLUMNS) throw this.#fault('lies outside the sheet');
    while (this.#cells.length < this.#column) this.#cells.push(null);
    this.#cells[this.#column] = cell;
  }

  /** A formula gives the value that was saved with it, and an error such as `#N/A` gives its text. */
  #cellOf(text: string): Cell {
    const { t: type = 'n', s: style } = this.#attributes;
    if (text === '') {
      if (this.#hasFormula && type === 'n') this.uncalculated ??= this.#line;
      return '';
    }
    if (type === 'b') return text === '1' || text === 'true';
    if (type === 'd') return dateOf(text);
    if (type === 's') {
      const shared = this.#workbook.strings[Number(text)];
      if (shared === undefined) throw this.#fault('refers to text that is not there');
      return shared;
    }
    const value = Number(text);
    if (type !== 'n' || !Number.isFinite(value)) return text.trim();
    switch (this.#workbook.styles[Number(style ?? 0)]) {
      case 'date':
        return this.#dateOfSerial(value);
      case 'time':
        return value >= 0 && value < 1 ? timeOf(value) : value;
      default:
        return text.length > 15 && /^-?\d+$/.test(text) && !Number.isSafeInteger(value)
          ? BigInt(text)
          : value;
    }
  }

  #dateOfSerial(serial: number): Cell {
    // The 1900 system counts a 29 February 1900, which never was.
    const unixDay = this.#workbook.from1904
      ? UNIX_DAY_1904
      : UNIX_DAY_1900 - (serial > 0 && serial < 60 ? 1 : 0);
    const date = new Date(Math.round((serial - unixDay) * DAY_MILLISECONDS));
    return Number.isNaN(date.getTime()) ? serial : date;
  }

  #fault(problem: string): Error {
    return damaged(this.#workbook.zip.file, `a cell in row ${this.#line} ${problem}`);
  }
}

/** The position, from 0, of the column in a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** A workbook's dates have no time zone, so they are read in UTC on every machine. */
function dateOf(text: string): Cell {
  const date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  return Number.isNaN(date.getTime()) ? text : date;
}

function timeOf(shareOfDay: number): string {
  return new Date(Math.round(shareOfDay * 86_400) * 1000).toISOString().slice(11, 19);
}

import { commonest, filledLength, type GridRow } from './grid.js';
import { isEmpty, isFigure, isHeaderRow, isYear, spellsNames, textOf } from './header-row.js';

/** What is known of a table beforehand. */
export interface KnownLayout {
  readonly header?: readonly string[];
  readonly hasHeader?: boolean;
  readonly skip?: number;
  /** Names that are expected among the columns. */
  readonly columns?: readonly string[];
}

const MOST_TITLE_ROWS = 30;

/** Whether the first of some rows holds the names of the columns. */
export function startsWithHeader(rows: readonly GridRow[], { header, columns }: KnownLayout): boolean {
  const cells = rows.map((row) => row.cells);
  if (header) return spellsNames(cells[0], header) || isHeaderRow(cells) === 'yes';
  if (holdsExpectedName(rows[0], columns)) return true;
  const verdict = isHeaderRow(cells);
  return verdict === 'unclear'
    ? !columns?.length || !columns.every((name) => isPosition(name, rows[0]))
    : verdict !== 'no';
}

/** A number among the expected names is a position, as in a table that had no header, unless it must be a year. */
function isPosition(name: string, { cells }: GridRow): boolean {
  return /^\d+$/.test(name) && !(isYear(name) && Number(name) > cells.length + 1);
}

/** Whether a row names one of the columns that are expected. */
export function holdsExpectedName(row: GridRow, columns: readonly string[] = []): boolean {
  const names = new Set(row.cells.map((cell) => textOf(cell).toLowerCase()));
  return columns.some((name) => !isPosition(name, row) && names.has(name.toLowerCase()));
}

/** Counts the rows above the table, such as a title and notes. */
export function countTitles(rows: readonly GridRow[], known: KnownLayout): number {
  const sparse = countSparseRows(rows, known);
  return known.hasHeader === false ? sparse : sparse + countAboveHeader(rows.slice(sparse), known);
}

/**
 * A title that holds separators looks like a row. It is told by a plain header further down, which the rows
 * above are parted from by a blank line, by their width, or by not having the names that are expected.
 */
function countAboveHeader(rows: readonly GridRow[], { columns }: KnownLayout): number {
  const width = commonest(rows.map(({ cells }) => cells.length));
  for (let at = 1; at <= MOST_TITLE_ROWS && at < rows.length - 1; at++) {
    const [above, row, below] = rows.slice(at - 1, at + 2);
    if (holdsExpectedName(above, columns)) break;
    if (row.cells.length !== width || row.cells.some(isFigure)) continue;
    const named = holdsExpectedName(row, columns);
    const afterGap = row.line > lastLine(above) + 1 && below.line === lastLine(row) + 1;
    const ragged = rows.slice(0, at).every(({ cells }) => cells.length !== width);
    if (!named && !afterGap && !ragged) continue;
    const table = rows.slice(at).map(({ cells }) => cells);
    if (table.slice(1).some((cells) => spellsNames(cells, table[0].map(textOf)))) break;
    const verdict = isHeaderRow(table);
    if (verdict === 'yes' || (named && verdict !== 'no')) return at;
  }
  return 0;
}

function lastLine({ cells, line }: GridRow): number {
  return line + cells.join('').split(/\r\n?|\n/).length - 1;
}

/** Counts the first rows that fill far fewer cells than the table's rows do. */
function countSparseRows(rows: readonly GridRow[], known: KnownLayout): number {
  const width = commonest(rows.map(({ cells }) => cells.length));
  const extent = rows.reduce((most, { cells }) => Math.max(most, filledLength(cells)), 0);
  const isSparse = ({ cells }: GridRow): boolean => {
    const filled = cells.filter((cell) => !isEmpty(cell)).length;
    if (cells.length !== width && textOf(cells[0]).startsWith('#')) return true;
    return filledLength(cells) < Math.min(width, extent) && (filled === 1 || filled <= extent / 2);
  };
  const count = rows.slice(0, MOST_TITLE_ROWS + 1).findIndex((row) => !isSparse(row));
  if (count <= 0) return 0;
  // A row with its full share of separators may be data with empty cells, unless a header comes after it.
  const short = rows.slice(0, count).every(({ cells }) => cells.length === 1 || /^#/.test(textOf(cells[0])));
  if (short) return count;
  const table = rows.slice(count);
  return known.hasHeader !== false && startsWithHeader(table, known) ? count : 0;
}

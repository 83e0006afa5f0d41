import type { Run } from '../compute/run.js';
import { option } from '../core/components/option.js';
import type { Header } from '../core/data/row.js';
import { type Place, quote, StemmaError } from '../errors/stemma-error.js';
import { commonest, filledLength, type GridRow } from './grid.js';
import { isEmpty, spellsNames, textOf } from './header-row.js';
import { warnOfUnits } from './odd-rows.js';
import { countTitles, type KnownLayout, startsWithHeader } from './table-start.js';

/** The options of the formats that hold a grid of cells. */
export const layoutOptions = {
  header: option.list(option.string(), {
    optional: true,
    minLength: 1,
    help: "Names of the columns, for a table that has none or in place of the table's own.",
  }),
  hasHeader: option.boolean({
    optional: true,
    help: 'Whether the first row holds names and not data. Detected if left out.',
  }),
  skip: option.integer({
    optional: true,
    min: 0,
    help: 'Lines above the table, such as a title. Detected if left out.',
  }),
};

/** Where a table lies in a grid. */
export interface Layout {
  readonly skip: number;
  readonly hasHeader: boolean;
  readonly names: readonly string[];
  /** Whether the names are only the columns' positions. */
  readonly positional?: boolean;
  /** The first line that may hold data. */
  readonly firstLine: number;
}

/** How many rows a layout is judged by. */
export const SURVEYED_ROWS = 500;

/** The header of the rows in a layout. */
export function headerOf({ names, positional }: Layout): Header {
  return positional ? { names, positional } : { names };
}

/** Finds the table in the first rows of a grid, and notes whatever is not as usual. */
export function findLayout(grid: readonly GridRow[], known: KnownLayout, file: string, run: Run): Layout {
  const below = grid.filter(({ line }) => line > (known.skip ?? 0));
  const titles = known.skip === undefined ? countTitles(below, known) : 0;
  const rows = below.slice(titles);
  if (rows.length === 0) {
    return {
      skip: known.skip ?? 0,
      hasHeader: false,
      names: known.header ?? [],
      firstLine: (known.skip ?? 0) + 1,
    };
  }
  const [{ cells: first, line }] = rows;
  if (titles > 0) {
    const title = quote(
      below[0].cells
        .filter((cell) => !isEmpty(cell))
        .map(textOf)
        .join(' '),
    );
    run.note(`${file}: the table starts on line ${line}. What is above it (${title}) is left out.`);
  }
  const hasHeader = known.hasHeader ?? startsWithHeader(rows, known);
  const names = known.header ?? nameColumns(rows, hasHeader);
  if (known.hasHeader === undefined && !hasHeader && !known.header) {
    run.note(`${file} has no header, so its columns are named 1 to ${names.length}.`);
  }
  if (known.hasHeader === undefined && hasHeader && known.header && !spellsNames(first, known.header)) {
    run.note(`${file}: line ${line} looks like a header. The names that were given replace it.`);
  }
  if (known.hasHeader === undefined && hasHeader) warnOfUnits(rows.slice(1), file, run);
  requireDistinct(names, known.header ? { file } : { file, line });
  return {
    skip: known.skip ?? (titles > 0 ? line - 1 : 0),
    hasHeader,
    names,
    positional: !hasHeader && !known.header,
    firstLine: line + (hasHeader ? 1 : 0),
  };
}

/** A column without a name is named by its position. Those at the right that hold nothing are left out. */
function nameColumns(rows: readonly GridRow[], hasHeader: boolean): string[] {
  const first = rows[0].cells;
  const used = rows.reduce((most, { cells }) => Math.max(most, filledLength(cells)), 0);
  const width = Math.min(used, hasHeader ? first.length : commonest(rows.map(({ cells }) => cells.length)));
  const given = Array.from({ length: width }, (_, column) => (hasHeader ? textOf(first[column]) : ''));
  const taken = new Set(given);
  return given.map(
    (name, column) => name || (taken.has(`${column + 1}`) ? `column ${column + 1}` : `${column + 1}`),
  );
}

/** Throws an error that names the first column name that occurs twice. */
export function requireDistinct(names: readonly string[], place: Place): void {
  const positions = new Map<string, number>();
  for (const [position, name] of names.entries()) {
    const earlier = positions.get(name);
    if (earlier !== undefined) {
      throw new StemmaError(
        'BAD_DATA',
        `The column name ${quote(name)} is a duplicate: columns ${earlier + 1} and ${position + 1} both have it. ` +
          'Give each column its own name.',
        { place },
      );
    }
    positions.set(name, position);
  }
}

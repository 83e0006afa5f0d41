import { StemmaError } from '../../errors/stemma-error.js';
import { readFurther } from '../file-start.js';
import type { FileStart } from '../format.js';
import { commonest, filledLength, type GridRow } from '../grid.js';
import { isFigure } from '../header-row.js';
import { LONGEST_RECORD } from '../lines.js';
import { SURVEYED_ROWS } from '../table-layout.js';
import { type Dialect, RecordCursor } from './record-cursor.js';

/** In order of preference: the rarer a character is inside cells, the more its regularity means. */
const DELIMITERS = ['\t', ';', '|', ','];

const FEWEST_ROWS = 3;
const MOST_COLUMNS = 1_000_000;

/** The first rows of a file under one dialect. */
export interface Trial {
  readonly dialect: Dialect;
  readonly rows: readonly GridRow[];
  /** The usual number of cells. */
  readonly width: number;
  /** The share of the records that have that many. */
  readonly regularity: number;
  readonly quotedCells: number;
}

/** The delimiter that Excel's `sep=;` on the first line declares. */
export function declaredDelimiter({ lines }: FileStart): string | undefined {
  return /^"?sep=(.)"?[,;\s]*$/i.exec(lines[0] ?? '')?.[1];
}

/** Like {@link tryDialects}, but reads on if the start of the file holds too few whole rows to judge by. */
export async function findDialect(
  start: FileStart,
  given: Partial<Dialect>,
  encoding?: string,
): Promise<Trial> {
  const trial = tryDialects(start, given);
  if (trial.width > MOST_COLUMNS) {
    throw new StemmaError(
      'LIMIT',
      `The table has more than ${MOST_COLUMNS.toLocaleString('en')} columns. Check its delimiter and line breaks, or give the data as vectors.`,
      { place: { file: start.source.name } },
    );
  }
  const enough = start.whole || trial.rows.length >= FEWEST_ROWS || start.bytes.length >= LONGEST_RECORD;
  return enough ? trial : findDialect(await readFurther(start, encoding), given, encoding);
}

/** Reads the start of a file under the dialect that suits it best, within what is given. */
export function tryDialects(start: FileStart, given: Partial<Dialect> = {}): Trial {
  const attempt = (delimiter: string): Trial => tryDelimiter(start, delimiter, given.quoting);
  const declared = given.delimiter ?? declaredDelimiter(start);
  if (declared !== undefined) return attempt(declared);
  const usual = ['tsv', 'tab'].includes(start.extension) ? '\t' : ',';
  const trials = DELIMITERS.filter((delimiter) => start.text.includes(delimiter)).map(attempt);
  const best = trials
    .filter((trial) => isTable(trial, usual))
    .reduce<Trial | undefined>((a, b) => (a && merit(a) >= merit(b) ? a : b), undefined);
  if (best) return best;
  const spaced = attempt(' ');
  return isTableOfFigures(spaced) ? spaced : attempt(usual);
}

/** A delimiter other than the usual one must also occur in the header, or it is only part of a lone column's text. */
function isTable({ dialect, width, rows, regularity }: Trial, usual: string): boolean {
  if (width < 2) return false;
  return dialect.delimiter === usual || rows[0].cells.length > 1 || regularity >= 0.5;
}

function merit({ rows, width, regularity, quotedCells }: Trial): number {
  // Splitting at the wrong character leaves quotes, or the right character, inside the cells.
  const cells = rows.slice(0, 20).flatMap((row) => row.cells as string[]);
  const torn = cells.filter((cell) => /\t|[,;|]"|"[,;|]/.test(cell)).length / cells.length;
  const headed = rows[0].cells.length === width;
  return regularity - torn / 2 + (headed ? 0.1 : 0) + (quotedCells > 0 ? 0.01 : 0);
}

function isTableOfFigures({ rows, width, regularity }: Trial): boolean {
  const cells = rows.slice(1, 20).flatMap((row) => row.cells.slice(0, filledLength(row.cells)));
  return (
    width > 1 && regularity > 0.9 && cells.length > 0 && cells.filter(isFigure).length > cells.length / 2
  );
}

function tryDelimiter(start: FileStart, delimiter: string, quoting: Dialect['quoting'] | undefined): Trial {
  if (quoting || delimiter !== '\t') return tryDialect(start, { delimiter, quoting: quoting ?? 'standard' });
  // Tab-separated text is written both with and without quoting. A writer that quotes leaves no bare quote.
  const lenient = tryDialect(start, { delimiter, quoting: 'lenient' });
  const plain = tryDialect(start, { delimiter, quoting: 'none' });
  const bare = plain.rows.flatMap(({ cells }) => (cells as string[]).filter((cell) => /^[^"]+"./.test(cell)));
  return bare.length > lenient.quotedCells && plain.regularity >= lenient.regularity ? plain : lenient;
}

function tryDialect(start: FileStart, dialect: Dialect): Trial {
  const cursor = new RecordCursor(start.text, 1, dialect, start.whole);
  if (declaredDelimiter(start)) cursor.endLine();
  const rows: GridRow[] = [];
  let broken = 0;
  while (!cursor.done && rows.length + broken < SURVEYED_ROWS) {
    const row = { cells: [], line: cursor.line };
    const complete = cursor.readRecord(row.cells);
    if (complete && filledLength(row.cells) > 0) rows.push(row);
    // The end of the text may only have cut a quoted cell in two.
    else if (!complete && (start.whole || !cursor.done)) broken++;
  }
  const width = commonest(rows.map(({ cells }) => cells.length));
  const regular = rows.filter(({ cells }) => cells.length === width).length;
  const regularity = regular / Math.max(rows.length + broken, 1);
  return { dialect, rows, width, regularity, quotedCells: cursor.quotedCells };
}

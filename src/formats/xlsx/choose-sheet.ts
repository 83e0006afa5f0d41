import type { Run } from '../../compute/run.js';
import { suggest } from '../../core/suggest.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import type { GridRow } from '../grid.js';
import { textOf } from '../header-row.js';
import { SURVEYED_ROWS } from '../table-layout.js';
import { sheetRows } from './sheet-rows.js';
import type { Sheet, Workbook } from './workbook.js';

/** A sheet with its first rows. */
export interface Survey {
  readonly sheet: Sheet;
  readonly rows: readonly GridRow[];
}

/** Reads the first rows of a sheet. */
export async function survey(workbook: Workbook, sheet: Sheet, skip = 0): Promise<Survey> {
  const rows: GridRow[] = [];
  for await (const found of sheetRows(workbook, sheet)) {
    for (const row of found) if (row.line > skip && rows.push(row) === SURVEYED_ROWS) return { sheet, rows };
  }
  return { sheet, rows };
}

/** The sheet with a name, in any case, or with a number from 1. */
export function sheetNamed({ sheets, zip }: Workbook, wanted: string): Sheet {
  const sheet =
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const advice = suggest(
    wanted,
    sheets.map(({ name }) => name),
  );
  throw new StemmaError('BAD_OPTION', `There is no sheet ${quote(wanted)}. ${advice}`, {
    place: { file: zip.file },
  });
}

/** The first visible sheet that holds a table, with the expected columns if any has them. */
export async function chooseSheet(
  workbook: Workbook,
  columns: readonly string[] | undefined,
  run: Run,
): Promise<Survey> {
  const visible = workbook.sheets.filter(({ hidden }) => !hidden);
  const sheets = visible.length > 0 ? visible : workbook.sheets;
  const expected = new Set(columns?.map((name) => name.toLowerCase()));
  let best: { survey: Survey; merit: number } | undefined;
  for (const sheet of sheets) {
    await run.pause();
    const found = await survey(workbook, sheet);
    const tabular = found.rows.filter(({ cells }) => cells.filter((cell) => cell !== null).length > 1);
    const named = tabular
      .slice(0, 5)
      .some(({ cells }) => cells.some((cell) => expected.has(textOf(cell).toLowerCase())));
    const merit = (named ? 100 : 0) + 2 * Math.min(tabular.length, 10) + Math.min(found.rows.length, 1);
    if (!best || merit > best.merit) best = { survey: found, merit };
  }
  const chosen = best?.survey as Survey;
  const others = sheets.filter((sheet) => sheet !== chosen.sheet).map(({ name }) => name);
  if (others.length > 0) {
    run.note(
      `${workbook.zip.file}: the sheet ${quote(chosen.sheet.name)} is read, and not ${quoteList(others)}.`,
    );
  }
  return chosen;
}

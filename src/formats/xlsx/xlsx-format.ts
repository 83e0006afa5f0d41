import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import { type Cell, TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import { suggest } from '../../core/suggest.js';
import { type Place, quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { hasSignature, openRandomAccess } from '../bytes.js';
import { BATCH_SIZE, type ByteSource, type Claim, type FileStart, Format } from '../format.js';
import type { GridRow } from '../grid.js';
import { spellsNames, textOf } from '../header-row.js';
import { findLayout, headerOf, type Layout, layoutOptions, SURVEYED_ROWS } from '../table-layout.js';
import { sheetRows } from './sheet-rows.js';
import { readWorkbook, type Sheet, type Workbook } from './workbook.js';
import { ZipArchive } from './zip.js';

const options = {
  sheet: option.string({ optional: true, help: 'The name or number of the sheet. Detected if left out.' }),
  ...layoutOptions,
};

/** A sheet with its first rows. */
interface Survey {
  readonly sheet: Sheet;
  readonly rows: readonly GridRow[];
}

/** A sheet of an Excel workbook. Its rows are streamed; the workbook's shared text is held in memory. */
export class XlsxFormat extends Format<TableRow, typeof options> {
  static readonly definition = builtIn({
    type: 'xlsx',
    help: 'A table in a sheet of an Excel workbook.',
    options,
  });
  static override readonly extensions = ['xlsx', 'xlsm'];

  static override claim({ bytes, extension }: FileStart): Claim | undefined {
    if (!hasSignature(bytes, 'PK\x03\x04')) return undefined;
    const named = XlsxFormat.extensions.includes(extension);
    return named || /xl\/(work|_rels|styles|theme)/.test(new TextDecoder().decode(bytes))
      ? 'certain'
      : undefined;
  }

  readonly inputKind = 'table';

  override async settle({ source, columns }: FileStart, run: Run): Promise<this> {
    const workbook = await readWorkbook(
      await ZipArchive.open(source.name, await openRandomAccess(source)),
      run,
    );
    const { sheet, layout } = await this.#findTable(workbook, columns, run);
    return this.with({ sheet: sheet.name, skip: layout.skip, hasHeader: layout.hasHeader });
  }

  async *read(bytes: ByteSource, reading: Reading): AsyncGenerator<readonly Sample<TableRow>[]> {
    const [file, run] = [bytes.name, reading.run];
    const workbook = await readWorkbook(
      await ZipArchive.open(file, await openRandomAccess(bytes, reading)),
      run,
    );
    const { sheet, layout } = await this.#findTable(workbook, undefined, run);
    const header = headerOf(layout);
    const { names } = header;
    let batch: Sample<TableRow>[] = [];
    for await (const rows of sheetRows(workbook, sheet, run)) {
      for (const { cells, line } of rows) {
        const place = { file, row: line };
        if (line < layout.firstLine) continue;
        if (cells.length > names.length) reading.reject(outsideTable(cells, names.length, place));
        else if (layout.hasHeader && names.length > 1 && spellsNames(cells, names)) {
          run.note(`${file} row ${line} repeats the header, and is left out.`);
        } else batch.push({ input: new TableRow(header, padded(cells, names.length)), place });
        if (batch.length < BATCH_SIZE) continue;
        yield batch;
        batch = [];
      }
      await run.pause();
    }
    if (batch.length > 0) yield batch;
  }

  async #findTable(
    workbook: Workbook,
    columns: readonly string[] | undefined,
    run: Run,
  ): Promise<{ sheet: Sheet; layout: Layout }> {
    const { sheet: wanted, header, hasHeader, skip } = this.options;
    const { sheet, rows } = await (wanted === undefined
      ? chooseSheet(workbook, columns, run)
      : survey(workbook, sheetNamed(workbook, wanted), skip));
    const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const grid = rows.map(({ cells, line }) => ({ cells: padded(cells, width), line }));
    return { sheet, layout: findLayout(grid, { header, hasHeader, skip, columns }, workbook.zip.file, run) };
  }
}

function padded(cells: readonly Cell[], width: number): readonly Cell[] {
  return cells.length < width ? cells.concat(Array(width - cells.length).fill(null)) : cells;
}

async function survey(workbook: Workbook, sheet: Sheet, skip = 0): Promise<Survey> {
  const rows: GridRow[] = [];
  for await (const found of sheetRows(workbook, sheet)) {
    for (const row of found) if (row.line > skip && rows.push(row) === SURVEYED_ROWS) return { sheet, rows };
  }
  return { sheet, rows };
}

function sheetNamed({ sheets, zip }: Workbook, wanted: string): Sheet {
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

/** The first visible sheet that holds a table, with the expected columns if any has them. Covers and notes are passed over. */
async function chooseSheet(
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

function outsideTable(cells: readonly Cell[], width: number, place: Place): StemmaError {
  return new StemmaError(
    'BAD_DATA',
    `${quote(textOf(cells.at(-1)))} lies outside the table's ${width} columns. Give its column a name, or clear it.`,
    { place: { ...place, column: cells.length } },
  );
}

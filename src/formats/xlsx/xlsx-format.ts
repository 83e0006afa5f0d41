import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import { type Cell, TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import { type Place, quote, StemmaError } from '../../errors/stemma-error.js';
import { hasSignature, openRandomAccess } from '../bytes.js';
import { BATCH_SIZE, type ByteSource, type Claim, type FileStart, Format } from '../format.js';
import type { GridRow } from '../grid.js';
import { spellsNames, textOf } from '../header-row.js';
import { warnOfRepeatedHeader, warnOfTotals } from '../odd-rows.js';
import { findSpelling, spellingOptions } from '../spelling/evidence.js';
import { findLayout, headerOf, type Layout, layoutOptions } from '../table-layout.js';
import { chooseSheet, sheetNamed, survey } from './choose-sheet.js';
import { sheetRows } from './sheet-rows.js';
import { readWorkbook, type Sheet, type Workbook } from './workbook.js';
import { ZipArchive } from './zip.js';

const options = {
  sheet: option.string({ optional: true, help: 'The name or number of the sheet. Detected if left out.' }),
  ...layoutOptions,
  ...spellingOptions,
};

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
    const { sheet, layout, margin, grid } = await this.#findTable(workbook, undefined, run);
    const header = { ...headerOf(layout), spelling: findSpelling(grid, layout, this.options) };
    const { names } = header;
    const batch: Sample<TableRow>[] = [];
    for await (const rows of sheetRows(workbook, sheet, run)) {
      for (const { cells: whole, line } of rows) {
        const place = { file, row: line };
        const cells = whole.slice(margin);
        if (line < layout.firstLine) continue;
        const stray = whole.findIndex(
          (cell, at) => cell !== null && (at < margin || at >= margin + names.length),
        );
        if (stray >= 0)
          reading.reject(outsideTable(whole[stray], names.length, { ...place, column: stray + 1 }));
        else if (layout.hasHeader && names.length > 1 && spellsNames(cells, names)) {
          warnOfRepeatedHeader(place, reading);
        } else batch.push({ input: new TableRow(header, padded(cells, names.length)), place });
        if (batch.length > BATCH_SIZE) yield batch.splice(0, BATCH_SIZE);
      }
      await run.pause();
    }
    const last = batch.at(-1);
    if (!last) return;
    warnOfTotals(last.input.cells, last.place ?? {}, run);
    yield batch;
  }

  async #findTable(
    workbook: Workbook,
    columns: readonly string[] | undefined,
    run: Run,
  ): Promise<{ sheet: Sheet; layout: Layout; margin: number; grid: readonly GridRow[] }> {
    const { sheet: wanted, header, hasHeader, skip } = this.options;
    const { sheet, rows } = await (wanted === undefined
      ? chooseSheet(workbook, columns, run)
      : survey(workbook, sheetNamed(workbook, wanted), skip));
    const margin = marginOf(rows);
    const width = rows.reduce((most, { cells }) => Math.max(most, cells.length - margin), 0);
    // A title may stand in the margin.
    const grid = rows.map(({ cells, line }) => ({
      cells: padded(cells.slice(Math.min(margin, cells.length - 1)), width),
      line,
    }));
    const layout = findLayout(grid, { header, hasHeader, skip, columns }, workbook.zip.file, run);
    return { sheet, layout, margin, grid };
  }
}

/** The number of empty columns to the left of a table. */
function marginOf(rows: readonly GridRow[]): number {
  const indents = rows.map(({ cells }) => cells.findIndex((cell) => cell !== null));
  const tabular = indents.filter((indent, row) => indent < rows[row].cells.length - 1);
  return rows.length === 0 ? 0 : Math.min(...(tabular.length > 0 ? tabular : indents));
}

function padded(cells: readonly Cell[], width: number): readonly Cell[] {
  return cells.length < width ? cells.concat(Array(width - cells.length).fill(null)) : cells;
}

function outsideTable(cell: Cell, width: number, place: Place): StemmaError {
  return new StemmaError(
    'BAD_DATA',
    `${quote(textOf(cell))} lies outside the table's ${width} columns. Give its column a name, or clear it.`,
    { place },
  );
}

import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Reading } from '../../core/data/reading.js';
import { type Header, TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import { type Place, quote, StemmaError } from '../../errors/stemma-error.js';
import { readStart } from '../file-start.js';
import {
  type ByteSource,
  type Claim,
  encodingOption,
  type FileStart,
  Format,
  readInParts,
} from '../format.js';
import { filledLength, type GridRow } from '../grid.js';
import { readBlocks, type TextBlock } from '../lines.js';
import { warnOfRepeatedHeader, warnOfTotals } from '../odd-rows.js';
import { findSpelling, spellingOptions } from '../spelling/evidence.js';
import { findLayout, headerOf, type Layout, layoutOptions } from '../table-layout.js';
import { holdsExpectedName } from '../table-start.js';
import { declaredDelimiter, findDialect, tryDialects } from './dialect.js';
import { type Dialect, QUOTINGS, RecordCursor } from './record-cursor.js';

const options = {
  delimiter: option.string({ optional: true, help: 'What stands between cells. Detected if left out.' }),
  quoting: option.choice(QUOTINGS, {
    optional: true,
    help: 'Whether a quote opens a cell always, only where that works, or never. Detected if left out.',
  }),
  ...layoutOptions,
  encoding: encodingOption,
  ...spellingOptions,
};

/** Some records with all that is needed to read them. */
interface TablePart extends TextBlock {
  readonly dialect: Dialect;
  readonly layout: Layout;
  readonly header: Header;
}

/** CSV, TSV and any other text with a row on each line and a delimiter between cells. */
export class DelimitedFormat extends Format<TableRow, typeof options> {
  static readonly definition = builtIn({
    type: 'delimited',
    help: 'A table as text: CSV, TSV or any other delimiter.',
    options,
  });
  static override readonly extensions = ['csv', 'tsv', 'tab', 'psv'];

  static override claim(start: FileStart): Claim | undefined {
    if (start.text === '') return undefined;
    if (start.inputKind === 'table') return 'possible';
    if (start.inputKind === 'sequence') return undefined;
    const { dialect, rows, width, regularity } = tryDialects(start);
    if (start.inputKind === 'text' && rows.length > 0 && holdsExpectedName(rows[0], start.columns))
      return 'possible';
    if (width < 2 || regularity < 0.6) return undefined;
    // Sentences have commas too, so text that is wanted as text is a table only by its header or tabs.
    if (start.inputKind === 'text' && dialect.delimiter !== '\t') return undefined;
    return rows.length > 1 || start.inputKind !== 'text' ? 'possible' : undefined;
  }

  readonly inputKind = 'table';
  /** Featurizers cache by a header's identity, which a part loses on its way to a worker thread. */
  #header: { readonly key: string; readonly value: Header } | undefined;

  override async settle(start: FileStart, run: Run): Promise<this> {
    const { dialect, layout } = await this.#survey(start, run);
    return this.with({ ...dialect, skip: layout.skip, hasHeader: layout.hasHeader });
  }

  read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<TableRow>[]> {
    return readInParts<TableRow, TablePart>(this, bytes, reading);
  }

  override async *parts(bytes: ByteSource, reading: Reading): AsyncGenerator<TablePart> {
    const { encoding } = this.options;
    const { dialect, layout, rows } = await this.#survey(await readStart(bytes, {}, encoding), reading.run);
    const header: Header = {
      ...headerOf(layout),
      spelling: findSpelling(rows, layout, this.options),
      ...(dialect.delimiter === ';' && { decimalMark: ',' }),
    };
    const cursorOver = (text: string, line: number, last: boolean): RecordCursor =>
      new RecordCursor(text, line, dialect, last);
    for await (const block of readBlocks(bytes, reading, encoding, cursorOver)) {
      // A part carries the header to its thread, which would cost far more than some blank lines.
      if (/[^\r\n]/.test(block.text)) yield { ...block, dialect, layout, header };
    }
  }

  override readPart(part: TablePart, reading: Reading): Sample<TableRow>[] {
    const { file, layout } = part;
    const header = this.#shared(part.header);
    const { names } = header;
    const cursor = new RecordCursor(part.text, part.line, part.dialect);
    const samples: Sample<TableRow>[] = [];
    while (!cursor.done && cursor.line <= layout.skip) cursor.endLine();
    while (!cursor.done) {
      const place = { file, line: cursor.line };
      const cells: string[] = [];
      const { quotedCells } = cursor;
      if (!cursor.readRecord(cells)) {
        const error = unclosedQuote({ file, line: cursor.line - 1, column: names[cells.length] });
        if (place.line < layout.firstLine) throw error;
        reading.reject(error);
        continue;
      }
      const filled = filledLength(cells);
      // In a table of one column, "" is how a row with an empty cell is told from a blank line.
      const blank = filled === 0 && !(names.length === 1 && cursor.quotedCells > quotedCells);
      if (blank || place.line < layout.firstLine) continue;
      if (cells.length < names.length || filled > names.length) {
        reading.reject(wrongWidth(cells, names.length, part.dialect, place));
      } else if (layout.hasHeader && repeatsHeader(cells, names)) {
        warnOfRepeatedHeader(place, reading);
      } else {
        if (cells.length > names.length) cells.length = names.length;
        samples.push({ input: new TableRow(header, cells), place });
      }
    }
    const last = samples.at(-1);
    if (last) warnOfTotals(last.input.cells, last.place ?? {}, reading.run);
    return samples;
  }

  async #survey(
    start: FileStart,
    run: Run,
  ): Promise<{ dialect: Dialect; layout: Layout; rows: readonly GridRow[] }> {
    const { quoting, header, hasHeader, skip, encoding } = this.options;
    const delimiter = readDelimiter(this.options.delimiter);
    const file = start.source.name;
    if (start.text === '' && start.bytes.length > 4) {
      throw new StemmaError('BAD_DATA', 'This is not text. Check the file, or give its format.', {
        place: { file },
      });
    }
    const { dialect, rows } = await findDialect(start, { delimiter, quoting }, encoding);
    if (delimiter === undefined && dialect.delimiter !== ',' && start.extension !== 'tsv') {
      run.note(`${file} has ${quote(dialect.delimiter)} between its cells.`);
    }
    const layout = findLayout(rows, { header, hasHeader, skip, columns: start.columns }, file, run);
    return {
      dialect,
      rows,
      layout: declaredDelimiter(start) ? { ...layout, skip: Math.max(layout.skip, 1) } : layout,
    };
  }

  #shared(header: Header): Header {
    if (header === this.#header?.value) return header;
    const key = JSON.stringify(header);
    if (this.#header?.key !== key) this.#header = { key, value: header };
    return this.#header.value;
  }
}

/** A tab is hard to type in a shell, so it can be spelt out. */
function readDelimiter(given: string | undefined): string | undefined {
  if (given === '\\t' || given === 'tab') return '\t';
  if (given === undefined || /^[^"\r\n]+$/.test(given)) return given;
  throw wrongOption(
    'delimited.delimiter',
    `expected characters other than quotes and line breaks, not ${quote(given)}.`,
  );
}

/** A header that is repeated may still have its file's byte-order mark. */
function repeatsHeader(cells: readonly string[], names: readonly string[]): boolean {
  if (names.length < 2 || cells[1] !== names[1]) return false;
  return names.every((name, column) => cells[column].replace(/^\ufeff"?|"$/g, '') === name);
}

function unclosedQuote(place: Place): StemmaError {
  return new StemmaError(
    'BAD_DATA',
    'The quote that opens this cell is never closed at the end of a cell. Close it, and write a quote inside it as "".',
    { place },
  );
}

function wrongWidth(
  cells: readonly string[],
  width: number,
  { delimiter }: Dialect,
  place: Place,
): StemmaError {
  const remedy =
    cells.length > width
      ? `Put quotes around any cell that holds ${quote(delimiter)}`
      : 'Add the missing cells';
  return new StemmaError(
    'BAD_DATA',
    `The row has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'} where the table has ${width}: ` +
      `${quote(cells.join(delimiter))}. ${remedy}, or skip bad rows.`,
    { place },
  );
}

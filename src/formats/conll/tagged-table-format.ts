import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import type { TableRow } from '../../core/data/row.js';
import type { TokenRecord } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { DelimitedFormat } from '../delimited/delimited-format.js';
import { tryDialects } from '../delimited/dialect.js';
import { type ByteSource, type Claim, encodingOption, type FileStart, Format } from '../format.js';

const options = {
  delimiter: option.string({ optional: true, help: 'What stands between cells. Detected if left out.' }),
  encoding: encodingOption,
};

/** The names of the columns that matter. */
const WORDS = /^(word|token|form)s?$/i;
const TAGS = /^((ner|bio|iob)[ _]?)?(tag|label)s?$|^ner$/i;
const SENTENCE = /^sent(ence)?[ _]?(#|id|idx|index|no|nr|num|number)?$/i;

/** A list of strings as JSON, Python or NumPy writes it, and one of those strings. */
const LIST = /^\[\s*(["'].*["']\s*)?\]$/s;
const QUOTED = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"/gs;

/**
 * Tagged sentences in a table with a header. Either a row is a token, and a sentence ends at a blank row or where a
 * column such as `sentence_id` changes, or a row is a sentence, with lists in its cells.
 */
export class TaggedTableFormat extends Format<TokenRecord, typeof options> {
  static readonly definition = builtIn({
    type: 'tagged-table',
    help: 'CSV with a column of words and one of tags: a row for each token, or lists for each sentence.',
    options,
  });

  static override claim(start: FileStart): Claim | undefined {
    const { task, inputKind, lines } = start;
    if ((task ?? 'tag') !== 'tag' || (inputKind ?? 'sequence') !== 'sequence') return undefined;
    if (!/word|token|form/i.test(lines[0] ?? '')) return undefined;
    const { dialect, rows } = tryDialects(start);
    const [names = [], first = []] = rows.map(({ cells }) => cells.map((cell) => String(cell).trim()));
    const { words, tags, sentence } = findColumns(names);
    if (words < 0 || names.length < 2) return undefined;
    if (sentence >= 0 && (tags >= 0 || (task ?? inputKind))) return 'certain';
    // With tabs, and a token on each line, it is a CoNLL file.
    return (task ?? inputKind) && (dialect.delimiter !== '\t' || LIST.test(first[words]))
      ? 'certain'
      : undefined;
  }

  readonly inputKind = 'sequence';

  override settle(start: FileStart): this {
    return this.with({ delimiter: this.options.delimiter ?? tryDialects(start).dialect.delimiter });
  }

  async *read(bytes: ByteSource, reading: Reading): AsyncGenerator<Sample<TokenRecord>[]> {
    const table = new DelimitedFormat({ ...this.options, hasHeader: true });
    let open: Sample<TableRow>[] = [];
    let columns: Columns | undefined;
    for await (const batch of table.read(bytes, reading)) {
      const samples: Sample<TokenRecord>[] = [];
      for (const row of batch) {
        columns ??= columnsOf(row);
        if (open.length > 0 && !continues(open, row, columns)) {
          samples.push(...checked(sentenceOf(open, columns), reading));
          open = [];
        }
        open.push(row);
      }
      if (samples.length > 0) yield samples;
    }
    if (columns) yield checked(sentenceOf(open, columns), reading);
  }
}

/** Positions, or -1 for a column that is absent. */
interface Positions {
  readonly words: number;
  readonly tags: number;
  readonly sentence: number;
}

interface Columns extends Positions {
  readonly areLists: boolean;
}

function findColumns(names: readonly string[]): Positions {
  const [words, tags, sentence] = [WORDS, TAGS, SENTENCE].map((name) =>
    names.findIndex((one) => name.test(one)),
  );
  return { words, tags, sentence };
}

function columnsOf({ input: { header, cells }, place }: Sample<TableRow>): Columns {
  const found = findColumns(header.names);
  if (found.words >= 0) return { ...found, areLists: LIST.test(String(cells[found.words]).trim()) };
  throw new StemmaError(
    'BAD_DATA',
    `None of the columns ${quoteList(header.names)} is known to hold the words. Name that one "word".`,
    { place: { file: place?.file } },
  );
}

/** A sentence's name may be on its first row alone, as in a sheet with merged cells. */
function continues(open: readonly Sample<TableRow>[], row: Sample<TableRow>, columns: Columns): boolean {
  if (columns.areLists) return false;
  if (columns.sentence < 0) return row.place?.line === (open[open.length - 1].place?.line ?? 0) + 1;
  const name = row.input.cells[columns.sentence];
  return name === '' || name === open[0].input.cells[columns.sentence];
}

function sentenceOf(
  rows: readonly Sample<TableRow>[],
  { words, tags, areLists }: Columns,
): Sample<TokenRecord> {
  const [{ input: first, place }] = rows;
  const values = first.header.names.map((_, column) => {
    const cells = rows.map(({ input }) => String(input.cells[column]).trim());
    return areLists ? listOf(cells[0]) : cells;
  });
  const named = first.header.names.map((name, column) => [name, values[column]]);
  const input = Object.fromEntries([...named, ['tokens', values[words]]]);
  return { input, output: Array.isArray(values[tags]) ? values[tags] : undefined, place };
}

/** The sentence, unless its lists are bad. */
function checked(sample: Sample<TokenRecord>, reading: Reading): Sample<TokenRecord>[] {
  const { input, output, place } = sample;
  const { tokens } = input;
  if (Array.isArray(tokens) && (!Array.isArray(output) || output.length === tokens.length)) return [sample];
  const problem = Array.isArray(tokens)
    ? `The row has ${tokens.length} tokens and the tags ${quote(output)}. Give each token one tag.`
    : `${quote(tokens)} is not a list of tokens. Write one like ["New", "York"].`;
  reading.reject(new StemmaError('BAD_DATA', problem, { place }));
  return [];
}

/** The items of a cell that is a list of strings or of numbers. Any other cell stays as it is. */
function listOf(cell: string): string[] | string {
  if (/^\[[\d,\s]*\]$/.test(cell)) return cell.match(/\d+/g) ?? [];
  if (!LIST.test(cell)) return cell;
  return Array.from(cell.matchAll(QUOTED), ([, single, double]) =>
    (single ?? double).replace(
      /\\(?:[ux]((?<=u)[\da-f]{4}|(?<=x)[\da-f]{2})|(.))/gis,
      (_, code, character) =>
        code
          ? String.fromCharCode(Number.parseInt(code, 16))
          : ({ n: '\n', t: '\t' }[character as string] ?? character),
    ),
  );
}

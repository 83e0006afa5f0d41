import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import type { TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import { locate, quote, StemmaError } from '../../errors/stemma-error.js';
import { decodeStream } from '../decode.js';
import {
  BATCH_SIZE,
  type ByteSource,
  type Claim,
  encodingOption,
  type FileStart,
  Format,
  readInParts,
} from '../format.js';
import { BLOCK_CHARACTERS } from '../lines.js';
import { hasObjectPerLine } from './json-lines-format.js';
import { JsonRows, parseJson } from './json-rows.js';
import { JsonScanner } from './json-scanner.js';

const options = {
  property: option.string({
    optional: true,
    help: 'The property that holds the array, if the file is one object around it.',
  }),
  encoding: encodingOption,
};

/** The text of some records, and the line on which each starts. */
interface JsonPart {
  readonly file: string;
  readonly records: string[];
  readonly lines: number[];
}

/** What pandas writes by default, and with `orient="split"`. */
const BY_COLUMNS = /^\s*\{\s*("[^"]*"\s*:\s*\{\s*"0"\s*:|"columns"\s*:\s*\[\s*["\d])/;

/** A JSON array of objects, or objects one after another in any layout. */
export class JsonFormat extends Format<TableRow, typeof options> {
  static readonly definition = builtIn({
    type: 'json',
    help: 'A table as a JSON array of objects.',
    options,
  });
  static override readonly extensions = ['json'];

  static override claim(start: FileStart): Claim | undefined {
    if (/^\s*\[\s*(\{\s*["}]|\]\s*$)/.test(start.text)) return 'certain';
    if (/^\s*\{ *[\r\n]\s*"/.test(start.text)) return 'certain';
    if (!/^\s*\{\s*"/.test(start.text)) return undefined;
    return isJsonLines(start) ? undefined : 'likely';
  }

  readonly inputKind = 'table';
  readonly #rows = new JsonRows();

  override async settle(start: FileStart, run: Run): Promise<this> {
    const file = start.source.name;
    if (this.options.property !== undefined || isJsonLines(start)) return this;
    if (BY_COLUMNS.test(start.text)) {
      throw new StemmaError(
        'BAD_DATA',
        'This JSON is laid out by columns. Write an object for each row, as pandas does with orient="records".',
        { place: { file } },
      );
    }
    const property = await findWrappedArray(start).catch(() => undefined);
    if (property === undefined) return this;
    run.note(`${file}: the records are those under ${quote(property)}.`);
    return this.with({ property });
  }

  read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<TableRow>[]> {
    return readInParts<TableRow, JsonPart>(this, bytes, reading);
  }

  override async *parts(bytes: ByteSource, reading: Reading): AsyncGenerator<JsonPart> {
    const { property, encoding } = this.options;
    const file = bytes.name;
    const pieces = decodeStream(bytes.open(reading), { file, encoding, run: reading.run });
    const scanner = new JsonScanner(file, pieces);
    try {
      if (property === undefined) {
        // A comment or a Markdown fence would otherwise be taken for a record, and the array after it too.
        if (!'[{"'.includes((await scanner.peek()) ?? '')) throw scanner.unexpected('"[" or "{"');
        yield* partsOf(scanner, file, await scanner.accept('['));
      } else {
        await scanner.expect('{');
        if ((await seekProperty(scanner, (key) => key === property)) === undefined) {
          throw scanner.unexpected(`the property ${quote(property)}`);
        }
        await scanner.expect('[');
        yield* partsOf(scanner, file, true);
        if (await scanner.accept(',')) await seekProperty(scanner, () => false);
        await scanner.expect('}');
      }
      if (await scanner.peek()) throw scanner.unexpected('nothing more');
    } finally {
      await pieces.return(undefined);
    }
  }

  override readPart({ file, records, lines }: JsonPart, reading: Reading): Sample<TableRow>[] {
    const samples: Sample<TableRow>[] = [];
    for (const [position, record] of records.entries()) {
      const place = { file, line: lines[position] };
      try {
        samples.push({ input: this.#rows.parse(record), place });
      } catch (error) {
        reading.reject(locate(error, place));
      }
    }
    return samples;
  }
}

/** A lone line may as well be one object around an array. */
function isJsonLines(start: FileStart): boolean {
  return hasObjectPerLine(start) && start.lines.filter((line) => line.trim() !== '').length > 1;
}

/** Collects the rest of an array that has been opened, or else all values to the end of the text. */
async function* partsOf(scanner: JsonScanner, file: string, inArray: boolean): AsyncGenerator<JsonPart> {
  let part: JsonPart = { file, records: [], lines: [] };
  let characters = 0;
  for (let next = await scanner.peek(); next && next !== ']'; next = await scanner.peek()) {
    part.lines.push(scanner.line);
    const record = await scanner.value();
    characters += record.length;
    if (part.records.push(record) === BATCH_SIZE || characters >= BLOCK_CHARACTERS) {
      yield part;
      [part, characters] = [{ file, records: [], lines: [] }, 0];
    }
    if (inArray && !(await scanner.accept(','))) break;
  }
  if (part.records.length > 0) yield part;
  if (inArray) await scanner.expect(']', '"," or "]"');
}

/** Moves through an open object to the value of the first property that is wanted, and returns its key. */
async function seekProperty(
  scanner: JsonScanner,
  isWanted: (key: string) => boolean | Promise<boolean>,
): Promise<string | undefined> {
  while ((await scanner.peek()) === '"') {
    const key = parseJson(await scanner.value()) as string;
    await scanner.expect(':');
    await scanner.peek();
    if (await isWanted(key)) return key;
    await scanner.value();
    if (!(await scanner.accept(','))) break;
  }
  return undefined;
}

/** In a file such as `{"count": 2, "data": [{…}, {…}]}`, the key of the longest array of objects. */
async function findWrappedArray({ source, text, whole }: FileStart): Promise<string | undefined> {
  const scanner = new JsonScanner(source.name, [text].values());
  if (!(await scanner.accept('{'))) return undefined;
  let longest: { key?: string; length: number } = { length: 0 };
  do {
    const key = await seekProperty(scanner, async () => (await scanner.peek()) === '[');
    if (key === undefined) break;
    const array = await scanner.value().catch(() => undefined);
    // An array that runs on beyond the start of the file is the bulk of it.
    if (array === undefined) return whole ? undefined : key;
    if (/^\[\s*\{/.test(array) && array.length > longest.length) longest = { key, length: array.length };
  } while (await scanner.accept(','));
  const alone = (await scanner.accept('}')) && !(await scanner.peek());
  return alone && longest.length > text.length / 2 ? longest.key : undefined;
}

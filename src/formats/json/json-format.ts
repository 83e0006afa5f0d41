import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import type { TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import {
  type ByteSource,
  type Claim,
  encodingOption,
  type FileStart,
  Format,
  readInParts,
} from '../format.js';
import { hasObjectPerLine } from './json-lines-format.js';
import { type JsonPart, parseJsonPart, readJsonParts, seekProperty } from './json-parts.js';
import { JsonRows } from './json-rows.js';
import { JsonScanner } from './json-scanner.js';

const options = {
  property: option.string({
    optional: true,
    help: 'The property that holds the array, if the file is one object around it.',
  }),
  encoding: encodingOption,
};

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

  override parts(bytes: ByteSource, reading: Reading): AsyncIterable<JsonPart> {
    return readJsonParts(bytes, reading, this.options);
  }

  override readPart(part: JsonPart, reading: Reading): Sample<TableRow>[] {
    return parseJsonPart(part, (record) => this.#rows.parse(record), reading);
  }
}

/** A lone line may as well be one object around an array. */
function isJsonLines(start: FileStart): boolean {
  return hasObjectPerLine(start) && start.lines.filter((line) => line.trim() !== '').length > 1;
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
    // An array of objects that runs on beyond the start of the file is the bulk of it.
    if (array === undefined)
      return !whole && (await scanner.accept('[')) && (await scanner.peek()) === '{' ? key : undefined;
    if (/^\[\s*\{/.test(array) && array.length > longest.length) longest = { key, length: array.length };
  } while (await scanner.accept(','));
  const alone = (await scanner.accept('}')) && !(await scanner.peek());
  return alone && longest.length > text.length / 2 ? longest.key : undefined;
}

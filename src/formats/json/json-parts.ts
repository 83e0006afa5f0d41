import type { Reading } from '../../core/data/reading.js';
import type { Sample } from '../../core/data/source.js';
import { quote } from '../../errors/stemma-error.js';
import { decodeStream } from '../decode.js';
import { BATCH_SIZE, type ByteSource, parseRecords } from '../format.js';
import { BLOCK_CHARACTERS } from '../lines.js';
import { JsonScanner } from './json-scanner.js';
import { parseJson } from './parse-json.js';

/** The text of some records, and the line on which each starts. */
export interface JsonPart {
  readonly file: string;
  readonly records: string[];
  readonly lines: number[];
}

/** Decodes and hashes a file, and cuts it into records: the items of its array, or else all of its values. */
export async function* readJsonParts(
  bytes: ByteSource,
  reading: Reading,
  { property, encoding }: { readonly property?: string; readonly encoding?: string },
): AsyncGenerator<JsonPart> {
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

/** The samples of a part, whose inputs `parse` makes. */
export function parseJsonPart<Input>(
  { file, records, lines }: JsonPart,
  parse: (record: string) => Input,
  reading: Reading,
): Sample<Input>[] {
  return parseRecords(
    records,
    (position) => ({ file, line: lines[position] }),
    (record, place) => ({ input: parse(record), place }),
    reading,
  );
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
export async function seekProperty(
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

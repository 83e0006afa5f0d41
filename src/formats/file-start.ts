import { locate } from '../errors/stemma-error.js';
import { firstBytes } from './bytes.js';
import { strictDecoder, UndecodableError, utf8Decoder } from './encoding/decoders.js';
import { findEncoding } from './encoding/find.js';
import { markedEncoding } from './encoding/unicode.js';
import { unmarkedUtf16 } from './encoding/utf16.js';
import type { ByteSource, FileStart, Hints } from './format.js';
import { wholeLines } from './line-cursor.js';
import { linesOf } from './lines.js';

const [FIRST_BYTES, BYTES_OF_LONG_LINES] = [1 << 17, 1 << 22];
const ENOUGH_LINES = 20;
const MOST_LINES = 500;

/** Reads and decodes the start of a file. */
export async function readStart(source: ByteSource, hints: Hints, encoding?: string): Promise<FileStart> {
  const start = await readFirst(FIRST_BYTES, source, hints, encoding);
  const enough = start.whole || start.text === '' || start.lines.length >= ENOUGH_LINES;
  return enough ? start : readFirst(BYTES_OF_LONG_LINES, source, hints, encoding);
}

/** A longer start of the same file. */
export function readFurther(start: FileStart, encoding?: string): Promise<FileStart> {
  return readFirst(4 * start.bytes.length, start.source, start, encoding);
}

async function readFirst(
  count: number,
  source: ByteSource,
  hints: Hints,
  given?: string,
): Promise<FileStart> {
  const bytes = await firstBytes(source.open(), count);
  const whole = bytes.length < count;
  const extension = /\.([^./\\]+)$/.exec(source.name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  const { task, inputKind, columns } = hints;
  const start = { source, extension, bytes, whole, task, inputKind, columns };
  if (isBinary(bytes) && !/^utf.?(16|32)/i.test(given ?? '')) {
    return { ...start, encoding: undefined, text: '', lines: [] };
  }
  const encoding = findEncoding(bytes, given);
  try {
    const decoder = encoding ? strictDecoder(encoding) : utf8Decoder(() => undefined);
    const decoded = decoder(bytes, whole).replace(/^\ufeff/, '');
    const text = whole ? decoded : wholeLines(decoded) || decoded;
    return { ...start, encoding, text, lines: linesOf(text, MOST_LINES) };
  } catch (error) {
    const line = error instanceof UndecodableError ? linesOf(`${error.before}.`).length : undefined;
    throw locate(error, { file: source.name, line });
  }
}

/** Text has next to no control characters below the tab. */
function isBinary(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 4096);
  const controls = head.filter((byte) => byte < 9).length;
  return controls > 2 + head.length / 200 && !markedEncoding(head) && !unmarkedUtf16(head);
}

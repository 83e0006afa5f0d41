import { locate, quote } from '../../errors/stemma-error.js';
import { badArgument } from '../checks.js';
import { AutoDataVector, DataVector } from '../data/data-vector.js';
import { type DataVectorType, representationOf } from '../data/representation.js';
import { asBadData, checkTextLength, parseVector } from './parse-vector.js';

/** Text or its bytes: whole, or in chunks as from a Node or web stream. */
export type TextInput =
  string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Options of {@link readDataVectors}. */
export interface ReadDataVectorsOptions {
  /** The type of every vector. By default each is an `AutoDataVector`. */
  readonly type?: DataVectorType;
  /** Whether a blank line is skipped, which is the default, or is a vector of zeros. */
  readonly blankLines?: 'skip' | 'zeros';
  /** The name of the input, for errors. */
  readonly file?: string;
}

/**
 * Reads one data vector from each line, in either form that {@link parseVector} takes. `#` and `//` start
 * a comment. Bytes are UTF-8, or UTF-16 with a byte-order mark.
 *
 * @example
 * for await (const vector of readDataVectors(createReadStream('counts.txt'))) vector.addTo(totals);
 */
export async function* readDataVectors(
  input: TextInput,
  { type, blankLines = 'skip', file }: ReadDataVectorsOptions = {},
): AsyncGenerator<DataVector> {
  if (type !== undefined) representationOf(type);
  if (blankLines !== 'skip' && blankLines !== 'zeros') {
    throw badArgument(`blankLines must be "skip" or "zeros", not ${quote(blankLines)}.`);
  }
  const chunks = chunksOf(input);
  let line = 1;
  try {
    for await (const text of splitLines(decode(chunks))) {
      const [content] = text.split(/#|\/\//, 1);
      if (content.trim() !== '' || (blankLines === 'zeros' && content === text)) {
        const vector = parseVector(content);
        yield asBadData(() => (type ? new DataVector(vector, type) : new AutoDataVector(vector)));
      }
      line++;
    }
  } catch (error) {
    throw locate(error, { file, line });
  }
}

type Chunks = Exclude<TextInput, string | Uint8Array>;

function chunksOf(input: TextInput): Chunks {
  if (typeof input === 'string' || input instanceof Uint8Array) return [input];
  if (Symbol.asyncIterator in Object(input) || Symbol.iterator in Object(input)) return input;
  throw badArgument(`Expected text, bytes or a stream of either, but found ${quote(input)}.`);
}

/** Bytes are decoded this many at a time, so that no input is too large for one string. */
const BLOCK_BYTES = 1 << 16;

async function* decode(chunks: Chunks): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const chunk of chunks) {
    if (typeof chunk === 'string') {
      yield chunk;
      continue;
    }
    if (!(chunk instanceof Uint8Array))
      throw badArgument(`A chunk must be text or bytes, not ${quote(chunk)}.`);
    if (!decoder && chunk.length > 0) decoder = new TextDecoder(encodingOf(chunk[0]));
    for (let start = 0; decoder && start < chunk.length; start += BLOCK_BYTES)
      yield decoder.decode(chunk.subarray(start, start + BLOCK_BYTES), { stream: true });
  }
  if (decoder) yield decoder.decode();
}

/** UTF-8 never holds the bytes FF and FE, so the first byte of a byte-order mark is enough. */
function encodingOf(firstByte: number): string {
  return firstByte === 0xff ? 'utf-16le' : firstByte === 0xfe ? 'utf-16be' : 'utf-8';
}

async function* splitLines(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let unfinished = '';
  let afterReturn = false;
  for await (const chunk of chunks) {
    let start = afterReturn && chunk[0] === '\n' ? 1 : 0;
    for (const { 0: ending, index } of chunk.matchAll(/\r\n?|\n/g)) {
      if (index < start) continue;
      yield unfinished + chunk.slice(start, index);
      unfinished = '';
      start = index + ending.length;
    }
    checkTextLength(unfinished.length + chunk.length - start);
    unfinished += chunk.slice(start);
    if (chunk !== '') afterReturn = chunk.endsWith('\r');
  }
  if (unfinished !== '') yield unfinished;
}

import type { Reading } from '../core/data/reading.js';
import { locate, StemmaError } from '../errors/stemma-error.js';
import { decodeStream } from './decode.js';
import { UndecodableError } from './encoding/decoders.js';
import { BATCH_SIZE, type ByteSource } from './format.js';
import { LineCursor, wholeLines } from './line-cursor.js';

/** The most characters in one line or record. */
export const LONGEST_RECORD = 1 << 26;

/** A block ends early once it has this many characters, so that long records make small batches. */
export const BLOCK_CHARACTERS = 1 << 18;

/** Some whole records of a file, as text. */
export interface TextBlock {
  readonly file: string;
  readonly text: string;
  /** The number of its first line, from 1. */
  readonly line: number;
}

/** Consecutive lines of a file, without their line breaks. Blank lines are included. */
export interface LineBatch {
  /** The number of `lines[0]`, from 1. */
  readonly firstLine: number;
  readonly lines: readonly string[];
}

/** Decodes and hashes a file, and yields its lines in batches. */
export async function* readLines(
  bytes: ByteSource,
  reading: Reading,
  encoding?: string,
): AsyncGenerator<LineBatch> {
  for await (const block of readBlocks(bytes, reading, encoding)) {
    yield { firstLine: block.line, lines: linesOf(block.text) };
  }
}

/** The first lines of a text, without line breaks, and without the byte-order marks that joining files leaves. */
export function linesOf(text: string, most = Number.POSITIVE_INFINITY): string[] {
  const lines: string[] = [];
  for (const cursor = new LineCursor(text); !cursor.done && lines.length < most; ) {
    const line = cursor.readLine();
    lines.push(line.startsWith('\ufeff') ? line.slice(1) : line);
  }
  return lines;
}

/**
 * Decodes and hashes a file, and cuts it into blocks of whole records. The cuts depend on the text alone.
 *
 * @param cursorOver Makes the cursor that knows where records end. `last` says that no more text follows.
 */
export async function* readBlocks(
  bytes: ByteSource,
  reading: Reading,
  encoding: string | undefined,
  cursorOver = (text: string, line: number, _last: boolean): LineCursor => new LineCursor(text, line),
): AsyncGenerator<TextBlock> {
  const file = bytes.name;
  let pending = '';
  let line = 1;

  function* cut(last: boolean): Generator<TextBlock> {
    const cursor = cursorOver(last ? pending : wholeLines(pending), line, last);
    let [start, records] = [0, 0];
    let open = { position: 0, line };
    while (!cursor.done && cursor.skipRecord()) {
      const full = ++records === BATCH_SIZE || cursor.position - start >= BLOCK_CHARACTERS;
      if (cursor.position - open.position > LONGEST_RECORD) throw tooLong(file, open.line);
      open = { position: cursor.position, line: cursor.line };
      if (!full && !(last && cursor.done)) continue;
      yield { file, text: pending.slice(start, cursor.position), line };
      [start, records, line] = [cursor.position, 0, cursor.line];
    }
    if (pending.length - open.position > LONGEST_RECORD) throw tooLong(file, open.line);
    pending = pending.slice(start);
  }

  // What is left over after a cut is scanned again. Waiting for as much again keeps that cheap.
  let enough = 0;
  try {
    for await (const text of decodeStream(bytes.open(reading), { file, encoding, run: reading.run })) {
      pending += text;
      if (pending.length < enough) continue;
      yield* cut(false);
      enough = Math.min(
        Math.max(2 * pending.length, BLOCK_CHARACTERS),
        LONGEST_RECORD + 2 * BLOCK_CHARACTERS,
      );
      await reading.run.pause();
    }
  } catch (error) {
    if (!(error instanceof UndecodableError)) throw error;
    throw locate(error, { file, line: line + linesOf(`${pending}${error.before}.`).length - 1 });
  }
  // MS-DOS, and the copy command of Windows, end a file with Ctrl-Z.
  if (pending.endsWith('\x1a')) pending = pending.slice(0, -1);
  yield* cut(true);
}

/** The error for a record beyond {@link LONGEST_RECORD}. */
export function tooLong(file: string, line: number): StemmaError {
  return new StemmaError(
    'LIMIT',
    `The record that starts here is longer than ${LONGEST_RECORD.toLocaleString('en')} characters. ` +
      'Look for a quote that is never closed, or split the record.',
    { place: { file, line } },
  );
}

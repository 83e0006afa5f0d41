import type { Reading } from '../../core/data/reading.js';
import type { TokenRecord } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import type { Place } from '../../errors/stemma-error.js';
import { type ByteSource, Format, parseRecords, readInParts } from '../format.js';
import { LineCursor } from '../line-cursor.js';
import type { LineOptions } from '../line-format.js';
import { linesOf, readBlocks, type TextBlock } from '../lines.js';

/** Lines with no blank one among them. */
export interface LineGroup {
  /** The number of the first, from 1. */
  readonly line: number;
  readonly lines: readonly string[];
}

/** A line that parts sentences: a blank one, or the mark of a new document. Other kinds of space can be tokens. */
const BREAK = /^\ufeff?(?:[ \t]*-DOCSTART-|[ \t\f]*$)/;

function isBreak(line: string): boolean {
  const first = line.length > 0 ? line.charCodeAt(0) : 0;
  // Most lines start with a letter, which is quicker to see than that the pattern fails.
  return (first <= 0x2d || first === 0xfeff) && BREAK.test(line);
}

/** The runs of lines between breaks. */
export function groupLines(lines: readonly string[], firstLine = 1): LineGroup[] {
  const groups: LineGroup[] = [];
  for (let start = 0, end = 0; end <= lines.length; end++) {
    if (end < lines.length && !isBreak(lines[end])) continue;
    if (end > start) groups.push({ line: firstLine + start, lines: lines.slice(start, end) });
    start = end + 1;
  }
  return groups;
}

/** A text format with a token on each line, and a blank line after each sentence. */
export abstract class SentenceFormat<Set extends LineOptions> extends Format<TokenRecord, Set> {
  readonly inputKind = 'sequence';

  /** The sample in a group of lines, or nothing if it has no token. A `BAD_DATA` error gives the line. */
  protected abstract parseSentence(group: LineGroup, place: Place): Sample<TokenRecord> | undefined;

  read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<TokenRecord>[]> {
    return readInParts<TokenRecord, TextBlock>(this, bytes, reading);
  }

  override parts(bytes: ByteSource, reading: Reading): AsyncIterable<TextBlock> {
    return readBlocks(
      bytes,
      reading,
      this.options.encoding,
      (text, line, last) => new SentenceCursor(text, line, last),
    );
  }

  override readPart({ file, text, line }: TextBlock, reading: Reading): Sample<TokenRecord>[] {
    const groups = groupLines(linesOf(text), line);
    const placeOf = (position: number): Place => ({ file, line: groups[position].line });
    return parseRecords(groups, placeOf, (group, place) => this.parseSentence(group, place), reading);
  }
}

/** A cursor whose records are sentences, each with the break after it. */
class SentenceCursor extends LineCursor {
  constructor(
    text: string,
    line: number,
    private readonly last: boolean,
  ) {
    super(text, line);
  }

  override skipRecord(): boolean {
    while (!this.done) if (isBreak(this.readLine())) return true;
    return this.last;
  }
}

import type { Reading } from '../core/data/reading.js';
import type { Sample } from '../core/data/source.js';
import type { Place } from '../errors/stemma-error.js';
import { type ByteSource, type encodingOption, Format, parseRecords, readInParts } from './format.js';
import { linesOf, readBlocks, type TextBlock } from './lines.js';

/** The options that every format of lines has. */
export type LineOptions = { readonly encoding: typeof encodingOption };

/**
 * A text format with one record on each line.
 *
 * @example
 * class ArrowFormat extends LineFormat<string> {
 *   static definition = { type: 'arrow', help: 'Lines of text => label.', options: { encoding: encodingOption } };
 *   inputKind = 'text' as const;
 *   parseLine(line: string, place: Place): Sample<string> {
 *     const [input, output] = line.split(' => ');
 *     return { input, output, place };
 *   }
 * }
 */
export abstract class LineFormat<Input, Set extends LineOptions = LineOptions> extends Format<Input, Set> {
  /** The sample on a line, or nothing if the line holds none. Throws `BAD_DATA` for a bad line. */
  abstract parseLine(line: string, place: Place): Sample<Input> | undefined;

  read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<Input>[]> {
    return readInParts<Input, TextBlock>(this, bytes, reading);
  }

  override parts(bytes: ByteSource, reading: Reading): AsyncIterable<TextBlock> {
    return readBlocks(bytes, reading, this.options.encoding);
  }

  override readPart({ file, text, line }: TextBlock, reading: Reading): Sample<Input>[] {
    const placeOf = (offset: number): Place => ({ file, line: line + offset });
    return parseRecords(linesOf(text), placeOf, (content, place) => this.parseLine(content, place), reading);
  }
}

/** The share of the lines that pass a test, not counting blank ones. It is 0 if all are blank. */
export function shareOfLines(lines: readonly string[], test: (line: string) => boolean): number {
  const filled = lines.filter((line) => line.trim() !== '');
  return filled.filter(test).length / Math.max(filled.length, 1);
}

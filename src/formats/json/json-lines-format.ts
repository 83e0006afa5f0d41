import { builtIn } from '../../core/components/component.js';
import type { TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import type { Place } from '../../errors/stemma-error.js';
import { type Claim, encodingOption, type FileStart } from '../format.js';
import { LineFormat, shareOfLines } from '../line-format.js';
import { JsonRows } from './json-rows.js';

/** Whether most lines of a file each look like one whole JSON object. */
export function hasObjectPerLine({ lines }: FileStart): boolean {
  const opens = (line: string): boolean => /^\s*\{\s*["}]/.test(line);
  const first = lines.find((line) => line.trim() !== '') ?? '';
  return (
    !/^\s*(\[|\{\s*$)/.test(first) &&
    shareOfLines(lines, (line) => opens(line) && line.trimEnd().endsWith('}')) >= 0.5
  );
}

/** JSON Lines: an object on each line. */
export class JsonLinesFormat extends LineFormat<TableRow> {
  static readonly definition = builtIn({
    type: 'json-lines',
    help: 'A table with a JSON object on each line.',
    options: { encoding: encodingOption },
  });
  static override readonly extensions = ['jsonl', 'ndjson'];

  static override claim(start: FileStart): Claim | undefined {
    return hasObjectPerLine(start) ? 'likely' : undefined;
  }

  readonly inputKind = 'table';
  readonly #rows = new JsonRows();

  parseLine(line: string, place: Place): Sample<TableRow> | undefined {
    return line.trim() === '' ? undefined : { input: this.#rows.parse(line), place };
  }
}

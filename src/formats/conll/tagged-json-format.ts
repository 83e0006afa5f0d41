import { builtIn } from '../../core/components/component.js';
import { isTaggedRecord, listIn, type SequenceInput } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import { isRecord } from '../../core/json.js';
import { type Place, quote, StemmaError } from '../../errors/stemma-error.js';
import { type Claim, encodingOption, type FileStart } from '../format.js';
import { parseJson, tryParsing } from '../json/parse-json.js';
import { LineFormat } from '../line-format.js';

/** How many records a file is judged by. */
export const SURVEYED_RECORDS = 200;

/** JSON Lines of `{"tokens": […], "tags": […]}` or of `{"text": "…", "spans": […]}`. */
export class TaggedJsonFormat extends LineFormat<SequenceInput> {
  static readonly definition = builtIn({
    type: 'tagged-json-lines',
    help: 'A JSON object on each line, with tokens and tags, or with a text and spans.',
    options: { encoding: encodingOption },
  });

  static override claim(start: FileStart): Claim | undefined {
    if (/^\s*\[/.test(start.text)) return undefined;
    return claimTagged(start, () => start.lines.filter((line) => /^\s*\{/.test(line)));
  }

  readonly inputKind = 'sequence';

  parseLine(line: string, place: Place): Sample<SequenceInput> | undefined {
    return line.trim() === '' ? undefined : { input: parseTagged(line), place };
  }
}

/** The record that some JSON spells. */
export function parseTagged(json: string): SequenceInput {
  const input = parseJson(json);
  if (isRecord(input)) return input;
  throw new StemmaError('BAD_DATA', `${quote(input)} is not an object. Write one with "tokens" or "text".`);
}

/** How sure it is that the first records of a JSON file are sequences, and not the rows of a table. */
export function claimTagged(
  { task, inputKind }: FileStart,
  texts: () => readonly string[],
): Claim | undefined {
  if ((task ?? 'tag') !== 'tag' || (inputKind ?? 'sequence') !== 'sequence') return undefined;
  const records = texts().slice(0, SURVEYED_RECORDS).map(tryParsing).filter(isRecord);
  if (task ?? inputKind) return records.length > 0 ? 'certain' : undefined;
  // In a table of words and topics, a few records have as many of each by chance.
  const withTokens = records.filter((record) => listIn(record, 'tokens')?.length);
  const tagged = records.filter(isTaggedRecord).length;
  const named = records.some(
    ({ tokens, tags }) => Array.isArray(tokens) && Array.isArray(tags) && tags.includes('O'),
  );
  return named || (tagged > 0 && 2 * tagged >= withTokens.length) ? 'certain' : undefined;
}

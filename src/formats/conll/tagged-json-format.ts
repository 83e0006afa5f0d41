import { builtIn } from '../../core/components/component.js';
import type { Reading } from '../../core/data/reading.js';
import type { SequenceInput } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import {
  type ByteSource,
  type Claim,
  encodingOption,
  type FileStart,
  Format,
  readInParts,
} from '../format.js';
import { type JsonPart, parseJsonPart, readJsonParts } from '../json/json-parts.js';
import { scanValue } from '../json/json-scanner.js';
import { claimTagged, parseTagged, SURVEYED_RECORDS } from './tagged-record.js';

const options = { encoding: encodingOption };

/** A JSON array of `{"tokens": […], "tags": […]}` or of `{"text": "…", "spans": […]}`. */
export class TaggedJsonFormat extends Format<SequenceInput, typeof options> {
  static readonly definition = builtIn({
    type: 'tagged-json',
    help: 'A JSON array of objects, with tokens and tags, or with a text and spans.',
    options,
  });

  static override claim(start: FileStart): Claim | undefined {
    return /^\s*\[\s*(\{|\[\s*")/.test(start.text)
      ? claimTagged(start, () => firstObjects(start.text))
      : undefined;
  }

  readonly inputKind = 'sequence';

  read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<SequenceInput>[]> {
    return readInParts<SequenceInput, JsonPart>(this, bytes, reading);
  }

  override parts(bytes: ByteSource, reading: Reading): AsyncIterable<JsonPart> {
    return readJsonParts(bytes, reading, this.options);
  }

  override readPart(part: JsonPart, reading: Reading): Sample<SequenceInput>[] {
    return parseJsonPart(part, parseTagged, reading);
  }
}

/** The first whole objects or pairs of an array whose end may be cut off. */
function firstObjects(text: string): string[] {
  const objects: string[] = [];
  const opening = /^\s*\[\s*\[/.test(text) ? '[' : '{';
  for (
    let start = text.indexOf(opening, text.indexOf('[') + 1);
    start >= 0 && objects.length < SURVEYED_RECORDS;
  ) {
    const { end } = scanValue(text, start);
    if (end < 0) break;
    objects.push(text.slice(start, end));
    start = text.indexOf(opening, end);
  }
  return objects;
}

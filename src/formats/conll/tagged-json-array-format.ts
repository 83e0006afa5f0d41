import { builtIn } from '../../core/components/component.js';
import type { Reading } from '../../core/data/reading.js';
import type { SequenceInput } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import { locate } from '../../errors/stemma-error.js';
import { type ByteSource, type Claim, encodingOption, type FileStart, Format } from '../format.js';
import { JsonFormat } from '../json/json-format.js';
import { claimTagged, parseTagged, tryParsing } from './tagged-json-format.js';

const options = { encoding: encodingOption };

/** How many closing braces are tried as the end of a record, from the last one back. */
const MOST_CUTS = 200;

/** A JSON array of `{"tokens": […], "tags": […]}` or of `{"text": "…", "spans": […]}`. */
export class TaggedJsonArrayFormat extends Format<SequenceInput, typeof options> {
  static readonly definition = builtIn({
    type: 'tagged-json',
    help: 'A JSON array of objects, with tokens and tags, or with a text and spans.',
    options,
  });

  static override claim(start: FileStart): Claim | undefined {
    return /^\s*\[\s*\{/.test(start.text) ? claimTagged(start, () => firstItems(start.text)) : undefined;
  }

  readonly inputKind = 'sequence';

  async *read(bytes: ByteSource, reading: Reading): AsyncGenerator<Sample<SequenceInput>[]> {
    for await (const { file, records, lines } of new JsonFormat(this.options).parts(bytes, reading)) {
      const samples: Sample<SequenceInput>[] = [];
      for (const [position, record] of records.entries()) {
        const place = { file, line: lines[position] };
        try {
          samples.push({ input: parseTagged(record), place });
        } catch (error) {
          reading.reject(locate(error, place));
        }
      }
      yield samples;
    }
  }
}

/** The whole objects at the start of an array whose end may be cut off. */
function firstItems(text: string): unknown[] {
  let end = text.lastIndexOf('}');
  for (let cuts = 0; end > 0 && cuts < MOST_CUTS; cuts++, end = text.lastIndexOf('}', end - 1)) {
    const items = tryParsing(`${text.slice(0, end + 1)}]`);
    if (Array.isArray(items)) return items;
  }
  return [];
}

import { builtIn } from '../../core/components/component.js';
import type { SequenceInput } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import type { Place } from '../../errors/stemma-error.js';
import { type Claim, encodingOption, type FileStart } from '../format.js';
import { LineFormat } from '../line-format.js';
import { claimTagged, parseTagged } from './tagged-record.js';

/** JSON Lines of `{"tokens": […], "tags": […]}` or of `{"text": "…", "spans": […]}`. */
export class TaggedJsonLinesFormat extends LineFormat<SequenceInput> {
  static readonly definition = builtIn({
    type: 'tagged-json-lines',
    help: 'A JSON object on each line, with tokens and tags, or with a text and spans.',
    options: { encoding: encodingOption },
  });

  static override claim(start: FileStart): Claim | undefined {
    if (/^\s*\[(?! *")/.test(start.text)) return undefined;
    return claimTagged(start, () => start.lines.filter((line) => /^\s*[[{]/.test(line)));
  }

  readonly inputKind = 'sequence';

  parseLine(line: string, place: Place): Sample<SequenceInput> | undefined {
    return line.trim() === '' ? undefined : { input: parseTagged(line), place };
  }
}

import { builtIn } from '../core/components/component.js';
import { type GivenOptions, option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import type { Sample } from '../core/data/source.js';
import { type Place, quote, StemmaError } from '../errors/stemma-error.js';
import { type Claim, encodingOption, type FileStart } from './format.js';
import { LineFormat, shareOfLines } from './line-format.js';

const plainOptions = { encoding: encodingOption };

/** Unlabelled text, a document on each line. A blank line is an empty document, so predictions keep in step. */
export class LinesFormat extends LineFormat<string> {
  static readonly definition = builtIn({
    type: 'lines',
    help: 'Unlabelled text, one document on each line.',
    options: plainOptions,
  });

  static override claim({ text, inputKind }: FileStart): Claim | undefined {
    if (text === '' || inputKind === 'table' || inputKind === 'vector') return undefined;
    return 'possible';
  }

  readonly inputKind = 'text';

  parseLine(line: string, place: Place): Sample<string> {
    return { input: line, place };
  }
}

const FAST_TEXT_PREFIX = '__label__';

const fastTextOptions = {
  prefix: option.string({ default: FAST_TEXT_PREFIX, help: 'What marks a word as a label.' }),
  encoding: encodingOption,
};

/** fastText's lines: any word that starts with `__label__` is a label, and the rest is the text. */
export class FastTextFormat extends LineFormat<string, typeof fastTextOptions> {
  static readonly definition = builtIn({
    type: 'fasttext',
    help: 'One document on each line, with its labels as words such as __label__spam.',
    options: fastTextOptions,
  });
  static override readonly extensions = ['ft', 'fasttext'];

  static override claim({ lines }: FileStart): Claim | undefined {
    const share = shareOfLines(lines, (line) => /(^|\s)__label__\S/.test(line));
    return share >= 0.5 ? 'likely' : undefined;
  }

  readonly inputKind = 'text';

  constructor(options?: GivenOptions<typeof fastTextOptions>) {
    super(options);
    if (this.options.prefix === '') throw wrongOption('fasttext.prefix', 'it must not be empty.');
  }

  parseLine(line: string, place: Place): Sample<string> | undefined {
    const { prefix } = this.options;
    const labels: string[] = [];
    let input = '';
    let copied = 0;
    for (let at = line.indexOf(prefix); at >= 0; at = line.indexOf(prefix, Math.max(at + 1, copied))) {
      if (at > 0 && !isSpace(line[at - 1])) continue;
      let end = at + prefix.length;
      while (end < line.length && !isSpace(line[end])) end++;
      if (end === at + prefix.length) {
        throw new StemmaError(
          'BAD_DATA',
          `${quote(prefix)} has no label after it. Write one, with no space.`,
        );
      }
      labels.push(line.slice(at + prefix.length, end));
      input += line.slice(copied, at);
      copied = end + 1;
    }
    input = (input + line.slice(copied)).trim();
    if (labels.length === 0) return input === '' ? undefined : { input, place };
    return { input, output: oneOrSeveral(labels), place };
  }
}

/** Also a no-break or ideographic space, which would otherwise make the first word part of the label. */
function isSpace(character: string): boolean {
  return character.trim() === '';
}

function oneOrSeveral(labels: readonly string[]): string | string[] {
  if (labels.length === 1) return labels[0];
  const distinct = [...new Set(labels)];
  return distinct.length === 1 ? distinct[0] : distinct;
}

/** Tribuo's lines, `LABEL##text`. Several labels are joined by commas. */
export class TribuoTextFormat extends LineFormat<string> {
  static readonly definition = builtIn({
    type: 'tribuo-text',
    help: 'One document on each line, as LABEL##text.',
    options: plainOptions,
  });
  static override readonly extensions = ['tribuo'];

  static override claim({ lines }: FileStart): Claim | undefined {
    return shareOfLines(lines, (line) => /^[^#\t]{1,200}##/.test(line)) > 0.6 ? 'likely' : undefined;
  }

  readonly inputKind = 'text';

  parseLine(line: string, place: Place): Sample<string> | undefined {
    const at = line.indexOf('##');
    if (at < 0) {
      if (line.trim() === '') return undefined;
      throw new StemmaError('BAD_DATA', `${quote(line)} has no "##". Write each line as LABEL##text.`);
    }
    const input = line.slice(at + 2).trim();
    const labels = line
      .slice(0, at)
      .split(',')
      .map((label) => label.trim())
      .filter(Boolean);
    return labels.length === 0 ? { input, place } : { input, output: oneOrSeveral(labels), place };
  }
}

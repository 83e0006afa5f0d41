import type { Run } from '../../compute/run.js';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { TokenRecord } from '../../core/data/sequence-record.js';
import type { Sample } from '../../core/data/source.js';
import { type Place, quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { type Claim, encodingOption, type FileStart } from '../format.js';
import { claimColumns, isComment, splitColumns, surveyLayout } from './conll-layout.js';
import { type LineGroup, SentenceFormat } from './sentence-format.js';

const options = {
  header: option.list(option.string(), {
    optional: true,
    help: 'Names for the columns. They can always be called by their positions too: "1", "2" and so on.',
  }),
  separator: option.choice(['whitespace', 'tab'], {
    default: 'whitespace',
    help: 'What parts the columns. With tabs, a token can hold spaces.',
  }),
  width: option.integer({
    optional: true,
    min: 1,
    help: 'The number of columns. By default that of the last line of each sentence.',
  }),
  encoding: encodingOption,
};

/** A first line such as `word pos tag`. */
const HEADER = /^(word|token|form)s?( \S+)* (tag|label|ner|ner_tag|chunk|pos|upos)s?$/i;

/**
 * CoNLL columns: a token on each line, with its word first and its tag last, and a blank line after each sentence.
 * An input has the words as `tokens`, and each column under its position and any name.
 */
export class ConllFormat extends SentenceFormat<typeof options> {
  static readonly definition = builtIn({
    type: 'conll',
    help: 'A token on each line, with its tag in the last column, and a blank line after each sentence.',
    options,
  });
  static override readonly extensions = ['conll', 'iob', 'iob2', 'bio'];

  static override claim(start: FileStart): Claim | undefined {
    return claimColumns(start);
  }

  override settle(start: FileStart, run: Run): this {
    const { separator, width, sentences } = surveyLayout(start);
    const [file, first] = [start.source.name, sentences[0]?.[0] ?? []];
    const found = HEADER.test(first.join(' ')) ? first : undefined;
    const header = this.options.header ?? found;
    if (header && header === found) run.note(`${file}: the first line names the columns.`);
    if (header && (header.length !== width || new Set(header).size !== width)) {
      throw new StemmaError(
        'BAD_OPTION',
        `The header is ${quoteList(header)}, and the file has ${width} columns. Give each column a name of its own.`,
        { place: { file } },
      );
    }
    return this.with({ separator, width, header });
  }

  protected parseSentence({ line, lines }: LineGroup, place: Place): Sample<TokenRecord> | undefined {
    const { separator, header = [] } = this.options;
    const width = this.options.width ?? splitColumns(lines[lines.length - 1], separator).length;
    const columns = Array.from({ length: width }, (): string[] => []);
    for (let offset = 0; offset < lines.length; offset++) {
      if (columns[0].length === 0 && this.#isPreamble(lines[offset], width)) continue;
      const values = splitColumns(lines[offset], separator);
      if (values.length !== width || values[0] === '')
        throw badLine(lines[offset], values, width, line + offset);
      for (let column = 0; column < width; column++) columns[column].push(values[column]);
    }
    if (columns[0].length === 0) return undefined;
    const input = Object.fromEntries([
      ['tokens', columns[0]],
      ...columns.map((values, column) => [column + 1, values]),
      ...header.map((name, column) => [name, columns[column]]),
    ]);
    return { input, output: width > 1 ? columns[width - 1] : undefined, place };
  }

  /** A comment, or the header, which joining files can repeat. */
  #isPreamble(line: string, width: number): boolean {
    const { separator, header } = this.options;
    return (
      isComment(line, separator, width) ||
      (header !== undefined && HEADER.test(splitColumns(line, separator).join(' ')))
    );
  }
}

function badLine(text: string, values: readonly string[], width: number, line: number): StemmaError {
  const found =
    values.length === width ? 'no word' : `${values.length} ${values.length === 1 ? 'column' : 'columns'}`;
  const remedy =
    values.length > width
      ? 'If a token holds a space, part the columns by tabs.'
      : 'Give each token every column and its tag.';
  return new StemmaError(
    'BAD_DATA',
    `${quote(text)} has ${found}, where other lines have ${width}. ${remedy}`,
    {
      place: { line },
    },
  );
}

import { TableRow } from '../core/data/row.js';
import { listIn } from '../core/data/sequence-record.js';
import { TEXT_NAMES } from '../core/data/text-names.js';
import { isRecord } from '../core/json.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';
import type { Tokenizer } from '../text/tokenizers/tokenizer.js';
import { normaliseWord, Sentence } from './sentence.js';
import type { Segmentation } from './sequence-featurizer.js';
import { splitSentences } from './split-sentences.js';

/** An input, ready for token features. */
export interface ReadSequence extends Segmentation {
  readonly sentences: readonly Sentence[];
}

/** What a featurizer wants of its inputs. */
export interface SequenceNeeds {
  readonly tokenizer: Tokenizer;
  /** The column that holds the words, in an input that has it. */
  readonly words: string | undefined;
  /** The further columns that features read. */
  readonly columns: readonly string[];
}

/** Any input as a record. With a `header`, the columns "1", "2" and so on also have its names. */
export function recordOf(input: unknown, header: readonly string[] = []): Readonly<Record<string, unknown>> {
  if (typeof input === 'string') return { text: input };
  if (Array.isArray(input)) return { tokens: input };
  if (!isRecord(input)) {
    throw new StemmaError(
      'BAD_DATA',
      `Expected a text, an array of tokens or an object, not ${quote(input)}.`,
    );
  }
  const record: Record<string, unknown> = input instanceof TableRow ? input.toObject() : input;
  if (header.length === 0) return record;
  return { ...Object.fromEntries(header.map((name, column) => [name, record[column + 1]])), ...record };
}

/** Checks a record, and cuts it into sentences. */
export function readSequence(record: Readonly<Record<string, unknown>>, needs: SequenceNeeds): ReadSequence {
  const tokens = (needs.words !== undefined && columnIn(record, needs.words)) || listIn(record, 'tokens');
  // Spans beside a text are offsets into it, so its own tokens are of no use unless they have tags.
  const spansOfText = listIn(record, 'spans') !== undefined && !listIn(record, 'tags')?.length;
  const text = !tokens || spansOfText ? textIn(record) : undefined;
  if (text !== undefined) return readText(text, needs);
  if (tokens) return readTokens(record, tokens, needs);
  throw new StemmaError(
    'BAD_DATA',
    `None of ${quoteList(Object.keys(record))} is known to hold what to tag. Name it "text", or "tokens" if it is a list.`,
  );
}

/** A record's text: under a usual name, or else its only value. */
function textIn(record: Readonly<Record<string, unknown>>): string | undefined {
  const names = Object.keys(record);
  const usual = TEXT_NAMES.flatMap((pattern) => names.filter((name) => pattern.test(name)));
  const text = record[names.length === 1 ? names[0] : (usual[0] ?? 'text')];
  return typeof text === 'string' ? text : undefined;
}

/** A record's own array of a name. */
export function columnIn(record: Readonly<Record<string, unknown>>, name: string): unknown[] | undefined {
  return Object.hasOwn(record, name) && Array.isArray(record[name]) ? record[name] : undefined;
}

/** The error for a column that a record lacks. `role` says what it is needed for. */
export function missingColumn(
  record: Readonly<Record<string, unknown>>,
  name: string,
  role: string,
): StemmaError {
  const present = Object.keys(record).filter((key) => columnIn(record, key));
  return new StemmaError(
    'BAD_DATA',
    `The column ${quote(name)} is needed ${role}, and the input has only ${quoteList(present)}. ` +
      'Add it, or name the columns of a CoNLL file with a header.',
  );
}

function readText(text: string, { tokenizer, columns }: SequenceNeeds): ReadSequence {
  if (columns.length > 0) {
    throw new StemmaError(
      'UNSUPPORTED',
      `This model needs the ${columns.length > 1 ? 'columns' : 'column'} ${quoteList(columns)} beside the words, so ` +
        'it cannot tag raw text. Give it tokens with those columns, or train on the column of words alone.',
    );
  }
  const places = tokenizer.tokenize(text);
  const tokens = places.map((token) => token.text);
  const sentenceEnds = splitSentences(text, places);
  const sentences = sentenceEnds.map(
    (end, position) => new Sentence(tokens.slice(sentenceEnds[position - 1] ?? 0, end).map(normaliseWord)),
  );
  return { tokens, sentenceEnds, sentences, source: { text, places } };
}

function readTokens(
  record: Readonly<Record<string, unknown>>,
  given: unknown[],
  needs: SequenceNeeds,
): ReadSequence {
  const tokens = readStrings(given, 'tokens');
  const columns = new Map<string, string[]>();
  for (const name of needs.columns) {
    const column = columnIn(record, name);
    if (!column) throw missingColumn(record, name, 'by the model beside the words');
    if (column.length !== tokens.length) {
      throw new StemmaError(
        'BAD_DATA',
        `The sequence has ${tokens.length} tokens and ${column.length} values of ${quote(name)}. Give each token one.`,
      );
    }
    columns.set(name, readStrings(column, name).map(normaliseWord));
  }
  return {
    tokens,
    sentenceEnds: [tokens.length],
    sentences: [new Sentence(tokens.map(normaliseWord), columns)],
  };
}

function readStrings(values: readonly unknown[], name: string): string[] {
  const strings: string[] = [];
  for (const value of values) {
    if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
      throw new StemmaError(
        'BAD_DATA',
        `Item ${strings.length + 1} of ${quote(name)} is ${quote(value)}. Use a string.`,
      );
    }
    strings.push(String(value));
  }
  return strings;
}

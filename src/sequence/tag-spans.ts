import { isRecord } from '../core/json.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import type { Segmentation } from './sequence-featurizer.js';
import type { TokenSpan } from './spans.js';

/** IOB2 tags, with what had to be changed to make them. */
export interface SpanTags {
  readonly output: string[];
  readonly warnings: string[];
}

type Source = NonNullable<Segmentation['source']>;

/**
 * Turns spans into a tag for each token. They are offsets into the text if there is one, and otherwise token
 * positions. A span that starts or ends inside a token is widened to hold it, with a warning.
 */
export function tagSpans(given: readonly unknown[], { tokens, source }: Segmentation): SpanTags {
  const read = given.map((span) => readSpan(span, source?.text.length ?? tokens.length));
  const warnings: string[] = [];
  const spans = source ? inUtf16(read, source, warnings) : read;
  const output = new Array<string>(tokens.length).fill('O');
  for (const span of spans) {
    const { start, end } = source ? tokensUnder(span, source) : span;
    if (start >= end) throw badSpan(span, 'holds no token. Correct its offsets, or remove it.');
    if (source && !isAligned(span, source)) {
      const { text, places } = source;
      warnings.push(
        `The span ${quote(text.slice(span.start, span.end))} from ${span.start} to ${span.end} does not fall on token ` +
          `boundaries, and is read as ${quote(text.slice(places[start].start, places[end - 1].end))}.`,
      );
    }
    for (let token = start; token < end; token++) {
      if (output[token] !== 'O') {
        throw badSpan(
          span,
          `shares the token ${quote(tokens[token])} with another. A token can be in one span only.`,
        );
      }
      output[token] = `${token === start ? 'B' : 'I'}-${span.type}`;
    }
  }
  return { output, warnings };
}

function readSpan(given: unknown, length: number): TokenSpan {
  const fields = isRecord(given) ? given : {};
  const [start, end, type] = Array.isArray(given)
    ? given
    : [fields.start ?? fields.start_offset, fields.end ?? fields.end_offset, fields.type ?? fields.label];
  if (!Number.isInteger(start) || !Number.isInteger(end) || typeof type !== 'string' || type === '') {
    throw new StemmaError(
      'BAD_DATA',
      `${quote(given)} is not a span. Write {"start": 0, "end": 5, "type": "PER"}.`,
    );
  }
  const span = { start, end, type };
  if (start < 0 || end > length)
    throw badSpan(span, `does not lie between 0 and ${length}. Correct its offsets.`);
  return span;
}

/** Python's tools count code points, which differ from UTF-16 offsets after an emoji. The better fit decides. */
function inUtf16(spans: TokenSpan[], source: Source, warnings: string[]): TokenSpan[] {
  const fits = (candidates: TokenSpan[]): number =>
    candidates.filter((span) => isAligned(span, source)).length;
  if (!/[\ud800-\udbff]/.test(source.text)) return spans;
  const offsets = [0];
  for (const character of source.text) offsets.push(offsets[offsets.length - 1] + character.length);
  if (spans.some(({ start, end }) => Math.max(start, end) >= offsets.length)) return spans;
  const converted = spans.map(({ type, start, end }) => ({ type, start: offsets[start], end: offsets[end] }));
  if (fits(converted) <= fits(spans)) return spans;
  warnings.push(
    'The spans fit the tokens better as counts of code points than as UTF-16 offsets, and are read so.',
  );
  return converted;
}

/** The tokens that a span of text touches. */
function tokensUnder({ start, end }: TokenSpan, { places }: Source): { start: number; end: number } {
  const firstWhere = (test: (position: number) => boolean): number => {
    let [low, high] = [0, places.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (test(middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const first = firstWhere((token) => places[token].end > start);
  return { start: first, end: start < end ? firstWhere((token) => places[token].start >= end) : first };
}

/** Spaces at either end of a span do no harm. */
function isAligned(span: TokenSpan, source: Source): boolean {
  const { start, end } = tokensUnder(span, source);
  return start < end && source.places[start].start >= span.start && source.places[end - 1].end <= span.end;
}

function badSpan({ type, start, end }: TokenSpan, problem: string): StemmaError {
  return new StemmaError('BAD_DATA', `The ${quote(type)} span from ${start} to ${end} ${problem}`);
}

import { allows, continues, OUTSIDE, type ParsedTag, type TagScheme } from './tag-scheme.js';

/** The tokens from `start` up to but not including `end`, with their type. */
export interface TokenSpan {
  readonly type: string;
  readonly start: number;
  readonly end: number;
}

/** The spans that tags mark, as conlleval reads them: a tag that cannot continue a span starts one. */
export function findSpans(tags: readonly ParsedTag[]): TokenSpan[] {
  const spans: TokenSpan[] = [];
  for (let start = 0, end = 1; start < tags.length; start = end++) {
    if (tags[start].role === 'O') continue;
    while (end < tags.length && continues(tags[end - 1], tags[end])) end++;
    spans.push({ type: tags[start].type, start, end });
  }
  return spans;
}

/** Only the spans that are well formed in a scheme, as seqeval's strict mode reads them. */
export function findStrictSpans(tags: readonly ParsedTag[], scheme: TagScheme): TokenSpan[] {
  const spans = findSpans(tags);
  if (scheme === 'iob1') return spans.flatMap((span) => strictIob1(span, tags));
  if (scheme === 'iob2') return spans.filter(({ start }) => tags[start].role === 'B');
  if (scheme !== 'bioes') return spans;
  return spans.filter(
    ({ start, end }) => allows(scheme, OUTSIDE, tags[start]) && allows(scheme, tags[end - 1], OUTSIDE),
  );
}

/** seqeval drops a needless `B-` from its span, and ends no span between two `B-` of different types. */
function strictIob1(span: TokenSpan, tags: readonly ParsedTag[]): TokenSpan[] {
  const { type, end } = span;
  const start = span.start + (allows('iob1', tags[span.start - 1] ?? OUTSIDE, tags[span.start]) ? 0 : 1);
  const unended = tags[end - 1].role === 'B' && tags[end]?.role === 'B' && tags[end].type !== type;
  return start === end || unended ? [] : [{ type, start, end }];
}

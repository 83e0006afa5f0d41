import { isRecord } from '../json.js';

/** Tokens, with any further columns as arrays of the same length, such as `pos` or the right `tags`. */
export interface TokenRecord {
  readonly tokens: readonly string[];
}

/** A part of a text with its type, as an object or as `[start, end, type]`. `end` is exclusive. */
export type TextSpan =
  | { readonly start: number; readonly end: number; readonly type?: string; readonly label?: string }
  | readonly [start: number, end: number, type: string];

/** A text, with the right `spans` if they are known. */
export interface TextRecord {
  readonly text: string;
  readonly spans?: readonly TextSpan[];
}

/** What a tagger takes: raw text, tokens, or a record with either. */
export type SequenceInput =
  string | readonly string[] | TokenRecord | TextRecord | Readonly<Record<string, unknown>>;

/** The names that annotation tools give to each part of a record, in order of preference. */
const NAMES = {
  tokens: ['tokens', 'words'],
  tags: ['tags', 'ner_tags', 'labels', 'ner'],
  spans: ['spans', 'entities', 'ents', 'labels', 'label'],
};

/** The record's list of tokens, tags or spans, under whichever usual name it has. */
export function listIn(
  record: Readonly<Record<string, unknown>>,
  part: keyof typeof NAMES,
): unknown[] | undefined {
  for (const name of NAMES[part]) {
    const list = record[name];
    if (!Array.isArray(list)) continue;
    if (list.length === 0 || (typeof list[0] === 'object' && list[0] !== null) === (part === 'spans'))
      return list;
  }
  return undefined;
}

/** Whether a value is tokens with a tag each, or a text with at least one span. */
export function isTaggedRecord(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const [tokens, [span] = []] = [listIn(value, 'tokens'), listIn(value, 'spans')];
  if (tokens?.length && tokens.length === listIn(value, 'tags')?.length) return true;
  const start = Array.isArray(span) ? span[0] : isRecord(span) && (span.start ?? span.start_offset);
  return (tokens !== undefined || typeof value.text === 'string') && typeof start === 'number';
}

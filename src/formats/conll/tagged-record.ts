import { isTaggedRecord, listIn, type SequenceInput } from '../../core/data/sequence-record.js';
import { isRecord } from '../../core/json.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { Claim, FileStart } from '../format.js';
import { parseJson, tryParsing } from '../json/parse-json.js';

/** How many records a file is judged by. */
export const SURVEYED_RECORDS = 200;

type Fields = Readonly<Record<string, unknown>>;

/** The record that some JSON spells. */
export function parseTagged(json: string): SequenceInput {
  const input = inUsualForm(parseJson(json));
  if (!isRecord(input))
    throw new StemmaError('BAD_DATA', `${quote(input)} is not an object. Write one with "tokens" or "text".`);
  if (input.answer !== 'reject' && input.answer !== 'ignore') return input;
  throw new StemmaError(
    'BAD_DATA',
    `Its "answer" is "${input.answer}", so its spans are not to be learned. Remove it, or skip bad rows.`,
  );
}

/** How sure it is that the first records of a JSON file are sequences, and not the rows of a table. */
export function claimTagged(
  { task, inputKind }: FileStart,
  texts: () => readonly string[],
): Claim | undefined {
  if ((task ?? 'tag') !== 'tag' || (inputKind ?? 'sequence') !== 'sequence') return undefined;
  const records = texts().slice(0, SURVEYED_RECORDS).map(tryParsing).map(inUsualForm).filter(isRecord);
  if (task ?? inputKind) return records.length > 0 ? 'certain' : undefined;
  // In a table of words and topics, a few records have as many of each by chance.
  const withTokens = records.filter((record) => listIn(record, 'tokens')?.length);
  const tagged = records.filter(isTaggedRecord).length;
  const named = records.some(
    ({ tokens, tags }) => Array.isArray(tokens) && Array.isArray(tags) && tags.includes('O'),
  );
  return named || (tagged > 0 && 2 * tagged >= withTokens.length) ? 'certain' : undefined;
}

/** What an annotation tool exports, as a text beside its spans. Any other value stays as it is. */
function inUsualForm(value: unknown): unknown {
  // spaCy pairs a text with the rest.
  if (Array.isArray(value) && typeof value[0] === 'string' && isRecord(value[1]))
    return { ...value[1], text: value[0] };
  if (!isRecord(value)) return value;
  if (isRecord(value.data) && Array.isArray(value.annotations))
    return labelStudioTask(value.data, value.annotations);
  const regions = Object.values(value).find((list) => Array.isArray(list) && isRegion(list[0]));
  if (Array.isArray(regions)) return { ...value, spans: regions.map(spanOfRegion) };
  // Prodigy, and Label Studio's short form, leave out an empty list.
  const wasAnnotated = value.answer === 'accept' || 'annotation_id' in value;
  return wasAnnotated && !listIn(value, 'spans') && !listIn(value, 'tags') ? { ...value, spans: [] } : value;
}

/** A task that several people annotated has the spans of the first. One that nobody did has no answer. */
function labelStudioTask(data: Fields, annotations: readonly unknown[]): Fields {
  const result = annotations.filter(isRecord).find(({ was_cancelled }) => !was_cancelled)?.result;
  if (!Array.isArray(result)) return data;
  const regions = result.filter(isRecord).map(({ value }) => value);
  const text = data.text ?? Object.values(data).find((value) => typeof value === 'string');
  return { ...data, text, spans: regions.filter(isRegion).map(spanOfRegion) };
}

/** Label Studio's span, which has a list of types. */
function isRegion(value: unknown): boolean {
  return isRecord(value) && 'start' in value && Array.isArray(value.labels);
}

function spanOfRegion(region: unknown): unknown {
  if (!isRecord(region) || !Array.isArray(region.labels) || region.labels.length !== 1) return region;
  return { start: region.start, end: region.end, type: region.labels[0] };
}

import type { Claim, FileStart } from '../format.js';
import { groupLines } from './sentence-format.js';

/** What parts the columns: tabs only, so that a token can hold spaces, or any run of spaces and tabs. */
export type Separator = 'tab' | 'whitespace';

/** How a file of columns is laid out, as far as its start shows. */
export interface ConllLayout {
  readonly separator: Separator;
  /** The commonest number of columns. */
  readonly width: number;
  /** The share of lines that have that many. */
  readonly regularity: number;
  /** Those lines, in columns, sentence by sentence. */
  readonly sentences: readonly (readonly string[])[][];
}

const TAB = 9;
const SPACE = 32;

const SPAN_TAG = /^[BIESLUM]-\S+$/;

/** The columns of a line. Empty ones at its end, which spreadsheets leave, do not count. */
export function splitColumns(line: string, separator: Separator): string[] {
  const columns: string[] = [];
  const spacesPart = separator === 'whitespace';
  let start = -1;
  let end = 0;
  for (let position = 0; position <= line.length; position++) {
    const code = position < line.length ? line.charCodeAt(position) : TAB;
    if (code !== TAB && code !== SPACE) {
      if (start < 0) start = position;
      end = position + 1;
    } else if (spacesPart ? start >= 0 : code === TAB) {
      columns.push(start < 0 ? '' : line.slice(start, end));
      start = -1;
    }
  }
  while (columns.length > 0 && columns[columns.length - 1] === '') columns.pop();
  return columns;
}

/** Whether a line before a sentence's first token is a comment. A hash sign can be a token too, as in `# # I-NP`. */
export function isComment(line: string, separator: Separator, width: number): boolean {
  if (!line.startsWith('#')) return false;
  return splitColumns(line, separator).length !== width || /^# ?[\w.-]+ = /.test(line);
}

/** Finds the separator and the number of columns. */
export function surveyLayout({ lines }: FileStart): ConllLayout {
  const groups = groupLines(lines).map((group) => group.lines);
  const [tabs, spaces] = [layoutWith('tab', groups), layoutWith('whitespace', groups)];
  return tabs.width > 1 && tabs.regularity >= spaces.regularity ? tabs : spaces;
}

function layoutWith(separator: Separator, groups: readonly (readonly string[])[]): ConllLayout {
  const split = groups.map((lines) =>
    lines.filter((line) => !/^#(?:$|[^\t]+$)/.test(line)).map((line) => splitColumns(line, separator)),
  );
  const rows = split.flat();
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width, count] = [...counts].reduce((best, next) => (next[1] > best[1] ? next : best), [1, 0]);
  const sentences = split.map((lines) => lines.filter(({ length }) => length === width));
  const regularity = count / Math.max(rows.length, 1);
  return { separator, width, regularity, sentences: sentences.filter(({ length }) => length > 0) };
}

/** How sure it is that a file is tokens in columns, and not a table with some empty rows or lines of text. */
export function claimColumns(start: FileStart): Claim | undefined {
  const { task, inputKind } = start;
  if (/^\s*(\{\s*"|\[\s*(\{|\[?\s*".*[{,]))/.test(start.text)) return undefined;
  if (task !== 'tag' && (task !== undefined || (inputKind ?? 'sequence') !== 'sequence')) return undefined;
  const { width, regularity, sentences } = surveyLayout(start);
  const rows = sentences.flat();
  if (regularity < 0.6 || rows.length === 0) return undefined;
  if (width > 1 && [width - 1, 0].some((column) => marksSpans(rows.map((row) => row[column]))))
    return 'certain';
  if (shareOf(rows, (row) => /.[,;]./.test(row.join(' '))) > 0.8) return undefined;
  const inSentences = sentences.length > 1 && rows.length >= 2 * sentences.length && regularity >= 0.9;
  if (inputKind === 'sequence')
    return inSentences || (regularity === 1 && rows.length >= 5) ? 'certain' : undefined;
  if (task === 'tag') return 'certain';
  if (width < 2 || !inSentences || shareOf(rows, (row) => row.some((value) => /\s/.test(value))) > 0.05)
    return undefined;
  const isPunctuated = (sentence: (readonly string[])[]): boolean =>
    /^[.!?。]$/.test(sentence[sentence.length - 1][0]);
  if (shareOf(sentences, isPunctuated) >= 0.5) return 'certain';
  return sentences.length >= 5 && shareOf(rows, ([first]) => /\d/.test(first)) < 0.5 ? 'likely' : undefined;
}

/** Whether a column's values are mostly tags such as `B-PER` and `O`. */
export function marksSpans(values: readonly unknown[]): boolean {
  const isPrefixed = (value: unknown): boolean => SPAN_TAG.test(String(value));
  return values.some(isPrefixed) && shareOf(values, (value) => value === 'O' || isPrefixed(value)) >= 0.7;
}

function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / items.length;
}

import type { Cell } from '../core/data/row.js';

/** Numbers, amounts, dates and times: digits with their punctuation. */
const FIGURE = /^[-+−(]?[$€£¥]?\s?[.,]?\d[\d.,:/'\s-]*(e[-+]?\d+|T[\d:.+-]+Z?)?\s?[%€)]?$/i;
const MISSING = /^(|\?|-|\.|na|n\/a|#n\/a|nan|null|none)$/i;

/** Longer than any likely name of a column. */
const LONG_TEXT = 60;

/** Whether a cell holds nothing. */
export function isEmpty(cell: Cell): boolean {
  return cell === '' || cell === null || cell === undefined;
}

/** A cell as the name of a column. */
export function textOf(cell: Cell): string {
  return cell instanceof Date ? (cell.toJSON()?.slice(0, 10) ?? '') : String(cell ?? '').trim();
}

/** Whether a cell is a number, amount, date or time. */
export function isFigure(cell: Cell): boolean {
  const text = textOf(cell);
  return text.length < 40 && FIGURE.test(text);
}

/** Whether a row holds these names, in whatever case. */
export function spellsNames(cells: readonly Cell[], names: readonly string[]): boolean {
  return names.every((name, column) => textOf(cells[column]).toLowerCase() === name.trim().toLowerCase());
}

/**
 * Judges whether the first of some rows is a header, by whether its cells are like those below them.
 * `yes` needs a word above a column of figures; `probably` rests on weaker signs.
 */
export function isHeaderRow(rows: readonly (readonly Cell[])[]): 'yes' | 'probably' | 'unclear' | 'no' {
  const first = rows[0].map(textOf);
  const body = rows.slice(1, 200).filter((cells) => !spellsNames(cells, first));
  if (body.length === 0) return first.some(isFigure) ? 'no' : 'unclear';
  const signs = first.map((top, column) =>
    signOf(
      top,
      body.map((cells) => textOf(cells[column])).filter((text) => !MISSING.test(text)),
    ),
  );
  const count = (sign: Sign): number => signs.filter((found) => found === sign).length;
  if (count('word above figures') > count('recurs')) return 'yes';
  if (countsUp(first) && !body.some((cells) => countsUp(cells.map(textOf)))) return 'probably';
  const asData = count('recurs') + count('alike');
  if (asData === 0 && count('stands out') === 0) return 'unclear';
  return count('stands out') >= asData ? 'probably' : 'no';
}

type Sign = 'word above figures' | 'stands out' | 'recurs' | 'alike' | undefined;

function signOf(top: string, below: readonly string[]): Sign {
  if (MISSING.test(top) || below.length === 0) return undefined;
  const figures = below.filter(isFigure).length >= 0.9 * below.length;
  if (isFigure(top)) return figures ? 'alike' : undefined;
  const distinct = new Set(below);
  if (distinct.has(top)) return distinct.size <= (below.length + 1) / 2 + 1 ? 'recurs' : undefined;
  if (figures) return 'word above figures';
  if (distinct.size <= below.length / 4) return 'stands out';
  return top.length > LONG_TEXT && below.some((text) => text.length > top.length / 2) ? 'alike' : undefined;
}

/** Whether a row holds a run such as 0, 1, 2 or rising years, as pandas and pivot tables name columns. */
function countsUp(cells: readonly string[]): boolean {
  const figures = cells.filter(isFigure);
  const numbers = figures.map(Number);
  if (numbers.length < 3 || !numbers.every(Number.isInteger)) return false;
  return figures.every(isYear)
    ? numbers.every((year, at) => at === 0 || year > numbers[at - 1])
    : numbers.every((value, at) => value === numbers[0] + at);
}

/** Whether a name is a year from 1700 to 2199. */
export function isYear(name: string): boolean {
  return /^(1[7-9]|2[01])\d\d$/.test(name);
}

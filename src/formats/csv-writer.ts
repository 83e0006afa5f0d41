import type { Cell } from '../core/data/row.js';

/** A spreadsheet runs a cell that starts with one of these, even after spaces or in full-width form. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Semicolons and tabs are quoted too, because a spreadsheet in another locale splits at them. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/**
 * One line of CSV, with its line break. Text that a spreadsheet would run as a formula gets an apostrophe
 * in front, which makes it text. Numbers, negative ones included, are left as they are.
 */
export function csvLine(cells: readonly Cell[]): string {
  // A lone empty cell needs its quotes, or it would be a blank line.
  return `${cells.map(csvCell).join(',') || '""'}\n`;
}

function csvCell(cell: Cell): string {
  const text = spell(cell);
  const safe = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function spell(cell: Cell): string {
  if (cell instanceof Date) return cell.toJSON()?.replace('T00:00:00.000Z', '') ?? '';
  return Array.isArray(cell) ? cell.map(spell).join(',') : String(cell ?? '');
}

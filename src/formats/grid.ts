import type { Cell } from '../core/data/row.js';
import { isEmpty } from './header-row.js';

/** A row of a grid that is not empty. */
export interface GridRow {
  readonly cells: readonly Cell[];
  /** The line, or the row of the sheet, on which it starts. */
  readonly line: number;
}

/** The most frequent of some numbers, and the largest of those that tie. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The number of cells up to the last that is not empty. */
export function filledLength(cells: readonly Cell[]): number {
  let length = cells.length;
  while (length > 0 && isEmpty(cells[length - 1])) length--;
  return length;
}

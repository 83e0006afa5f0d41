import type { Run } from '../compute/run.js';
import type { Reading } from '../core/data/reading.js';
import type { Cell } from '../core/data/row.js';
import { describePlace, type Place, quote } from '../errors/stemma-error.js';
import type { GridRow } from './grid.js';
import { isEmpty, isFigure, isHeaderRow, textOf } from './header-row.js';

// Reports have rows that are not data. Where data can look the same they are kept, with a warning.

const TOTAL =
  /^((grand |sub-?)?total[es]?|sum|summe|gesamt|totaal|suma|razem|celkem|итого|всего|合计|总计|合計|총계|합계):?$/i;

/** Warns of a last row that is the word "Total" and some figures. */
export function warnOfTotals(cells: readonly Cell[], place: Place, run: Run): void {
  const [first, ...others] = cells.filter((cell) => !isEmpty(cell));
  if (!TOTAL.test(textOf(first)) || others.length === 0 || !others.every(isFigure)) return;
  run.warn(
    `${describePlace(place)} looks like a row of totals, and is read as data. Delete it if it is not.`,
  );
}

/** Warns if the first row under a header is like a header itself, as a row of units is. */
export function warnOfUnits(body: readonly GridRow[], file: string, run: Run): void {
  if (body.length < 3 || body[0].cells.some(isFigure)) return;
  if (isHeaderRow(body.map(({ cells }) => cells)) !== 'yes') return;
  const words = body[0].cells.filter((cell) => !isEmpty(cell)).map(textOf);
  run.warn(
    `${file} line ${body[0].line} (${quote(words.join(' '))}) looks like units or a second header, ` +
      'and is read as data. Delete it if it is not.',
  );
}

/** Warns of a header among the rows, as joining exports end to end leaves. */
export function warnOfRepeatedHeader(place: Place, reading: Reading): void {
  reading.warn('The row repeats the header, and is left out.', place);
}

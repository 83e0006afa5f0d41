import type { Cell, Header } from '../core/data/row.js';
import { cellNumber, cellText, isBlank } from './cells.js';
import { CategoryFieldProcessor } from './fields/category-field.js';
import { DateFieldProcessor } from './fields/date-field.js';
import type { FieldProcessor } from './fields/field-processor.js';
import { NumberFieldProcessor } from './fields/number-field.js';
import { TextFieldProcessor } from './fields/text-field.js';

/** What a model keeps of one input column, so that explanations can draw rows like those that it learned from. */
export type ColumnProfile = { readonly name: string } & (
  | {
      readonly kind: 'number';
      /** Evenly spaced order statistics, from the least value to the greatest. */
      readonly quantiles: readonly number[];
      /** The share of cells that are missing. */
      readonly missing: number;
    }
  | {
      /** Also stands for dates, lists and users' own kinds, of which `values` is a sample. */
      readonly kind: 'category';
      /** The commonest cells first, each as text that the column's processor reads. */
      readonly values: readonly string[];
      readonly counts: readonly number[];
      readonly missing: number;
    }
  | { readonly kind: 'text' }
);

/** What `RowProcessor.profile` returns: an entry for each column that gives features. */
export type TableProfile = { readonly columns: readonly ColumnProfile[] };

/** A cell together with what says how it is spelt. */
export interface HeadedCell {
  readonly cell: Cell;
  readonly header: Header;
}

const QUANTILES = 33;
const MOST_VALUES = 100;
/** Bounds what a column of long cells, such as embeddings, adds to a model. */
const MOST_CHARACTERS = 20_000;

/** Summarises a sample of a column's cells. */
export function profileColumn(
  name: string,
  processor: FieldProcessor,
  cells: readonly HeadedCell[],
): ColumnProfile {
  if (processor instanceof TextFieldProcessor) return { name, kind: 'text' };
  const missingBeside = (known: { length: number }): number => 1 - known.length / Math.max(cells.length, 1);
  if (processor instanceof NumberFieldProcessor) {
    const all = Float64Array.from(cells, ({ cell, header }) => cellNumber(cell, header, processor.options));
    const known = all.filter((value) => !Number.isNaN(value)).sort();
    const quantiles = Array.from(
      { length: known.length > 0 ? QUANTILES : 0 },
      (_, step) => known[Math.round((step * (known.length - 1)) / (QUANTILES - 1))],
    );
    return { name, kind: 'number', quantiles, missing: missingBeside(known) };
  }
  const known = cells.flatMap((cell) => spellingOf(processor, cell) ?? []);
  const commonest = commonestOf(known);
  const [values, counts] = [commonest.map(([value]) => value), commonest.map(([, count]) => count)];
  return { name, kind: 'category', values, counts, missing: missingBeside(known) };
}

function spellingOf(processor: FieldProcessor, { cell, header }: HeadedCell): string | undefined {
  if (processor instanceof DateFieldProcessor)
    return new Date(processor.read(cell, header)).toJSON() ?? undefined;
  if (isBlank(cell) || (processor instanceof CategoryFieldProcessor && !processor.categoryOf(cell)))
    return undefined;
  if (!Array.isArray(cell) && !ArrayBuffer.isView(cell)) return cellText(cell);
  return Array.from(cell as Cell[], cellText).join(String(processor.options.separator ?? ','));
}

/** Values that tie are taken from all over the sample, which may be in order of time. */
function commonestOf(values: readonly string[]): [string, number][] {
  const counts = new Map<string, number>();
  const stride = Math.ceil(values.length / MOST_VALUES);
  for (let start = 0; start < stride; start++) {
    for (let at = start; at < values.length; at += stride)
      counts.set(values[at], (counts.get(values[at]) ?? 0) + 1);
  }
  let characters = 0;
  return [...counts]
    .sort((a, b) => b[1] - a[1])
    .filter(([value], rank) => {
      characters += value.length;
      return rank < 2 || (rank < MOST_VALUES && characters <= MOST_CHARACTERS);
    });
}

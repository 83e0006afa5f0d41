import { cellText, isBlank } from '../columnar/cells.js';
import { CategoryFieldProcessor } from '../columnar/fields/category-field.js';
import { NumberFieldProcessor } from '../columnar/fields/number-field.js';
import { RowProcessor } from '../columnar/row-processor.js';
import type { Cell } from '../core/data/row.js';
import type { Featurizer } from '../core/features/featurizer.js';

/** A feature's name, taken apart. */
export interface ReadName {
  /** In plain words: `blue eyes` for `2-N=blue/eyes`, and `plan = pro` for `plan@pro`. */
  readonly name: string;
  readonly column?: string;
  /** The words of a word n-gram, as the pipeline spells them. */
  readonly words?: readonly string[];
  /** Set for the value of a column of numbers. */
  readonly numeric?: true;
}

const LONGEST_CELL = 60;

/** A cell in words, as `plan = pro`. */
export function describeCell(column: string, cell: Cell): string {
  if (isBlank(cell)) return `${column} is missing`;
  const characters = [...(ArrayBuffer.isView(cell) ? String(cell) : cellText(cell))];
  return `${column} = ${characters.slice(0, LONGEST_CELL).join('')}${characters.length > LONGEST_CELL ? '…' : ''}`;
}

/** Reads the name of one of a featurizer's features. A name that it does not recognise stays as it is. */
export function readName(featurizer: Featurizer, name: string): ReadName {
  if (!(featurizer instanceof RowProcessor)) return readTextName(name);
  // Both a column's name and a category can hold an @, so the longest column that fits is taken.
  for (let at = name.lastIndexOf('@'); at > 0; at = name.lastIndexOf('@', at - 1)) {
    const [column, rest] = [name.slice(0, at), name.slice(at + 1)];
    const processor = featurizer.processorOf(column);
    if (!processor) continue;
    if (featurizer.pipelineOf(column)) return { ...readTextName(rest), column };
    if (processor instanceof CategoryFieldProcessor) return { name: describeCell(column, rest), column };
    if (!(processor instanceof NumberFieldProcessor)) return { name: `${column}: ${rest}`, column };
    return rest === 'value'
      ? { name: column, column, numeric: true }
      : { name: describeCell(column, null), column };
  }
  return { name };
}

function readTextName(name: string): ReadName {
  const [, length, unit, rest] = /^(\d+)-([NC])=(.*)$/s.exec(name) ?? [];
  if (unit === undefined) return { name };
  if (unit === 'C') return { name: `“${rest}”` };
  // A word can hold a slash itself, and then where one word ends is not known.
  const words = length === '1' ? [rest] : rest.split('/');
  return words.length === Number(length) ? { name: words.join(' '), words } : { name: rest };
}

import { HeaderCache } from '../core/data/header-cache.js';
import { type Cell, TableRow } from '../core/data/row.js';
import { isRecord, MOST_NESTING } from '../core/json.js';
import { quote, StemmaError } from '../errors/stemma-error.js';

/** Makes rows of what a program passes. Objects with the same keys share a header, and so do arrays of a length. */
export class ObjectRows {
  readonly #headers = new HeaderCache();

  /** An object inside the object gives columns such as `address.city`, as in a JSON file. */
  rowOf(input: unknown): TableRow {
    if (input instanceof TableRow) return input;
    if (Array.isArray(input) || ArrayBuffer.isView(input)) {
      const cells = Array.from(input as Cell[]);
      const names = cells.map((_, position) => String(position + 1));
      return new TableRow(this.#headers.share({ names, positional: true }), cells);
    }
    if (!isRecord(input)) {
      throw new StemmaError(
        'BAD_DATA',
        `Expected a row, as an object with a property per column, not ${quote(input)}.`,
      );
    }
    const [names, cells] = [[] as string[], [] as Cell[]];
    flatten(input instanceof Map ? Object.fromEntries(input) : input, '', 0, names, cells);
    return new TableRow(this.#headers.share({ names, open: true }), cells);
  }
}

function flatten(
  record: Record<string, unknown>,
  prefix: string,
  depth: number,
  names: string[],
  cells: Cell[],
): void {
  if (depth >= MOST_NESTING)
    throw new StemmaError('LIMIT', `A row is nested more than ${MOST_NESTING} deep.`);
  for (const key of Object.keys(record)) {
    const value = record[key];
    if (isRecord(value) && !(value instanceof Date) && !ArrayBuffer.isView(value)) {
      flatten(value, `${prefix}${key}.`, depth + 1, names, cells);
    } else {
      names.push(prefix + key);
      cells.push(value as Cell);
    }
  }
}

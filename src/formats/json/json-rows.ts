import { HeaderCache } from '../../core/data/header-cache.js';
import { type Cell, TableRow } from '../../core/data/row.js';
import { isRecord } from '../../core/json.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { cellOf, requireShallow } from '../cells.js';
import { requireDistinct } from '../table-layout.js';
import { parseJson } from './parse-json.js';

/** The name of an object is repeated in that of each of its columns. */
const LONGEST_PREFIX = 1024;

/** Makes rows of JSON records. Records with the same keys share a header. */
export class JsonRows {
  readonly #headers = new HeaderCache((names) => requireDistinct(names, {}));

  /** An object inside the record gives columns such as `address.city`. A bare string is the column `text`. */
  parse(text: string): TableRow {
    const value = parseJson(text);
    const record = typeof value === 'string' ? { text: value } : value;
    if (!isRecord(record)) {
      throw new StemmaError(
        'BAD_DATA',
        `${quote(text)} is not an object. Write each record as {"column": value, …}.`,
      );
    }
    const names: string[] = [];
    const cells: Cell[] = [];
    flatten(record, '', 0, names, cells);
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
  requireShallow(depth);
  if (prefix.length > LONGEST_PREFIX + '.'.length) {
    throw new StemmaError(
      'LIMIT',
      `The name ${quote(prefix)} of an object has over ${LONGEST_PREFIX} characters. Shorten it.`,
    );
  }
  for (const key of Object.keys(record)) {
    const value = record[key];
    if (isRecord(value)) flatten(value, `${prefix}${key}.`, depth + 1, names, cells);
    else {
      names.push(prefix + key);
      cells.push(cellOf(value, depth + 1));
    }
  }
}

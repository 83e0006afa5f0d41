import type { Cell, Header } from '../core/data/row.js';
import { locate } from '../errors/stemma-error.js';

/** A whole row, as response processors and field extractors see it. */
export class RowView {
  readonly header: Header;
  readonly #cells: readonly Cell[];
  readonly #positionOf: (column: string) => number;

  /** @internal */
  constructor(header: Header, cells: readonly Cell[], positionOf: (column: string) => number) {
    this.header = header;
    this.#cells = cells;
    this.#positionOf = positionOf;
  }

  /** Whether the row has a column, in whatever case and spacing. */
  has(column: string): boolean {
    return this.#positionOf(column) >= 0;
  }

  /** The cell of a column, or `undefined` if the row lacks it. */
  get(column: string): Cell {
    const position = this.#positionOf(column);
    return position < 0 ? undefined : this.#cells[position];
  }

  /** Reads the cell of a column with a function, whose errors then name that column. */
  read<Value>(column: string, reader: (cell: Cell, header: Header) => Value): Value {
    try {
      return reader(this.get(column), this.header);
    } catch (error) {
      throw locate(error, { column });
    }
  }
}

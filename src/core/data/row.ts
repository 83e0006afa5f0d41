/** A value in a table. Text formats give strings, and typed formats give what they hold. */
export type Cell = string | number | bigint | boolean | Date | null | undefined | readonly Cell[];

/** How a file writes the numbers and dates that could be read in two ways. */
export interface Spelling {
  /** Decides the likes of 1,234. */
  readonly decimalMark?: '.' | ',';
  /** Decides the likes of 01/02/2024. */
  readonly dateOrder?: 'day-first' | 'month-first';
}

/** What all rows of a table share. Code may cache by its identity. */
export interface Header {
  /** The column names, which are distinct. */
  readonly names: readonly string[];
  /**
   * The decimal mark that the file's form suggests for numbers held as text: a comma in a file that is
   * separated by semicolons. It is a hint, and the cells themselves can overrule it.
   */
  readonly decimalMark?: '.' | ',';
  /** What the file's first rows show beyond doubt, or what the user has said. */
  readonly spelling?: Spelling;
  /** Set when each record names its own columns, as in JSON, so that an absent one is only an empty cell. */
  readonly open?: boolean;
  /** Set when the file names no columns, so that `names` are their positions: "1", "2" and so on. */
  readonly positional?: boolean;
}

/** A row as table sources yield it: cheaper than an object, and safe for any column name. */
export class TableRow {
  constructor(
    readonly header: Header,
    readonly cells: readonly Cell[],
  ) {}

  /** The row as a plain object. */
  toObject(): Record<string, Cell> {
    return Object.fromEntries(this.header.names.map((name, column) => [name, this.cells[column]]));
  }
}

/** The input of a model of tables: a plain object with a property per column, or a source's row. */
export type Row = TableRow | object;

import type { Cell } from '../../core/data/row.js';
import type { Place } from '../../errors/stemma-error.js';
import type { DateOrder } from '../../formats/spelling/dates.js';
import { type Evidence, weighDates, weighNumbers } from '../../formats/spelling/evidence.js';
import type { DecimalMark } from '../../formats/spelling/numbers.js';
import { CATEGORY_MARKERS, cellText, isBlank, NUMBER_MARKERS, withoutUnit } from '../cells.js';
import type { TableSample } from './sample-table.js';
import { unitsIn } from './units.js';

/** A column read as numbers or as dates. Positions in the evidence are those in `texts`. */
export interface ColumnReading<Convention extends string> extends Evidence<Convention> {
  /** The different texts that are not markers of a missing value. */
  readonly texts: readonly string[];
  /** How many rows hold one of them, and how many of those cannot be read. */
  readonly rows: number;
  readonly unreadableRows: number;
}

/** So many texts are enough to show that a column holds no numbers or dates. */
const PROBE = 100;

const LONGEST_MARKER = 7;

/** The facts about one column of a sample from which its type is told. */
export class ColumnSurvey {
  /** The cell of each row. It has holes where records leave the column out. */
  readonly cells: readonly Cell[];
  /** How often each text occurs, leaving out blank cells. */
  readonly counts = new Map<string, number>();
  /** Whether a cell holds an object that no built-in processor reads. Such a cell is not counted. */
  readonly holdsObjects: boolean;
  #unitsFound: readonly (readonly string[])[] | undefined;
  #numbers: ColumnReading<DecimalMark> | undefined;
  #dates: ColumnReading<DateOrder> | undefined;

  constructor(
    readonly name: string,
    readonly sample: TableSample,
  ) {
    this.cells = sample.columns.get(name) ?? [];
    this.holdsObjects = this.cells.some(holdsObjects);
    this.cells.forEach((cell) => {
      const text = countedText(cell);
      if (text !== '') this.counts.set(text, (this.counts.get(text) ?? 0) + 1);
    });
  }

  /** The number of rows in the sample. */
  get size(): number {
    return this.sample.places.length;
  }

  /** Each unit that follows the column's numbers, in its spellings. */
  get unitsFound(): readonly (readonly string[])[] {
    this.#unitsFound ??= unitsIn(this.texts(NUMBER_MARKERS));
    return this.#unitsFound;
  }

  /** The spellings of the unit, if there is exactly one. The numbers are then read without it. */
  get units(): readonly string[] | undefined {
    return this.unitsFound.length === 1 ? this.unitsFound[0] : undefined;
  }

  get numbers(): ColumnReading<DecimalMark> {
    // A JavaScript number has no spelling, so the point in its text is neither a doubt nor a clue.
    const spelt = (): boolean => this.cells.some((cell) => typeof cell === 'string' && /[.,]\d/.test(cell));
    this.#numbers ??= this.#read((texts) => ({
      ...weighNumbers(this.units ? texts.map((text) => withoutUnit(text, this.units)) : texts),
      ...(!spelt() && { shown: new Map(), ambiguous: undefined }),
    }));
    return this.#numbers;
  }

  get dates(): ColumnReading<DateOrder> {
    this.#dates ??= this.#read(weighDates);
    return this.#dates;
  }

  /** The different texts that are not among the markers. */
  texts(markers = CATEGORY_MARKERS): string[] {
    return [...this.counts.keys()].filter(
      (text) => text.length > LONGEST_MARKER || !markers.includes(text.toLowerCase()),
    );
  }

  /** The number of rows that hold one of some texts. */
  rowsWith(texts: readonly string[]): number {
    return texts.reduce((rows, text) => rows + (this.counts.get(text) ?? 0), 0);
  }

  /** Where a text first occurs. */
  placeOf(text: string): Place {
    return {
      ...this.sample.places[this.cells.findIndex((cell) => countedText(cell) === text)],
      column: this.name,
    };
  }

  /** The value of each row under a reading, and NaN where it has none. */
  valuesOf({ texts, values }: ColumnReading<string>): Float64Array {
    const byText = new Map(texts.map((text, position) => [text, values[position]]));
    return Float64Array.from(
      this.sample.places,
      (_, row) => byText.get(countedText(this.cells[row])) ?? Number.NaN,
    );
  }

  #read<Convention extends string>(
    weigh: (texts: readonly string[]) => Evidence<Convention>,
  ): ColumnReading<Convention> {
    const texts = this.texts(NUMBER_MARKERS);
    const probe = weigh(texts.slice(0, PROBE));
    const evidence = texts.length <= PROBE || probe.readable === 0 ? probe : weigh(texts);
    const unreadable = texts.filter((_, position) => Number.isNaN(evidence.values[position] ?? Number.NaN));
    return { ...evidence, texts, rows: this.rowsWith(texts), unreadableRows: this.rowsWith(unreadable) };
  }
}

/** The text by which a cell is counted. It is empty for a blank one. */
export function countedText(cell: Cell): string {
  if (ArrayBuffer.isView(cell)) return cellText(Array.from(cell as unknown as Float64Array));
  return isBlank(cell) || holdsObjects(cell) ? '' : cellText(cell);
}

function holdsObjects(cell: Cell): boolean {
  if (typeof cell !== 'object' || cell === null) return false;
  return Array.isArray(cell) ? cell.some(holdsObjects) : !(cell instanceof Date || ArrayBuffer.isView(cell));
}

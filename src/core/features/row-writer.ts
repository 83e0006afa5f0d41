import { withRoom } from '../../compute/typed-arrays.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { SparseRows } from '../data/sparse-rows.js';
import { FeatureSink } from './feature-sink.js';
import type { NameTable } from './name-table.js';

/** The sink that builds sparse rows. It turns names into ids, and merges the repeats within a row. */
export class RowWriter extends FeatureSink {
  readonly table: NameTable;
  readonly #grows: boolean;
  #offsets = new Int32Array(64);
  #indices = new Int32Array(256);
  #values = new Float64Array(256);
  #rowCount = 0;
  #rowStart = 0;
  #length = 0;
  /**
   * Where each feature was last written. The entry is trusted only if it lies in the current row and
   * holds that feature, so nothing needs clearing between rows.
   */
  #positions: Int32Array;

  /** @param unknownNames Whether a name that is not in the table is added to it, or dropped. */
  constructor(table: NameTable, unknownNames: 'add' | 'drop') {
    super();
    this.table = table;
    this.#grows = unknownNames === 'add';
    this.#positions = new Int32Array(table.size);
  }

  /** How many rows have ended since the last {@link take}. */
  get rowCount(): number {
    return this.#rowCount;
  }

  /** The id of the feature that `name` spells, or -1 if it is dropped. It holds for this writer's life. */
  resolve(): number {
    return this.#grows ? this.table.intern(this.name) : this.table.find(this.name);
  }

  emit(value: number): void {
    this.emitId(this.resolve(), value);
  }

  /** Adds `value` to a feature by the id that {@link resolve} gave, which saves looking up a fixed name. */
  emitId(id: number, value: number): void {
    if (id < 0) return;
    const position = this.#positionOf(id);
    this.#values[position] += value;
    if (Math.abs(this.#values[position]) === Number.POSITIVE_INFINITY) this.#refuseInfinite(id);
  }

  emitOnce(): void {
    const id = this.resolve();
    if (id < 0) return;
    const position = this.#positionOf(id);
    this.#values[position] = 1;
  }

  endRow(): void {
    if (this.#rowCount + 2 > this.#offsets.length)
      this.#offsets = withRoom(this.#offsets, this.#rowCount + 2);
    this.#offsets[++this.#rowCount] = this.#length;
    this.#rowStart = this.#length;
  }

  /** Forgets all but the first `rowCount` rows, as after an input that proved bad halfway through. */
  truncate(rowCount: number): void {
    this.#rowCount = rowCount;
    this.#length = this.#offsets[rowCount];
    this.#rowStart = this.#length;
    this.name.length = 0;
  }

  /** Removes and returns the rows that have ended. */
  take(): SparseRows {
    const rows = {
      offsets: this.#offsets.slice(0, this.#rowCount + 1),
      indices: this.#indices.slice(0, this.#rowStart),
      values: this.#values.slice(0, this.#rowStart),
    };
    this.truncate(0);
    return rows;
  }

  /** The feature's position in the current row, where it is put with the value 0 if it is not there yet. */
  #positionOf(id: number): number {
    if (id >= this.#positions.length) this.#positions = withRoom(this.#positions, id + 1);
    const last = this.#positions[id];
    if (last >= this.#rowStart && last < this.#length && this.#indices[last] === id) return last;
    const position = this.#length++;
    if (position === this.#indices.length) {
      this.#indices = withRoom(this.#indices, position + 1);
      this.#values = withRoom(this.#values, position + 1);
    }
    this.#positions[id] = position;
    this.#indices[position] = id;
    this.#values[position] = 0;
    return position;
  }

  #refuseInfinite(id: number): never {
    throw new StemmaError(
      'BAD_DATA',
      `The feature ${quote(this.table.name(id))} is infinite. Give a finite number, or leave it missing.`,
    );
  }
}

import { withRoom } from '../../compute/typed-arrays.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { SparseRows } from '../data/sparse-rows.js';
import { FeatureSink } from './feature-sink.js';
import type { NameTable, PackedNames } from './name-table.js';
import type { Tally, WordEngine } from './word-engine.js';

/** Stamps start again from here, long before they could overflow. */
const MOST_ORIGIN = 2 ** 29;

/** The sink that builds sparse rows. It turns names into ids, and merges the repeats within a row. */
export class RowWriter extends FeatureSink {
  readonly table: NameTable;
  /** Lets text pipelines count words faster. */
  readonly words: WordEngine | undefined;
  readonly #grows: boolean;
  #offsets = new Int32Array(64);
  #indices = new Int32Array(256);
  #values = new Float64Array(256);
  #rowCount = 0;
  #rowStart = 0;
  #length = 0;
  /**
   * Where each feature was last written, plus `#origin`. The origin only rises, so a stamp from an earlier
   * row is always below the start of the current one, and nothing needs clearing between rows.
   */
  #stamps: Int32Array;
  #origin = 1;

  /** @param unknownNames Whether a name that is not in the table is added to it, or dropped. */
  constructor(table: NameTable, unknownNames: 'add' | 'drop', words?: WordEngine) {
    super();
    this.table = table;
    this.words = words;
    this.#grows = unknownNames === 'add';
    this.#stamps = new Int32Array(table.size);
  }

  /** How many rows have ended since the last {@link take}. */
  get rowCount(): number {
    return this.#rowCount;
  }

  /** The id of the feature that `name` spells, or -1 if it is dropped. It holds for this writer's life. */
  resolve(): number {
    return this.#grows ? this.table.intern(this.name) : this.table.find(this.name);
  }

  /** Like {@link resolve}, for each of many whole names. */
  resolveAll(names: PackedNames, ids: Int32Array): void {
    this.table.translate(names, this.#grows, ids);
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

  /** Adds 1 to each of the first `count` features in `ids`, or sets it to 1 if `once`. It overwrites `ids`. */
  emitIds(ids: Int32Array, count: number, once: boolean): void {
    let known = 0;
    for (let next = 0; next < count; next++) {
      ids[known] = ids[next];
      known += ~ids[next] >>> 31;
    }
    this.#reserve(known);
    const indices = this.#indices;
    const values = this.#values.fill(0, this.#length, this.#length + known);
    const stamps = this.#stamps;
    const origin = this.#origin;
    const rowStart = this.#rowStart;
    let length = this.#length;
    for (let next = 0; next < known; next++) {
      const id = ids[next];
      const last = stamps[id] - origin;
      // All ones if the feature is new to the row. That is a coin toss, on which a branch would stall.
      const fresh = (last - rowStart) >> 31;
      const position = (length & fresh) | (last & ~fresh);
      length -= fresh;
      stamps[id] = origin + position;
      indices[position] = id;
      values[position] = once ? 1 : values[position] + 1;
    }
    this.#length = length;
  }

  /** Adds its count to each feature of a tally, or sets it to 1 if `once`. */
  emitTally({ ids, counts, length: distinct }: Tally, once: boolean): void {
    this.#reserve(distinct);
    const indices = this.#indices;
    const values = this.#values;
    const stamps = this.#stamps;
    const origin = this.#origin;
    const rowStart = this.#rowStart;
    let length = this.#length;
    for (let next = 0; next < distinct; next++) {
      const id = ids[next];
      const last = stamps[id] - origin;
      if (last >= rowStart) {
        values[last] = once ? 1 : values[last] + counts[next];
        continue;
      }
      stamps[id] = origin + length;
      indices[length] = id;
      values[length++] = once ? 1 : counts[next];
    }
    this.#length = length;
  }

  endRow(): void {
    if (this.#rowCount + 2 > this.#offsets.length)
      this.#offsets = withRoom(this.#offsets, this.#rowCount + 2);
    this.#offsets[++this.#rowCount] = this.#length;
    this.#rowStart = this.#length;
  }

  /** Forgets all but the first `rowCount` rows, as after an input that proved bad halfway through. */
  truncate(rowCount: number): void {
    this.#origin += this.#length - this.#offsets[rowCount];
    if (this.#origin > MOST_ORIGIN) {
      this.#stamps.fill(0);
      this.#origin = 1;
    }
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
    if (id >= this.#stamps.length || this.#length === this.#indices.length) this.#reserve(1);
    const last = this.#stamps[id] - this.#origin;
    if (last >= this.#rowStart) return last;
    const position = this.#length++;
    this.#stamps[id] = this.#origin + position;
    this.#indices[position] = id;
    this.#values[position] = 0;
    return position;
  }

  #reserve(entries: number): void {
    this.#stamps = withRoom(this.#stamps, this.table.size);
    this.#indices = withRoom(this.#indices, this.#length + entries);
    this.#values = withRoom(this.#values, this.#length + entries);
  }

  #refuseInfinite(id: number): never {
    throw new StemmaError(
      'BAD_DATA',
      `The feature ${quote(this.table.name(id))} is infinite. Give a finite number, or leave it missing.`,
    );
  }
}

import { concatenateRows, type SparseRows } from './sparse-rows.js';

/** Fewer entries than this are not worth pages of their own. */
const FEWEST_MOVED_ENTRIES = 1 << 12;

/**
 * Gathers pieces of rows and joins them, without ever holding them twice. The pieces wait in resizable buffers,
 * which alone can give their memory back to the system at once, rather than at some later collection or never.
 */
export class RowPile {
  readonly #pieces: SparseRows[] = [];

  add(rows: SparseRows): void {
    const { length } = rows.indices;
    if (length < FEWEST_MOVED_ENTRIES) {
      this.#pieces.push(rows);
      return;
    }
    const buffer = new ArrayBuffer(12 * length, { maxByteLength: 12 * length });
    const [values, indices] = [
      new Float64Array(buffer, 0, length),
      new Int32Array(buffer, 8 * length, length),
    ];
    values.set(rows.values);
    indices.set(rows.indices);
    this.#pieces.push({ offsets: rows.offsets, indices, values });
  }

  /** All the rows, in order. The pile is then empty. */
  take(): SparseRows {
    return concatenateRows(this.#pieces.splice(0), ({ values }) => {
      const buffer = values.buffer as ArrayBuffer;
      if (buffer.resizable) buffer.resize(0);
    });
  }
}

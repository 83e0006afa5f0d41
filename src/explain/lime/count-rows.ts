import { withRoom } from '../../compute/typed-arrays.js';
import type { SparseRows } from '../../core/data/sparse-rows.js';

/** The slot of every feature that the model does not know. */
const UNKNOWN = 0;

/**
 * Builds rows that count the features of one text, in order of first appearance as a `RowWriter` does. It
 * gives the few features that occur a slot each, and reuses its arrays. A `RowWriter` would allocate for every
 * feature of the model and for every batch, which cost LIME a full garbage collection on most calls.
 */
export class CountRows {
  readonly #slots = new Map([[-1, UNKNOWN]]);
  /** The id of the feature in each slot. */
  #ids = new Int32Array(64);
  /** How often the current row has each slot. Starting at 1 keeps {@link UNKNOWN} from ever being listed. */
  #counts = new Int32Array(64).fill(1, UNKNOWN, UNKNOWN + 1);
  #offsets = new Int32Array(64);
  #indices = new Int32Array(64);
  #values = new Float64Array(64);
  #rowCount = 0;

  /** @param termCounting Whether a repeat adds to a feature's value, which is otherwise 1. */
  constructor(private readonly termCounting: boolean) {}

  /** The slot for a feature's id, or for -1. */
  slotOf(id: number): number {
    const slot = this.#slots.get(id) ?? this.#slots.size;
    this.#slots.set(id, slot);
    this.#ids = withRoom(this.#ids, slot + 1);
    this.#counts = withRoom(this.#counts, slot + 1);
    this.#ids[slot] = id;
    return slot;
  }

  /** Adds a row of the first `count` of `slots`, which it overwrites. */
  write(slots: Int32Array, count: number): void {
    const distinct = tally(slots, count, this.#counts);
    const start = this.#offsets[this.#rowCount++];
    this.#offsets = withRoom(this.#offsets, this.#rowCount + 1);
    this.#indices = withRoom(this.#indices, start + distinct);
    this.#values = withRoom(this.#values, start + distinct);
    this.#offsets[this.#rowCount] = start + distinct;
    this.#counts[UNKNOWN] = 1;
    this.#moveCounts(slots, distinct, start);
  }

  /** Removes and returns the rows. The next {@link write} overwrites them. */
  take(): SparseRows {
    const offsets = this.#offsets.subarray(0, this.#rowCount + 1);
    const length = offsets[this.#rowCount];
    this.#rowCount = 0;
    if (!this.termCounting) this.#values.fill(1, 0, length);
    return { offsets, indices: this.#indices.subarray(0, length), values: this.#values.subarray(0, length) };
  }

  #moveCounts(slots: Int32Array, distinct: number, start: number): void {
    const ids = this.#ids;
    const counts = this.#counts;
    const indices = this.#indices;
    const values = this.#values;
    for (let next = 0; next < distinct; next++) {
      const slot = slots[next];
      indices[start + next] = ids[slot];
      values[start + next] = counts[slot];
      counts[slot] = 0;
    }
  }
}

/** Counts the slots and moves the first appearance of each to the front. Returns how many those are. */
function tally(slots: Int32Array, count: number, counts: Int32Array): number {
  let distinct = 0;
  for (let next = 0; next < count; next++) {
    const slot = slots[next];
    slots[distinct] = slot;
    // 1 if the count was 0. That is a coin toss, on which a branch would stall.
    distinct += (counts[slot]++ - 1) >>> 31;
  }
  return distinct;
}

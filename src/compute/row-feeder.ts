/** Compressed sparse rows, as a dataset holds them. */
interface Rows {
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array | Float32Array;
}

/** Rows of up to 1 GiB stay in the kernel's memory. More are fed through it a slice at a time. */
const MOST_RESIDENT_ENTRIES = 2 ** 27;

/** A slice is a few milliseconds of work, after which the event loop can have a turn. */
const SLICE_ENTRIES = 1 << 16;

/** More entries than this, at 8 bytes each, do not stay in the processor's caches from one pass to the next. */
const MOST_CACHED_ENTRIES = 1 << 20;

/** The processor fetches longer rows ahead by itself. */
const LONGEST_FETCHED_ROW = 64;

/** The elements of a kernel's memory in one cache line. */
const LINE_WORDS = 16;

/** The most rows in a slice. */
export const SLICE_ROWS = 2048;

/** How many entries to make room for: all of them if that is reasonable, and otherwise the largest slice. */
export function entryCapacity({ offsets }: Rows, mostResident = MOST_RESIDENT_ENTRIES): number {
  const total = offsets[offsets.length - 1];
  if (total <= mostResident) return total;
  let longest = 0;
  for (let row = 1; row < offsets.length; row++) longest = Math.max(longest, offsets[row] - offsets[row - 1]);
  return Math.min(total, sliceCapacity(longest));
}

/** The entries of the largest slice of rows that each have at most `longest`. */
export function sliceCapacity(longest: number): number {
  return SLICE_ENTRIES + longest;
}

/**
 * Gets rows into a kernel's memory, as the entries of kernels/shared/sparse-row.ts. The kernel is given
 * an array of slots, one per row, each of which starts with pointers to the row's first entry and its end.
 */
export class RowFeeder {
  readonly #rows: Rows;
  readonly #ids: Int32Array;
  readonly #values: Float32Array;
  readonly #resident: boolean;
  readonly #fetches: boolean;
  /** Takes what {@link #fetch} reads, so that the compiler keeps the reads. */
  readonly #fetched = new Int32Array(1);

  /** @param entries Kernel memory, of two elements for each entry that {@link entryCapacity} asks for. */
  constructor(rows: Rows, entries: Int32Array) {
    this.#rows = rows;
    this.#ids = entries;
    this.#values = new Float32Array(entries.buffer, entries.byteOffset, entries.length);
    this.#resident = 2 * rows.indices.length <= entries.length;
    const total = rows.indices.length;
    this.#fetches =
      this.#resident && total > MOST_CACHED_ENTRIES && total < LONGEST_FETCHED_ROW * rows.offsets.length;
    if (this.#resident) this.#copy(0, rows.indices.length, 0);
  }

  /** Fills in the pointers of the slots for one slice of `order` after another, and yields that slice. */
  *feed(order: Int32Array, slots: Uint32Array, slotWords: number): Generator<Int32Array> {
    for (let first = 0; first < order.length; ) {
      const end = first + this.#fill(order.subarray(first, first + SLICE_ROWS), slots, slotWords);
      if (this.#fetches) this.#fetch(slots, slotWords, end - first);
      yield order.subarray(first, end);
      first = end;
    }
  }

  /** Returns how many of the rows it took. */
  #fill(rows: Int32Array, slots: Uint32Array, slotWords: number): number {
    const { offsets } = this.#rows;
    const base = this.#ids.byteOffset;
    let slot = 0;
    for (let entries = 0; slot < rows.length && entries < SLICE_ENTRIES; slot++) {
      const start = offsets[rows[slot]];
      const length = offsets[rows[slot] + 1] - start;
      if (!this.#resident) this.#copy(start, length, entries);
      slots[slot * slotWords] = base + 8 * (this.#resident ? start : entries);
      slots[slot * slotWords + 1] = slots[slot * slotWords] + 8 * length;
      entries += length;
    }
    return slot;
  }

  /**
   * Brings the rows of some slots into the cache. A kernel waits for shuffled rows one at a time, whereas
   * these reads depend on nothing, and so overlap.
   */
  #fetch(slots: Uint32Array, slotWords: number, count: number): void {
    const ids = this.#ids;
    const base = ids.byteOffset;
    let bits = 0;
    for (let slot = 0; slot < count * slotWords; slot += slotWords) {
      const end = (slots[slot + 1] - base) >>> 2;
      for (let word = (slots[slot] - base) >>> 2; word < end; word += LINE_WORDS)
        bits |= ids[word] | ids[Math.min(word + LINE_WORDS, end) - 1];
    }
    this.#fetched[0] = bits;
  }

  #copy(from: number, count: number, to: number): void {
    const { indices, values } = this.#rows;
    const [ids, floats] = [this.#ids, this.#values];
    for (let entry = 0; entry < count; entry++) {
      ids[2 * (to + entry)] = indices[from + entry];
      floats[2 * (to + entry) + 1] = values[from + entry];
    }
  }
}

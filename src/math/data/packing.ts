// Packed entries are the values, little-endian, and then in a sparse representation the number of zeros
// skipped before each, as a varint: 7 bits a byte, lowest first, with the top bit set where more follow.
import { badArgument, checkDenseLength } from '../checks.js';
import type { Entries } from '../entries.js';
import { REPRESENTATIONS, type Representation, readValue, widthOf, writeValue } from './representation.js';

/** Entries in one of the nine representations. */
export interface Packed {
  readonly representation: Representation;
  /** How many values are stored, counting the zeros of a dense representation. */
  readonly count: number;
  readonly view: DataView;
}

/** The candidate that loses nothing and takes the fewest bytes. Of equals, the first. */
export function smallestRepresentation(entries: Entries, candidates = REPRESENTATIONS): Representation {
  const needed = entries.values.reduce((width, value) => Math.max(width, widthOf(value)), 0);
  const gapBytes = countGapBytes(entries);
  const bytes = ({ sparse, width }: Representation): number =>
    sparse ? width * entries.count + gapBytes : width * entries.end;
  return candidates
    .filter(({ width }) => width >= needed)
    .reduce((best, candidate) => (bytes(candidate) < bytes(best) ? candidate : best));
}

/** Packs entries, unless the representation would change a value. */
export function pack(entries: Entries, representation: Representation): Packed {
  const { type, sparse, width } = representation;
  const count = sparse ? entries.count : checkDenseLength(entries.end);
  const view = new DataView(new ArrayBuffer(count * width + (sparse ? countGapBytes(entries) : 0)));
  for (let next = 0, offset = count * width; next < entries.count; next++) {
    const value = entries.values[next];
    if (widthOf(value) > width) {
      throw badArgument(
        `A ${type} data vector cannot hold ${value}, at index ${entries.index(next)}, exactly. Choose a wider type, or AutoDataVector.`,
      );
    }
    writeValue(view, width, sparse ? next : entries.index(next), value);
    if (sparse) offset = writeVarint(view, offset, gapBefore(entries, next));
  }
  return { representation, count, view };
}

/** Walks forwards through packed entries, the zeros of a dense representation included. */
export class Cursor {
  index = -1;
  value = 0;
  /** Where the next gap starts, and at the end how many bytes were used. */
  offset: number;
  readonly #packed: Packed;
  #position = 0;

  constructor(packed: Packed) {
    this.#packed = packed;
    this.offset = packed.count * packed.representation.width;
  }

  /** Moves to the next entry, if there is one. */
  advance(): boolean {
    const { representation, count, view } = this.#packed;
    if (this.#position === count) return false;
    this.index += representation.sparse ? this.#readGap(view) + 1 : 1;
    this.value = readValue(view, representation.width, this.#position++);
    return true;
  }

  #readGap(view: DataView): number {
    let byte = view.getUint8(this.offset++);
    let gap = byte & 127;
    for (let scale = 128; byte > 127; scale *= 128) {
      byte = view.getUint8(this.offset++);
      gap += scale * (byte & 127);
    }
    return gap;
  }
}

function gapBefore(entries: Entries, position: number): number {
  return position === 0 ? entries.index(0) : entries.index(position) - entries.index(position - 1) - 1;
}

function countGapBytes(entries: Entries): number {
  let bytes = entries.count;
  for (let next = 0; next < entries.count; next++)
    for (let gap = gapBefore(entries, next); gap > 127; gap = Math.floor(gap / 128)) bytes++;
  return bytes;
}

/** Returns the offset after the varint. It divides because a shift would keep only 32 bits. */
function writeVarint(view: DataView, offset: number, value: number): number {
  for (; value > 127; value = Math.floor(value / 128)) view.setUint8(offset++, 128 + (value % 128));
  view.setUint8(offset, value);
  return offset + 1;
}

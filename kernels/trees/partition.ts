// Sends rows to the two sides of a split, keeping their order so that later reads run forwards in memory.
import { intAt } from './arrays';
import { setOf, Split } from './split';
import { categoryColumns, denseBins, denseColumns, rowCount, spread, zeroBins } from './table';

/** A sparse column's entry: a row, then its bin. */
export const ENTRY_BYTES: usize = 8;

@inline
export function binsOf(column: i32): usize {
  return denseBins + ((<usize>column * <usize>rowCount) << 1);
}

/** Readies `spread` for a split on a sparse column. Bins are XORed with the zero bin, so a second call undoes it. */
export function toggleSpread(column: i32, firstEntry: usize, endEntry: usize): void {
  const zeroBin = intAt(zeroBins, column);
  for (let entry = firstEntry; entry < endEntry; entry += ENTRY_BYTES) {
    const place = spread + (<usize>load<u32>(entry) << 1);
    store<u16>(place, load<u16>(place) ^ <u16>(load<i32>(entry, 4) ^ zeroBin));
  }
}

/**
 * Copies each row from `rows` up to `end` to `lefts` or `rights`, and returns the bytes written to `lefts`,
 * which may be `rows` itself. Each row is written to both, as a branch here would be mispredicted.
 */
export function divideRows(split: Split, rows: usize, end: usize, lefts: usize, rights: usize): usize {
  const column = split.column;
  const bins = column < denseColumns ? binsOf(column) : spread;
  const start = lefts;
  if (column < categoryColumns) {
    const set = setOf(split);
    for (; rows < end; rows += 4) {
      const row = load<u32>(rows);
      const bin = <u32>load<u16>(bins + (row << 1));
      const step = <usize>(((load<u32>(set + ((bin >> 5) << 2)) >> bin) & 1) << 2);
      store<u32>(lefts, row);
      store<u32>(rights, row);
      lefts += step;
      rights += step ^ 4;
    }
    return lefts - start;
  }
  const zeroBin = <u32>(column < denseColumns ? 0 : intAt(zeroBins, column));
  // Taking 1 from an unsigned bin makes the missing bin the highest.
  const lowest = <u32>(1 - split.missingLeft);
  const span = <u32>split.lastLeft - lowest;
  for (; rows < end; rows += 4) {
    const row = load<u32>(rows);
    const step = <usize>((<u32>load<u16>(bins + (row << 1)) ^ zeroBin) - lowest <= span) << 2;
    store<u32>(lefts, row);
    store<u32>(rights, row);
    lefts += step;
    rights += step ^ 4;
  }
  return lefts - start;
}

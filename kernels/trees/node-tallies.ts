// What node-samples.ts does, for the commonest case: two labels, and no weights but those of the bootstrap.
//
// Count, weight and sum are then whole numbers, and fit side by side in one u64: a tally. A row costs one integer
// addition in place of a count and a vector, and four times as many bins stay in the processor's cache.
import { floatAt, intAt, setInt } from './arrays';
import { Cell, firstBinCell, setCell, totalCell } from './cells';
import { binTallies, rowTallies, samples, treeWeights } from './forest-state';
import { binsOf } from './partition';
import { occupied, order, rowCount, targets } from './table';
import { takeTouched, touch, worthNoting } from './touched-bins';

/** The bits of each of a tally's three fields. */
const BITS: u64 = 21;
const FIELD: u64 = (1 << BITS) - 1;

@inline
export function tallyAt(tallies: usize, index: i32): u64 {
  return load<u64>(tallies + (<usize>index << 3));
}

@inline
function setTally(tallies: usize, index: i32, tally: u64): void {
  store<u64>(tallies + (<usize>index << 3), tally);
}

@inline
export function addTally(cell: Cell, tally: u64): void {
  cell.count += <i32>(tally & FIELD);
  cell.weight += <f64>(<i32>((tally >> BITS) & FIELD));
  cell.sum += <f64>(<i32>(tally >> (2 * BITS)));
}

/** Gives each row its tally in a new tree. */
export function tallyRows(): void {
  for (let row = 0; row < rowCount; row++) {
    const weight = <u64>(<i32>floatAt(treeWeights, row));
    const label = <u64>(floatAt(targets, row) > 0);
    setTally(rowTallies, row, 1 | (weight << BITS) | ((weight * label) << (2 * BITS)));
  }
}

/** Copies the tallies of a node's rows to `samples`, and adds them to the total cell. Returns whether both labels occur. */
export function gatherTallies(start: i32, end: i32): bool {
  const rows = order + (<usize>start << 2);
  const from = rowTallies;
  const to = samples;
  let sum: u64 = 0;
  for (let index = 0, count = end - start; index < count; index++) {
    const tally = tallyAt(from, intAt(rows, index));
    setTally(to, index, tally);
    sum += tally;
  }
  const total = totalCell();
  addTally(total, sum);
  return total.sum > 0 && total.sum < total.weight;
}

/** Sums the gathered node by the bins of a dense column, and lists a cell for each in `occupied`. Returns their number. */
export function fillFromTallies(column: i32, binCount: i32, start: i32, count: i32): i32 {
  const noting = worthNoting(count, binCount);
  addRows(binsOf(column), order + (<usize>start << 2), count, noting);
  const length = noting ? takeTouched(binCount) : listBins(binCount);
  for (let index = 0; index < length; index++) {
    const cell = changetype<Cell>(firstBinCell() + <usize>index * offsetof<Cell>());
    cell.bin = intAt(occupied, index);
    addTally(cell, tallyAt(binTallies, cell.bin));
    setTally(binTallies, cell.bin, 0);
    setCell(occupied, index, cell);
  }
  return length;
}

/** Four bins are read before any is added to, as a read that follows an addition to an unknown place waits for it. */
function addRows(bins: usize, rows: usize, count: i32, noting: bool): void {
  const to = binTallies;
  let sample = samples;
  for (; !noting && count >= 4; count -= 4, rows += 16, sample += 32) {
    const first = binOf(bins, rows), second = binOf(bins, rows + 4), third = binOf(bins, rows + 8), fourth = binOf(bins, rows + 12);
    addToBin(to, first, sample);
    addToBin(to, second, sample + 8);
    addToBin(to, third, sample + 16);
    addToBin(to, fourth, sample + 24);
  }
  for (; count > 0; count--, rows += 4, sample += 8) {
    const bin = binOf(bins, rows);
    addToBin(to, bin, sample);
    if (noting) touch(bin);
  }
}

@inline
function binOf(bins: usize, place: usize): i32 {
  return load<u16>(bins + (load<u32>(place) << 1));
}

@inline
function addToBin(tallies: usize, bin: i32, sample: usize): void {
  setTally(tallies, bin, tallyAt(tallies, bin) + load<u64>(sample));
}

/** Lists the numbers of the bins that have rows in `occupied`, and returns how many there are. */
function listBins(binCount: i32): i32 {
  let length = 0;
  for (let bin = 0; bin < binCount; bin++) {
    setInt(occupied, length, bin);
    length += <i32>(tallyAt(binTallies, bin) != 0);
  }
  return length;
}

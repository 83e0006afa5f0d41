// Sums the rows of one node of a forest's tree into cells, a column at a time.
//
// The node's rows are first gathered as samples: an f64 weight, then the weighted target (f64) if there is
// one, or else the label or the row (i32). Targets are measured from those of the node's first row, so that
// no precision is lost to a large mean.
import { floatAt, intAt, setFloat, setInt } from './arrays';
import { addCell, Cell, cellAt, clearCell, firstBinCell, pairOf, setCell, setPair, sumsOf, totalCell } from './cells';
import { ListedColumn } from './column-list';
import { labelled, places, samples, tallied, targetScales, treeWeights } from './forest-state';
import { addTally, fillFromTallies, gatherTallies, tallyAt } from './node-tallies';
import { binsOf, ENTRY_BYTES } from './partition';
import { cellBytes, columnCount, denseColumns, firstBins, occupied, order, sumCount, targets, zeroBins } from './table';
import { takeTouched, touch, worthNoting } from './touched-bins';

const SAMPLE_BYTES: usize = 16;

let nodeStart = 0;
let nodeCount = 0;

@inline
function targetsOf(row: i32): usize {
  return targets + ((<usize>row * <usize>(labelled ? 1 : sumCount)) << 3);
}

/** Makes these rows the current node and fills the total cell. Returns whether their targets differ. */
export function gatherNode(start: i32, end: i32): bool {
  nodeStart = start;
  nodeCount = end - start;
  clearCell(totalCell());
  if (denseColumns < columnCount) notePlaces(start, end);
  if (tallied) return gatherTallies(start, end);
  return sumCount == 1 ? gatherOneSum(start, end) : gatherSums(start, end);
}

function notePlaces(start: i32, end: i32): void {
  for (let place = start, rows = order, noted = places; place < end; place++) setInt(noted, intAt(rows, place), place);
}

/** The total stays in a register, as adding to it in memory would make each row wait for the last. */
function gatherOneSum(start: i32, end: i32): bool {
  const rows = order;
  const weights = treeWeights;
  const values = targets;
  const origin = floatAt(values, intAt(rows, start));
  const scale = load<f64>(targetScales);
  let total = f64x2.splat(0);
  let mixed = 0;
  for (let place = start, sample = samples; place < end; place++, sample += SAMPLE_BYTES) {
    const row = intAt(rows, place);
    const weight = floatAt(weights, row);
    const target = floatAt(values, row);
    const pair = f64x2(weight, weight * ((target - origin) * scale));
    v128.store(sample, pair);
    total = f64x2.add(total, pair);
    mixed |= <i32>(target != origin);
  }
  totalCell().count = end - start;
  setPair(totalCell(), total);
  return mixed != 0;
}

function gatherSums(start: i32, end: i32): bool {
  const origin = targetsOf(intAt(order, start));
  const targetCount = labelled ? 1 : sumCount;
  let mixed = 0;
  for (let place = start, sample = samples; place < end; place++, sample += SAMPLE_BYTES) {
    const row = intAt(order, place);
    const own = targetsOf(row);
    store<f64>(sample, floatAt(treeWeights, row));
    store<i32>(sample, labelled ? <i32>load<f64>(own) : row, 8);
    addSample(totalCell(), sample, false);
    for (let index = 0; index < targetCount; index++) mixed |= <i32>(floatAt(own, index) != floatAt(origin, index));
  }
  return mixed != 0;
}

/** Writes the node's share of each label, or its mean of each target. */
export function writeMeans(means: usize): void {
  const total = totalCell();
  const origin = targetsOf(intAt(order, nodeStart));
  for (let index = 0; index < sumCount; index++) {
    const mean = floatAt(sumsOf(total), index) / total.weight;
    setFloat(means, index, labelled || tallied ? mean : floatAt(origin, index) + mean / floatAt(targetScales, index));
  }
}

@inline
function addSample(cell: Cell, sample: usize, single: bool): void {
  cell.count++;
  if (single) {
    setPair(cell, f64x2.add(pairOf(cell), v128.load(sample)));
  } else {
    const weight = load<f64>(sample);
    const label = load<i32>(sample, 8);
    cell.weight += weight;
    if (labelled) setFloat(sumsOf(cell), label, floatAt(sumsOf(cell), label) + weight);
    else addTargets(sumsOf(cell), label, weight);
  }
}

function addTargets(sums: usize, row: i32, weight: f64): void {
  const origin = targetsOf(intAt(order, nodeStart));
  for (let index = 0; index < sumCount; index++) {
    const target = (floatAt(targetsOf(row), index) - floatAt(origin, index)) * floatAt(targetScales, index);
    setFloat(sums, index, floatAt(sums, index) + weight * target);
  }
}

@inline
function binCell(bin: i32): Cell {
  return changetype<Cell>(firstBinCell() + <usize>bin * cellBytes);
}

/** Sums the node by the bins of a column, and lists the cells in `occupied`. Returns their number. */
export function fillCells(listed: ListedColumn): i32 {
  const column = listed.column;
  const binCount = intAt(firstBins, column + 1) - intAt(firstBins, column);
  if (column >= denseColumns) return fillSparse(listed, binCount);
  if (tallied) return fillFromTallies(column, binCount, nodeStart, nodeCount);
  if (worthNoting(nodeCount, binCount)) {
    if (sumCount == 1) fillDense(column, true, true);
    else fillDense(column, false, true);
    return listTouched(binCount);
  }
  if (sumCount == 1) fillDense(column, true, false);
  else fillDense(column, false, false);
  let length = 0;
  for (let bin = 0; bin < binCount; bin++) {
    const cell = binCell(bin);
    cell.bin = bin;
    setCell(occupied, length, cell);
    length += <i32>(cell.count > 0);
  }
  return length;
}

/** Undoes {@link fillCells}. */
export function emptyCells(length: i32): void {
  for (let index = 0; index < length; index++) clearCell(cellAt(occupied, index));
}

@inline
function fillDense(column: i32, single: bool, noting: bool): void {
  const bins = binsOf(column);
  const first = firstBinCell();
  const stride = cellBytes;
  let sample = samples;
  for (let rows = order + (<usize>nodeStart << 2), end = rows + (<usize>nodeCount << 2); rows < end; rows += 4) {
    const bin = <i32>load<u16>(bins + (load<u32>(rows) << 1));
    addSample(changetype<Cell>(first + <usize>bin * stride), sample, single);
    if (noting) touch(bin);
    sample += SAMPLE_BYTES;
  }
}

function fillSparse(listed: ListedColumn, binCount: i32): i32 {
  let found = 0;
  for (let entry = listed.firstEntry, end = listed.endEntry; entry < end; entry += ENTRY_BYTES) {
    const row = load<i32>(entry);
    const index = intAt(places, row) - nodeStart;
    if (<u32>index >= <u32>nodeCount || intAt(order, nodeStart + index) != row) continue;
    const bin = load<i32>(entry, 4);
    if (tallied) addTally(binCell(bin), tallyAt(samples, index));
    else addSample(binCell(bin), samples + <usize>index * SAMPLE_BYTES, sumCount == 1);
    touch(bin);
    found++;
  }
  if (found == 0) return 0;
  if (found == nodeCount) return listTouched(binCount);

  // The zero bin, which has no entries, holds the rest of the node.
  const zeroBin = intAt(zeroBins, listed.column);
  const zero = binCell(zeroBin);
  touch(zeroBin);
  const length = listTouched(binCount);
  addCell(zero, totalCell());
  for (let index = 0; index < length; index++) {
    const cell = cellAt(occupied, index);
    if (cell != zero) addCell(zero, cell, -1);
  }
  return length;
}

/** Lists the cells of the touched bins, in order. */
function listTouched(binCount: i32): i32 {
  const length = takeTouched(binCount);
  for (let index = 0; index < length; index++) {
    const cell = binCell(intAt(occupied, index));
    cell.bin = intAt(occupied, index);
    setCell(occupied, index, cell);
  }
  return length;
}

// Histograms for boosting: a tally per bin of every column, and after those one for the whole node.
//
// A tally is two 64-bit integers in one vector: the residual, and the curvature above `countBits` bits of
// count. One addition thus does all three. And as integer sums are exact, it does not matter which thread
// adds which rows, and a node's histogram is exactly its parent's less its sibling's.
import { intAt } from './arrays';
import { countBits, curvatureScale, histogramBytes, panelOffsets, partial, partialUsed, residualScale, rowBins, tallies, thread, threadCount } from './boosting-state';
import { Cell, firstBinCell, setCell, setPair } from './cells';
import { cellBytes, columnCount, denseColumns, firstBins, minLeaf, occupied, order, rowEntries, rowStarts, zeroBins } from './table';
import { chunkEnd, chunkStart } from './team';

export const TALLY_BYTES: usize = 16;
const PANEL_COLUMNS = 8;
const CACHE_LINE_BYTES: usize = 64;

/** Adding this to a number under 2^51 in size leaves it, rounded, in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

@inline
function rounded(value: f64): i64 {
  return reinterpret<i64>(value + ROUNDER) - reinterpret<i64>(ROUNDER);
}

@inline
export function setTally(row: i32, residual: f64, curvature: f64): void {
  const tally = tallies + <usize>row * TALLY_BYTES;
  store<i64>(tally, rounded(residual * residualScale));
  store<i64>(tally, (max<i64>(rounded(curvature * curvatureScale), 1) << countBits) | 1, 8);
}

@inline
export function totalBin(): i32 {
  return intAt(firstBins, columnCount);
}

@inline
function addTo(place: usize, tally: v128): void {
  v128.store(place, i64x2.add(v128.load(place), tally));
}

/** Adds a chunk of the task's rows to this thread's partial histogram. */
export function accumulateChunk(chunk: i32): void {
  const histogram = partial;
  const rows = order + (<usize>chunkStart(chunk) << 2);
  const end = order + (<usize>chunkEnd(chunk) << 2);
  store<i32>(partialUsed, 1);
  addTotal(histogram, rows, end);
  for (let column = 0; column < denseColumns; column += PANEL_COLUMNS) addPanel(histogram, column, rows, end);
  if (denseColumns < columnCount) addSparse(histogram, rows, end);
}

@inline
function rowBytes(): usize {
  return <usize>((denseColumns + PANEL_COLUMNS - 1) & -PANEL_COLUMNS);
}

/** The loop is short enough for many of its cache misses to overlap, so it also fetches each row's bins. */
function addTotal(histogram: usize, rows: usize, end: usize): void {
  const own = tallies;
  const bins = rowBins;
  const stride = rowBytes();
  let total = i64x2.splat(0);
  let fetched = 0;
  for (; rows < end; rows += 4) {
    const row = <usize>load<u32>(rows);
    total = i64x2.add(total, v128.load(own + row * TALLY_BYTES));
    fetched |= load<u8>(bins + row * stride);
  }
  addTo(histogram + <usize>totalBin() * TALLY_BYTES, total);
  store<i32>(partialUsed, fetched, 4);
}

/** Eight columns at a time, whose tallies fit the first-level cache. */
function addPanel(histogram: usize, column: i32, rows: usize, end: usize): void {
  const own = tallies;
  const panel = rowBins + <usize>column;
  const stride = rowBytes();
  const first = histogram + <usize>intAt(panelOffsets, column);
  const second = histogram + <usize>intAt(panelOffsets, column + 1);
  const third = histogram + <usize>intAt(panelOffsets, column + 2);
  const fourth = histogram + <usize>intAt(panelOffsets, column + 3);
  const fifth = histogram + <usize>intAt(panelOffsets, column + 4);
  const sixth = histogram + <usize>intAt(panelOffsets, column + 5);
  const seventh = histogram + <usize>intAt(panelOffsets, column + 6);
  const eighth = histogram + <usize>intAt(panelOffsets, column + 7);
  const whole = denseColumns - column > 4;
  for (; rows < end; rows += 4) {
    const row = <usize>load<u32>(rows);
    const tally = v128.load(own + row * TALLY_BYTES);
    const bins = panel + row * stride;
    addTo(first + <usize>load<u8>(bins) * TALLY_BYTES, tally);
    addTo(second + <usize>load<u8>(bins, 1) * TALLY_BYTES, tally);
    addTo(third + <usize>load<u8>(bins, 2) * TALLY_BYTES, tally);
    addTo(fourth + <usize>load<u8>(bins, 3) * TALLY_BYTES, tally);
    if (!whole) continue;
    addTo(fifth + <usize>load<u8>(bins, 4) * TALLY_BYTES, tally);
    addTo(sixth + <usize>load<u8>(bins, 5) * TALLY_BYTES, tally);
    addTo(seventh + <usize>load<u8>(bins, 6) * TALLY_BYTES, tally);
    addTo(eighth + <usize>load<u8>(bins, 7) * TALLY_BYTES, tally);
  }
}

function addSparse(histogram: usize, rows: usize, end: usize): void {
  for (; rows < end; rows += 4) {
    const row = load<i32>(rows);
    const tally = v128.load(tallies + <usize>row * TALLY_BYTES);
    const last = rowEntries + (<usize>intAt(rowStarts, row + 1) << 2);
    for (let entry = rowEntries + (<usize>intAt(rowStarts, row) << 2); entry < last; entry += 4) {
      addTo(histogram + <usize>load<u32>(entry) * TALLY_BYTES, tally);
    }
  }
}

/** Moves some bins from the partial histograms to `histogram`, and takes them from `sibling` unless that is 0. */
export function mergeBins(histogram: usize, sibling: usize, firstBin: i32, endBin: i32): void {
  const start = <usize>firstBin * TALLY_BYTES;
  const end = <usize>endBin * TALLY_BYTES;
  let kept = i64x2.splat(0);
  for (let other = 0; other < threadCount; other++) {
    if (load<i32>(partialUsed + <usize>(other - thread) * CACHE_LINE_BYTES) == 0) continue;
    const theirs = partial + <usize>(other - thread) * histogramBytes;
    for (let offset = start; offset < end; offset += TALLY_BYTES) {
      const tally = v128.load(theirs + offset);
      v128.store(theirs + offset, i64x2.splat(0));
      v128.store(histogram + offset, i64x2.add(v128.and(v128.load(histogram + offset), kept), tally));
      if (sibling) v128.store(sibling + offset, i64x2.sub(v128.load(sibling + offset), tally));
    }
    kept = i64x2.splat(-1);
  }
}

/** Call this once all bins have been merged. */
export function forgetPartials(): void {
  for (let other = 0; other < threadCount; other++) store<i32>(partialUsed + <usize>(other - thread) * CACHE_LINE_BYTES, 0);
}

@inline
export function countOf(packed: i64): i32 {
  return <i32>packed & ((1 << countBits) - 1);
}

/** The factors that turn a tally's curvature and residual back into numbers. */
@inline
export function tallyUnits(): v128 {
  return f64x2(1 / curvatureScale, 1 / residualScale);
}

@inline
export function readTally(cell: Cell, residual: i64, packed: i64, units: v128): void {
  cell.count = countOf(packed);
  setPair(cell, f64x2.mul(f64x2(<f64>(packed >>> countBits), <f64>residual), units));
}

/** Lists a column's bins that hold rows in `occupied`, as cells. Returns their number, or 0 if too few differ. */
export function listCells(histogram: usize, column: i32): i32 {
  const bins = histogram + <usize>intAt(firstBins, column) * TALLY_BYTES;
  const binCount = intAt(firstBins, column + 1) - intAt(firstBins, column);
  let zeroBin = -1;
  let zero = i64x2.splat(0);
  if (column >= denseColumns) {
    // The zero bin of a sparse column has no entries, and holds the rest of the node.
    for (let bin = 0; bin < binCount; bin++) zero = i64x2.add(zero, v128.load(bins + <usize>bin * TALLY_BYTES));
    if (countOf(i64x2.extract_lane(zero, 1)) < minLeaf) return 0;
    zero = i64x2.sub(v128.load(histogram + <usize>totalBin() * TALLY_BYTES), zero);
    zeroBin = intAt(zeroBins, column);
  }
  const list = occupied;
  const units = tallyUnits();
  const stride = cellBytes;
  let length = 0;
  for (let bin = 0, next = firstBinCell(); bin < binCount; bin++, next += stride) {
    const tally = bin == zeroBin ? zero : v128.load(bins + <usize>bin * TALLY_BYTES);
    const packed = i64x2.extract_lane(tally, 1);
    const cell = changetype<Cell>(next);
    readTally(cell, i64x2.extract_lane(tally, 0), packed, units);
    cell.bin = bin;
    setCell(list, length, cell);
    length += <i32>(packed != 0);
  }
  return length;
}

// The steps of histogram gradient boosting. The leading thread calls them, and each is shared out among the
// threads that are in `help`, so the kernel runs on @sharedMemory.
import { floatAt, intAt, setFloat, setInt } from './trees/arrays';
import { candidates, labelled, leftCounts, paddedRows, rowBins, searchChunks, triedColumns, usable } from './trees/boosting-state';
import { scoreOf, totalCell } from './trees/cells';
import { accumulateChunk, forgetPartials, listCells, mergeBins, readTally, TALLY_BYTES, tallyUnits, totalBin } from './trees/histogram';
import { linkChunk, lossOfRange, tallyChunk } from './trees/loss';
import { binsOf, divideRows, ENTRY_BYTES, toggleSpread } from './trees/partition';
import { randomBelow, seedRandom } from './trees/random';
import { beginSearch, searchColumn } from './trees/search';
import { middleThreshold, Split, SPLIT_BYTES } from './trees/split';
import { categoryColumns, columnCount, columnEntries, columnStarts, denseColumns, firstBins, minLeaf, order, rowCount, spare } from './trees/table';
import { CHUNK_ROWS, chunkEnd, chunkStart, dismissHelpers, helpUntilDismissed, share, shareRange, task } from './trees/team';

export * from './trees/boosting-state';
export * from './trees/table';

/** Does chunks of the leader's steps until it calls `dismiss`. */
export function help(): void {
  helpUntilDismissed();
}

export function dismiss(): void {
  dismissHelpers();
}

/** Copies the dense columns to `rowBins`. */
export function arrangeRows(): void {
  shareRange(arrangeChunk, 0, rowCount);
}

function arrangeChunk(chunk: i32): void {
  const stride = <usize>((denseColumns + 7) & -8);
  for (let column = 0; column < denseColumns; column++) {
    const bins = binsOf(column);
    const first = rowBins + <usize>column;
    for (let row = <usize>chunkStart(chunk), end = <usize>chunkEnd(chunk); row < end; row++) {
      store<u8>(first + row * stride, load<u16>(bins + (row << 1)));
    }
  }
}

/** Starts a round from these scores. Returns the total loss of the rows in a range of `order`. */
export function beginRound(scores: usize, start: i32, end: i32): f64 {
  task().scores = scores;
  if (labelled) shareRange(linkChunk, 0, rowCount);
  return lossOfRange(scores, start, end);
}

/** Starts the round's tree for one output. */
export function beginTree(output: i32, seedHigh: u32, seedLow: u32): void {
  seedRandom(seedHigh, seedLow);
  task().output = output;
  shareRange(tallyChunk, 0, rowCount);
}

/** Adds a leaf's value to the scores of its rows. */
export function addLeaf(value: f64, start: i32, end: i32): void {
  const scores = task().scores + ((<usize>task().output * <usize>paddedRows) << 3);
  for (let place = start; place < end; place++) {
    const row = intAt(order, place);
    setFloat(scores, row, floatAt(scores, row) + value);
  }
}

/**
 * Makes the histogram of a node's rows and finds its best split. Unless `sibling` is 0, it holds the parent's
 * histogram, which becomes the sibling's, and the sibling's best split is found too.
 */
export function searchNode(start: i32, end: i32, histogram: usize, split: usize, sibling: usize, siblingSplit: usize): void {
  shareRange(accumulateChunk, start, end);
  mergeBins(histogram, sibling, totalBin(), totalBin() + 1);
  task().histogram = histogram;
  task().sibling = sibling;
  if (triedColumns < columnCount) drawColumns();
  share(searchChunk, searchChunks);
  forgetPartials();
  chooseSplit(split, histogram, 0);
  if (sibling) chooseSplit(siblingSplit, sibling, 1);
}

/** Draws without replacement (Knuth's algorithm S), for a node and for its sibling. */
function drawColumns(): void {
  for (let column = 0, first = triedColumns, second = triedColumns; column < columnCount; column++) {
    const inFirst = <i32>(randomBelow(columnCount - column) < first);
    const inSecond = <i32>(randomBelow(columnCount - column) < second);
    store<u8>(usable + <usize>column, inFirst | (inSecond << 1));
    first -= inFirst;
    second -= inSecond;
  }
}

@inline
function candidateOf(chunk: i32, node: i32): Split {
  return changetype<Split>(candidates + <usize>(2 * chunk + node) * SPLIT_BYTES);
}

function readTotal(histogram: usize): void {
  const total = histogram + <usize>totalBin() * TALLY_BYTES;
  readTally(totalCell(), load<i64>(total), load<i64>(total, 8), tallyUnits());
}

function searchChunk(chunk: i32): void {
  const first = <i32>((<i64>columnCount * chunk) / searchChunks);
  const end = <i32>((<i64>columnCount * (chunk + 1)) / searchChunks);
  mergeBins(task().histogram, task().sibling, intAt(firstBins, first), intAt(firstBins, end));
  searchColumns(chunk, 0, task().histogram, first, end);
  if (task().sibling) searchColumns(chunk, 1, task().sibling, first, end);
}

function searchColumns(chunk: i32, node: i32, histogram: usize, first: i32, end: i32): void {
  const split = candidateOf(chunk, node);
  readTotal(histogram);
  beginSearch(split);
  if (split.count >> 1 < minLeaf) return;
  for (let column = first; column < end; column++) {
    const tried = triedColumns == columnCount || (load<u8>(usable + <usize>column) >> <u8>node) & 1;
    const length = tried ? listCells(histogram, column) : 0;
    if (length > 1) searchColumn(split, column, length);
  }
}

function chooseSplit(record: usize, histogram: usize, node: i32): void {
  let best = candidateOf(0, node);
  for (let chunk = 1; chunk < searchChunks; chunk++) {
    if (candidateOf(chunk, node).gain > best.gain) best = candidateOf(chunk, node);
  }
  memory.copy(record, changetype<usize>(best), SPLIT_BYTES);
  const split = changetype<Split>(record);
  readTotal(histogram);
  split.gain -= scoreOf(totalCell());
  if (split.column < categoryColumns || split.lastLeft == 0) return;
  // Held-out rows can lie in the empty bins between the sides, so the cut is moved to the edge of the middle one.
  split.lastLeft = (split.lastLeft + split.firstRight - 1) >> 1;
  split.firstRight = split.lastLeft + 1;
  split.threshold = middleThreshold(split);
}

/** Partitions a range of `order`, and returns where its right side starts. */
export function partition(split: usize, start: i32, end: i32): i32 {
  const column = changetype<Split>(split).column;
  const firstEntry = columnEntries + <usize>intAt(columnStarts, column) * ENTRY_BYTES;
  const endEntry = columnEntries + <usize>intAt(columnStarts, column + 1) * ENTRY_BYTES;
  task().split = split;
  toggleSpread(column, firstEntry, endEntry);
  shareRange(divideChunk, start, end);
  toggleSpread(column, firstEntry, endEntry);
  const chunks = (end - start + CHUNK_ROWS - 1) / CHUNK_ROWS;
  for (let chunk = 0; chunk < chunks; chunk++) setInt(leftCounts, chunk + 1, intAt(leftCounts, chunk + 1) + intAt(leftCounts, chunk));
  shareRange(collectChunk, start, end);
  return start + intAt(leftCounts, chunks);
}

/** Where a chunk's left rows wait in `spare`, which is twice as long as `order`. Its right rows are `rowCount` on. */
@inline
function leftsOf(chunk: i32): usize {
  return spare + (<usize>chunkStart(chunk) << 2);
}

function divideChunk(chunk: i32): void {
  const rows = order + (<usize>chunkStart(chunk) << 2);
  const end = order + (<usize>chunkEnd(chunk) << 2);
  const lefts = leftsOf(chunk);
  const bytes = divideRows(changetype<Split>(task().split), rows, end, lefts, lefts + (<usize>rowCount << 2));
  setInt(leftCounts, chunk + 1, <i32>(bytes >> 2));
}

function collectChunk(chunk: i32): void {
  const start = task().start;
  const leftsBefore = intAt(leftCounts, chunk);
  const lefts = intAt(leftCounts, chunk + 1) - leftsBefore;
  const allLefts = intAt(leftCounts, (task().end - start + CHUNK_ROWS - 1) / CHUNK_ROWS);
  copyRows(start + leftsBefore, leftsOf(chunk), lefts);
  copyRows(chunkStart(chunk) - leftsBefore + allLefts, leftsOf(chunk) + (<usize>rowCount << 2), chunkEnd(chunk) - chunkStart(chunk) - lefts);
}

/** Copies rows to a place in `order`. */
function copyRows(place: i32, from: usize, count: i32): void {
  const to = order + (<usize>place << 2);
  const bytes = <usize>count << 2;
  let offset: usize = 0;
  for (; offset + 16 <= bytes; offset += 16) v128.store(to + offset, v128.load(from + offset));
  for (; offset < bytes; offset += 4) store<u32>(to + offset, load<u32>(from + offset));
}

// Grows one tree depth first, trying some of the columns at each node: CART, random forests and extra trees.
// Threads grow trees of their own from one table, so the kernel runs on @sharedMemory.
import { floatAt, setFloat, setInt } from './trees/arrays';
import { scoreOf, totalCell } from './trees/cells';
import { ColumnList, listAllColumns, ListedColumn, listedAt, listFor, swapListed } from './trees/column-list';
import { columnShare, draws, maxDepth, randomCuts, records, shuffled, stack, tallied, treeWeights } from './trees/forest-state';
import { emptyCells, fillCells, gatherNode, writeMeans } from './trees/node-samples';
import { tallyRows } from './trees/node-tallies';
import { divideRows, toggleSpread } from './trees/partition';
import { randomBelow, seedRandom } from './trees/random';
import { beginSearch, searchColumn, searchColumnRandomly } from './trees/search';
import { Split, SPLIT_BYTES } from './trees/split';
import { minLeaf, order, rowCount, spare, sumCount, weights } from './trees/table';

export * from './trees/forest-state';
export * from './trees/table';

/** A call of `grow` returns after about this many reads of a bin, which take a few milliseconds. */
const WORK_PER_CALL: i64 = 1 << 21;

@unmanaged
class WaitingNode {
  start: i32;
  end: i32;
  depth: i32;
  link: i32;
  list: ColumnList;
  constant: u64;
}

let waiting = 0;
let splitCount = 0;
let work: i64 = 0;
/** A bit for each of the first 64 columns, set once it is known to have one value in the current node, and so in all below it. */
let constant: u64 = 0;

/** Draws the rows of a new tree. */
export function plant(seedHigh: u32, seedLow: u32): void {
  seedRandom(seedHigh, seedLow);
  for (let row = 0; row < rowCount; row++) setFloat(treeWeights, row, draws > 0 ? 0 : floatAt(weights, row));
  for (let draw = 0; draw < draws; draw++) {
    const row = randomBelow(rowCount);
    setFloat(treeWeights, row, floatAt(treeWeights, row) + floatAt(weights, row));
  }
  let count = 0;
  for (let row = 0; row < rowCount; row++) {
    setInt(order, count, row);
    count += <i32>(floatAt(treeWeights, row) > 0);
  }
  if (tallied) tallyRows();
  waiting = 0;
  splitCount = 0;
  constant = 0;
  push(0, count, 0, -1, listAllColumns());
}

/** Grows up to `most` more nodes into `records`, and returns their number, which is 0 once the tree is done. */
export function grow(most: i32): i32 {
  let count = 0;
  for (work = 0; waiting > 0 && count < most && work < WORK_PER_CALL; count++) {
    growNode(changetype<Split>(records + <usize>count * (SPLIT_BYTES + (<usize>sumCount << 3))));
  }
  return count;
}

function push(start: i32, end: i32, depth: i32, link: i32, list: ColumnList): void {
  const node = changetype<WaitingNode>(stack + <usize>(waiting++) * offsetof<WaitingNode>());
  node.start = start;
  node.end = end;
  node.depth = depth;
  node.link = link;
  node.list = list;
  node.constant = constant;
}

function growNode(split: Split): void {
  const node = changetype<WaitingNode>(stack + <usize>(--waiting) * offsetof<WaitingNode>());
  const start = node.start;
  const end = node.end;
  const depth = node.depth + 1;
  constant = node.constant;
  const mixed = gatherNode(start, end);
  beginSearch(split);
  split.link = node.link;
  writeMeans(changetype<usize>(split) + SPLIT_BYTES);
  if (!mixed || depth > maxDepth || (end - start) >> 1 < minLeaf) return;

  const list = listFor(node.list, start, end);
  const chosen = searchColumns(split, list);
  if (split.column < 0) return;
  split.gain -= scoreOf(totalCell());
  const middle = partition(split, chosen, start, end);
  const link = 2 * splitCount++;
  // The smaller side is grown first, so at most log₂(rows) nodes ever wait.
  const leftFirst = middle - start <= end - middle;
  if (leftFirst) push(middle, end, depth, link + 1, list);
  push(start, middle, depth, link, list);
  if (!leftFirst) push(middle, end, depth, link + 1, list);
}

/** Tries a random share of the columns, and more until one gives a split. Returns the best. */
function searchColumns(split: Split, list: ColumnList): ListedColumn {
  // The margin keeps a whole number of columns from being rounded up.
  const quota = <i32>ceil(columnShare * list.length - 1e-6);
  let best = 0;
  for (let tried = 0; tried < list.length && (tried < quota || split.column < 0); tried++) {
    const listed = listedAt(list, tried);
    if (shuffled) swapListed(listed, listedAt(list, tried + randomBelow(list.length - tried)));
    const bit: u64 = listed.column < 64 ? <u64>1 << listed.column : 0;
    if (constant & bit) continue;
    const length = fillCells(listed);
    if (length <= 1) constant |= bit;
    else if (randomCuts) searchColumnRandomly(split, listed.column, length);
    else searchColumn(split, listed.column, length);
    emptyCells(length);
    if (split.column == listed.column) best = tried;
    work += listed.firstEntry == listed.endEntry ? split.count : 8 + <i32>((listed.endEntry - listed.firstEntry) >> 3);
  }
  return listedAt(list, best);
}

/** Returns where the right side starts. */
function partition(split: Split, listed: ListedColumn, start: i32, end: i32): i32 {
  const rows = order + (<usize>start << 2);
  const bytes = <usize>(end - start) << 2;
  toggleSpread(listed.column, listed.firstEntry, listed.endEntry);
  const leftBytes = divideRows(split, rows, rows + bytes, rows, spare);
  toggleSpread(listed.column, listed.firstEntry, listed.endEntry);
  memory.copy(rows + leftBytes, spare, bytes - leftBytes);
  return start + <i32>(leftBytes >> 2);
}

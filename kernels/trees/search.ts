// Finds the best split of one column. The caller fills the total cell, and lists in `occupied` the cells
// of the column's bins that hold rows, in order of bin. Every split is a cut through some order of that list.
import { floatAt, intAt, setInt } from './arrays';
import { addCell, Cell, cellAt, clearCell, pairOf, runningCell, scoreOfSides, setCell, sumsOf, totalCell } from './cells';
import { randomBelow, randomShare } from './random';
import { highOf, lowOf, middleThreshold, SET_BYTES, setOf, Split, thresholdNear } from './split';
import { categoryColumns, categorySupport, entropy, l2, minLeaf, minWeight, occupied, sumCount } from './table';

/** Makes `split` a record of the total cell with no split yet. */
export function beginSearch(split: Split): void {
  const total = totalCell();
  split.gain = -Infinity;
  split.column = -1;
  split.count = total.count;
  split.weight = total.weight;
  split.sum = total.sum;
}

/** Tries every cut of a column, and puts it in `split` if it is the best so far. */
export function searchColumn(split: Split, column: i32, length: i32): void {
  if (column < categoryColumns) {
    for (let sum = 0; sum < sumCount; sum++) searchCategories(split, column, length, sum);
    return;
  }
  // Missing values come first, so they go left unless the cuts start after them.
  const anyMissing = cellAt(occupied, 0).bin == 0;
  for (let first = 0; first <= <i32>anyMissing; first++) {
    const cut = bestCut(split, first, first + 1, length - 1);
    if (cut == 0) continue;
    recordNumeric(split, column, first, cut);
    split.threshold = middleThreshold(split);
  }
}

/** Tries one random cut of a column, as extremely randomised trees do. */
export function searchColumnRandomly(split: Split, column: i32, length: i32): void {
  if (column < categoryColumns) {
    for (let last = length - 1; last > 0; last--) swap(last, randomBelow(last + 1));
    const cut = 1 + randomBelow(length - 1);
    if (bestCut(split, 0, cut, cut) > 0) recordCategories(split, column, cut, length);
    return;
  }
  const lowest = <i32>(cellAt(occupied, 0).bin == 0);
  const share = randomShare();
  const wanted =
    (1 - share) * highOf(column, cellAt(occupied, lowest).bin) + share * lowOf(column, cellAt(occupied, length - 1).bin);
  let cut = lowest + 1;
  while (cut < length - 1 && highOf(column, cellAt(occupied, cut).bin) <= wanted) cut++;
  // Missing values go left, go right or are split off, which is the only choice beside a single number.
  const way = lowest == 0 ? 0 : length == 2 ? 2 : randomBelow(3);
  const first = way & 1;
  if (way == 2) cut = 1;
  if (bestCut(split, first, cut, cut) == 0) return;
  recordNumeric(split, column, first, cut);
  split.threshold = thresholdNear(split, wanted);
}

/**
 * Ranks categories by their mean of one sum. For a single sum the best of all subsets is then a cut
 * (Fisher 1958). Cuts are tried from both ends to the middle, so that unranked ones join the larger set.
 */
function searchCategories(split: Split, column: i32, length: i32, sum: i32): void {
  if (sumCount > 1 && floatAt(sumsOf(totalCell()), sum) == 0 && sum > 0) return;
  let ranked = 0;
  for (let index = 0; index < length; index++) {
    const cell = cellAt(occupied, index);
    if (cell.count < categorySupport) continue;
    cell.rank = floatAt(sumsOf(cell), sum) / (cell.weight + categorySupport);
    swap(index, ranked);
    let place = ranked++;
    for (; place > 0 && cellAt(occupied, place - 1).rank > cell.rank; place--) setCell(occupied, place, cellAt(occupied, place - 1));
    setCell(occupied, place, cell);
  }
  for (let end = 0; end < 2; end++) {
    const cut = bestCut(split, 0, 1, min((ranked + 1) >> 1, length - 1));
    if (cut > 0) recordCategories(split, column, cut, length);
    for (let index = 0; index < ranked >> 1; index++) swap(index, ranked - 1 - index);
  }
}

/**
 * A cut at c sends left the cells from `first` up to c. Returns the best c from `lowest` to `highest` and
 * raises `split.gain` to its score, or returns 0 if none beats `split.gain`.
 */
function bestCut(split: Split, first: i32, lowest: i32, highest: i32): i32 {
  if (sumCount == 1 && !entropy) return bestCutOfOneSum(split, first, lowest, highest);
  const total = totalCell();
  const left = runningCell();
  clearCell(left);
  let best = 0;
  for (let cut = first + 1; cut <= highest; cut++) {
    addCell(left, cellAt(occupied, cut - 1));
    if (cut < lowest || min(left.count, total.count - left.count) < minLeaf) continue;
    if (min(left.weight, total.weight - left.weight) <= minWeight) continue;
    const score = scoreOfSides(left, total);
    if (score > split.gain) {
      split.gain = score;
      best = cut;
    }
  }
  return best;
}

/** The same in registers, with the left side in one lane and the right side in the other. */
@inline
function bestCutOfOneSum(split: Split, first: i32, lowest: i32, highest: i32): i32 {
  const list = occupied;
  const total = pairOf(totalCell());
  const leastCount = minLeaf;
  const mostCount = totalCell().count - leastCount;
  const leastWeight = f64x2.splat(minWeight);
  const ridge = f64x2.splat(l2);
  let left = f64x2.splat(0);
  let count = 0;
  let best = 0;
  let bestScore = split.gain;
  for (let cut = first + 1; cut <= highest; cut++) {
    const cell = cellAt(list, cut - 1);
    left = f64x2.add(left, pairOf(cell));
    count += cell.count;
    if (count < leastCount || cut < lowest) continue;
    if (count > mostCount) break;
    const right = f64x2.sub(total, left);
    const weights = f64x2.shuffle(left, right, 0, 2);
    const sums = f64x2.shuffle(left, right, 1, 3);
    const scores = f64x2.div(f64x2.mul(sums, sums), f64x2.add(weights, ridge));
    const score = f64x2.extract_lane(scores, 0) + f64x2.extract_lane(scores, 1);
    if (score > bestScore && !v128.any_true(f64x2.le(weights, leastWeight))) {
      bestScore = score;
      best = cut;
    }
  }
  split.gain = bestScore;
  return best;
}

/** Notes the column and the left side's sums. Returns whether the left side has the most rows. */
function recordSides(split: Split, column: i32, first: i32, cut: i32): bool {
  let left = f64x2.splat(0);
  let count = 0;
  for (let index = first; index < cut; index++) {
    left = f64x2.add(left, pairOf(cellAt(occupied, index)));
    count += cellAt(occupied, index).count;
  }
  split.column = column;
  split.leftWeight = f64x2.extract_lane(left, 0);
  split.leftSum = f64x2.extract_lane(left, 1);
  return count > split.count - count;
}

/** Where the node has no missing value, later ones go with most of its rows. */
function recordNumeric(split: Split, column: i32, first: i32, cut: i32): void {
  const leftIsLarger = recordSides(split, column, first, cut);
  split.missingLeft = <i32>(cellAt(occupied, 0).bin == 0 ? first == 0 : leftIsLarger);
  split.lastLeft = cellAt(occupied, cut - 1).bin;
  split.firstRight = cellAt(occupied, cut).bin;
}

/** Categories that the node does not have go with most of its rows. */
function recordCategories(split: Split, column: i32, cut: i32, length: i32): void {
  const leftIsLarger = recordSides(split, column, 0, cut);
  const set = setOf(split);
  for (let offset: usize = 0; offset < SET_BYTES; offset += 16) v128.store(set + offset, i32x4.splat(-(<i32>leftIsLarger)));
  for (let index = leftIsLarger ? cut : 0, end = leftIsLarger ? length : cut; index < end; index++) {
    const bin = cellAt(occupied, index).bin;
    setInt(set, bin >> 5, intAt(set, bin >> 5) ^ (1 << (bin & 31)));
  }
}

@inline
function swap(first: i32, second: i32): void {
  const cell: Cell = cellAt(occupied, first);
  setCell(occupied, first, cellAt(occupied, second));
  setCell(occupied, second, cell);
}

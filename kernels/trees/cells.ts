// A cell sums some rows: their count, their weight W and `sumCount` sums S. That one form serves every
// learner. S is the weighted targets in regression, the weight of each label in classification, and in
// boosting the residuals, with the loss's curvature as W. A split gains score(left) + score(right) - score(both):
//
//   squares (squared error, Gini impurity, a Newton step):   Σ S² / (W + l2)
//   entropy:                                                 Σ S ln S - W ln W
import { floatAt } from './arrays';
import { cellBytes, cells, entropy, l2, sumCount } from './table';

@unmanaged
export class Cell {
  count: i32;
  bin: i32;
  /** What categories are sorted by. */
  rank: f64;
  weight: f64;
  /** The first sum. The others follow it. */
  sum: f64;
}

/** Where a cell's weight and first sum lie, as one vector. */
export const PAIR: usize = 16;

@inline
export function totalCell(): Cell {
  return changetype<Cell>(cells);
}

@inline
export function runningCell(): Cell {
  return changetype<Cell>(cells + cellBytes);
}

@inline
export function firstBinCell(): usize {
  return cells + 2 * cellBytes;
}

@inline
export function cellAt(list: usize, index: i32): Cell {
  return changetype<Cell>(<usize>load<u32>(list + (<usize>index << 2)));
}

@inline
export function setCell(list: usize, index: i32, cell: Cell): void {
  store<u32>(list + (<usize>index << 2), <u32>changetype<usize>(cell));
}

@inline
export function sumsOf(cell: Cell): usize {
  return changetype<usize>(cell) + offsetof<Cell>('sum');
}

@inline
export function pairOf(cell: Cell): v128 {
  return v128.load(changetype<usize>(cell), PAIR);
}

@inline
export function setPair(cell: Cell, pair: v128): void {
  v128.store(changetype<usize>(cell), pair, PAIR);
}

@inline
export function clearCell(cell: Cell): void {
  const start = changetype<usize>(cell);
  cell.count = 0;
  setPair(cell, f64x2.splat(0));
  for (let offset = PAIR + 16; offset < cellBytes; offset += 16) v128.store(start + offset, f64x2.splat(0));
}

/** Adds `from` to `to`, or takes it away if `sign` is -1. */
@inline
export function addCell(to: Cell, from: Cell, sign: i32 = 1): void {
  to.count += sign * from.count;
  const factor = f64x2.splat(sign);
  for (let offset = PAIR, end = cellBytes; offset < end; offset += 16) {
    const place = changetype<usize>(to) + offset;
    v128.store(place, f64x2.add(v128.load(place), f64x2.mul(factor, v128.load(changetype<usize>(from) + offset))));
  }
}

/** x ln x, which tends to 0 at 0. Rounding can leave an empty side a little below that. */
@inline
function timesLog(x: f64): f64 {
  return x > 0 ? x * Math.log(x) : 0;
}

export function scoreOf(cell: Cell): f64 {
  let score: f64 = 0;
  for (let index = 0; index < sumCount; index++) {
    const sum = floatAt(sumsOf(cell), index);
    score += entropy ? timesLog(sum) : sum * sum;
  }
  return entropy ? score - timesLog(cell.weight) : score / (cell.weight + l2);
}

/** The score of `left` plus that of the rest of `total`. */
export function scoreOfSides(left: Cell, total: Cell): f64 {
  const rightWeight = total.weight - left.weight;
  let leftScore: f64 = 0;
  let rightScore: f64 = 0;
  for (let index = 0, count = sumCount; index < count; index++) {
    const leftSum = floatAt(sumsOf(left), index);
    const rightSum = floatAt(sumsOf(total), index) - leftSum;
    leftScore += entropy ? timesLog(leftSum) : leftSum * leftSum;
    rightScore += entropy ? timesLog(rightSum) : rightSum * rightSum;
  }
  if (entropy) return leftScore - timesLog(left.weight) + rightScore - timesLog(rightWeight);
  return leftScore / (left.weight + l2) + rightScore / (rightWeight + l2);
}

// The best split found for a node. src/learn/trees/engine/split-records.ts reads the same layout.
import { floatAt, intAt } from './arrays';
import { firstBins, highs, lows } from './table';

@unmanaged
export class Split {
  /** During a search this is the score of the two sides. Afterwards the node's own score is taken off. */
  gain: f64;
  threshold: f64;
  /** The weight and first sum of the node, and of its left side. */
  weight: f64;
  sum: f64;
  leftWeight: f64;
  leftSum: f64;
  /** -1 if the node has no split. */
  column: i32;
  /** The bins with rows on either side of a numeric cut. */
  lastLeft: i32;
  firstRight: i32;
  missingLeft: i32;
  /** The node's rows. */
  count: i32;
  /** Where the node hangs: twice its parent's number, plus 1 on the right. -1 for the root. */
  link: i32;
}

/** After the fields come 256 bits, for the categories that go left. */
export const SET: usize = 72;
export const SET_BYTES: usize = 32;
export const SPLIT_BYTES: usize = 104;

@inline
export function setOf(split: Split): usize {
  return changetype<usize>(split) + SET;
}

@inline
export function highOf(column: i32, bin: i32): f64 {
  return floatAt(highs, intAt(firstBins, column) + bin);
}

@inline
export function lowOf(column: i32, bin: i32): f64 {
  return floatAt(lows, intAt(firstBins, column) + bin);
}

/** `wanted` if it parts the two sides of a numeric split, and otherwise the highest value on the left. */
export function thresholdNear(split: Split, wanted: f64): f64 {
  if (split.lastLeft == 0) return -Infinity;
  const high = highOf(split.column, split.lastLeft);
  return wanted > high && wanted < lowOf(split.column, split.firstRight) ? wanted : high;
}

/** The threshold halfway between the two sides. */
export function middleThreshold(split: Split): f64 {
  return thresholdNear(split, highOf(split.column, split.lastLeft) / 2 + lowOf(split.column, split.firstRight) / 2);
}

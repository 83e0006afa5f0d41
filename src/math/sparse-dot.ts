// The dot product of two sparse operands. All three methods sum in order of index, so they give the same bits.
import { type Entries, type Indices, lowerBound } from './entries.js';

/** When one list is this many times as long as the other, searching it beats walking through it. */
const SEARCH_RATIO = 100;

/** Marking takes the indices in windows of this width, so that its table stays in the processor's cache. */
const WINDOW = 2 ** 17;
const IN_WINDOW = WINDOW - 1;

/** With fewer entries than this to a window, finding the windows costs more than marking saves. */
const FEWEST_PER_WINDOW = 8;

/** Stamps start again after this one, so they stay small integers. Clearing the table that rarely costs nothing. */
const LAST_STAMP = 2 ** 26;

// Each marked entry gets the next stamp, so older marks are simply too small and are never cleared.
// The system gives these arrays memory only as they are written.
const stamps = /* @__PURE__ */ new Int32Array(WINDOW);
const matches = /* @__PURE__ */ new Int32Array(WINDOW + 1);
let nextStamp = 1;

/** The dot product of two sparse operands, of which `few` has no more entries than `many`. */
export function sparseDot(few: Entries, many: Entries): number {
  const aIndices = few.indices as Indices;
  const bIndices = many.indices as Indices;
  const aCount = aIndices.length;
  const bCount = bIndices.length;
  if (aCount === 0) return 0;
  if (bCount > SEARCH_RATIO * aCount) return searchingDot(few, many);
  const last = Math.max(aIndices[aCount - 1], bIndices[bCount - 1]);
  if (last < WINDOW) return addWindow(0, few, 0, aCount, many, 0, bCount);
  const crowded = last < 2 ** 31 && bCount * WINDOW > FEWEST_PER_WINDOW * last;
  return crowded ? markingDot(few, many) : mergingDot(few, many);
}

/** A merge mispredicts a branch at nearly every step. This has no such branch, and is 4 times as fast. */
function markingDot(few: Entries, many: Entries): number {
  let sum = 0;
  for (let a = 0, b = 0; a < few.count && b < many.count; ) {
    const end = (Math.min(few.index(a), many.index(b)) | IN_WINDOW) + 1;
    const aEnd = lowerBound(few.indices as Indices, end, a);
    const bEnd = lowerBound(many.indices as Indices, end, b);
    sum = addWindow(sum, few, a, aEnd, many, b, bEnd);
    a = aEnd;
    b = bEnd;
  }
  return sum;
}

/** Adds to `sum` the products within one window, whose entries lie at the given positions. */
function addWindow(
  sum: number,
  few: Entries,
  a: number,
  aEnd: number,
  many: Entries,
  b: number,
  bEnd: number,
): number {
  if (nextStamp > LAST_STAMP) {
    stamps.fill(0);
    nextStamp = 1;
  }
  const indices = few.indices as Indices;
  const aValues = few.values;
  const bValues = many.values;
  const stampOfZero = nextStamp - b;
  mark(many.indices as Indices, b, bEnd, stampOfZero);
  const count = findMatches(indices, a, aEnd, nextStamp - 1);
  nextStamp += bEnd - b;
  for (let next = 0; next < count; next++) {
    const position = matches[next];
    sum += aValues[position] * bValues[stamps[indices[position] & IN_WINDOW] - stampOfZero];
  }
  return sum;
}

// The next two loops are unrolled because V8 repeats its checks of the arrays on every turn.

function mark(indices: Indices, next: number, end: number, stampOfZero: number): void {
  for (; next < end - 3; next += 4) {
    const stamp = stampOfZero + next;
    stamps[indices[next] & IN_WINDOW] = stamp;
    stamps[indices[next + 1] & IN_WINDOW] = stamp + 1;
    stamps[indices[next + 2] & IN_WINDOW] = stamp + 2;
    stamps[indices[next + 3] & IN_WINDOW] = stamp + 3;
  }
  for (; next < end; next++) stamps[indices[next] & IN_WINDOW] = stampOfZero + next;
}

/** Lists in `matches` the positions whose index has a stamp above `stale`, and returns how many there are. */
function findMatches(indices: Indices, next: number, end: number, stale: number): number {
  let count = 0;
  for (; next < end - 3; next += 4) {
    count = keepIfMarked(indices, next, stale, count);
    count = keepIfMarked(indices, next + 1, stale, count);
    count = keepIfMarked(indices, next + 2, stale, count);
    count = keepIfMarked(indices, next + 3, stale, count);
  }
  for (; next < end; next++) count = keepIfMarked(indices, next, stale, count);
  return count;
}

/** Always writes the position, and lets a sign bit decide whether it is counted. */
function keepIfMarked(indices: Indices, position: number, stale: number, count: number): number {
  matches[count] = position;
  return (count + ((stale - stamps[indices[position] & IN_WINDOW]) >>> 31)) | 0;
}

function mergingDot(few: Entries, many: Entries): number {
  const aIndices = few.indices as Indices;
  const bIndices = many.indices as Indices;
  let sum = 0;
  for (let a = 0, b = 0; a < aIndices.length && b < bIndices.length; ) {
    if (aIndices[a] === bIndices[b]) sum += few.values[a++] * many.values[b++];
    else if (aIndices[a] < bIndices[b]) a++;
    else b++;
  }
  return sum;
}

function searchingDot(few: Entries, many: Entries): number {
  const aIndices = few.indices as Indices;
  const bIndices = many.indices as Indices;
  let sum = 0;
  for (let a = 0, b = 0; a < aIndices.length; a++) {
    b = lowerBound(bIndices, aIndices[a], b);
    if (b === bIndices.length) break;
    if (bIndices[b] === aIndices[a]) sum += few.values[a] * many.values[b];
  }
  return sum;
}

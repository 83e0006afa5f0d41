// Shares steps of a few microseconds between threads. The leader posts a step as a number of chunks, and
// whoever is free claims the next. It never waits for a helper that has claimed nothing, so helpers can
// join late or not at all. A step's result must not depend on who does which chunk.
import { board } from './boosting-state';

/** A step's arguments. */
@unmanaged
export class Task {
  step: usize;
  /** A range of `order`. */
  start: i32;
  end: i32;
  output: i32;
  scores: usize;
  histogram: usize;
  sibling: usize;
  split: usize;
}

// Counters on the board, a cache line apart.
const UNCLAIMED: usize = 64;
const UNFINISHED: usize = 128;
const SLEEPERS: usize = 192;
const DISMISSED: usize = 196;

/** Waking a thread takes longer than most gaps between steps, so it first polls for about 50 microseconds. */
const POLLS = 100_000;
const NAP_NANOSECONDS: i64 = 5_000_000;

@inline
export function task(): Task {
  return changetype<Task>(board);
}

/** Calls `step` for each chunk, and returns when all are done. */
export function share(step: (chunk: i32) => void, chunks: i32): void {
  if (chunks <= 1) {
    if (chunks == 1) step(0);
    return;
  }
  task().step = changetype<usize>(step);
  atomic.store<i32>(board + UNFINISHED, chunks);
  atomic.store<i32>(board + UNCLAIMED, chunks);
  if (atomic.load<i32>(board + SLEEPERS) > 0) atomic.notify(board + UNCLAIMED, i32.MAX_VALUE);
  claimChunks();
  for (let polls = 0; ; polls++) {
    const unfinished = atomic.load<i32>(board + UNFINISHED);
    if (unfinished == 0) return;
    if (polls > POLLS) atomic.wait<i32>(board + UNFINISHED, unfinished, NAP_NANOSECONDS / 100);
  }
}

function claimChunks(): void {
  for (let left = atomic.sub<i32>(board + UNCLAIMED, 1); left > 0; left = atomic.sub<i32>(board + UNCLAIMED, 1)) {
    changetype<(chunk: i32) => void>(task().step)(left - 1);
    atomic.sub<i32>(board + UNFINISHED, 1);
  }
}

/** A helper's whole life. */
export function helpUntilDismissed(): void {
  while (atomic.load<i32>(board + DISMISSED) == 0) helpOrNap();
}

function helpOrNap(): void {
  let unclaimed = 0;
  for (let polls = 0; polls < POLLS && unclaimed <= 0; polls++) unclaimed = atomic.load<i32>(board + UNCLAIMED);
  if (unclaimed > 0) {
    claimChunks();
    return;
  }
  atomic.add<i32>(board + SLEEPERS, 1);
  atomic.wait<i32>(board + UNCLAIMED, unclaimed, NAP_NANOSECONDS);
  atomic.sub<i32>(board + SLEEPERS, 1);
}

export function dismissHelpers(): void {
  atomic.store<i32>(board + DISMISSED, 1);
  atomic.notify(board + UNCLAIMED, i32.MAX_VALUE);
}

/** The rows in a chunk. Their bins and tallies stay in the processor's cache from one panel to the next. */
export const CHUNK_ROWS = 1024;

/** Shares a step over a range of rows, or of places in `order`. */
export function shareRange(step: (chunk: i32) => void, start: i32, end: i32): void {
  task().start = start;
  task().end = end;
  share(step, (end - start + CHUNK_ROWS - 1) / CHUNK_ROWS);
}

@inline
export function chunkStart(chunk: i32): i32 {
  return task().start + chunk * CHUNK_ROWS;
}

@inline
export function chunkEnd(chunk: i32): i32 {
  return min(chunkStart(chunk + 1), task().end);
}

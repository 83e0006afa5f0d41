import type { Random } from '../../math/random.js';

/** More rows than this do not stay in the processor's caches, where a full shuffle makes each step wait for memory. */
const MOST_SCATTERED = 1 << 18;

/** Rows that are drawn together, and rows that are then mixed. A window holds 256 runs from all over the data. */
const [RUN, WINDOW] = [16, 4096];

/**
 * Returns a function that gives the next random order of some rows, which it may reorder in place. Very many
 * rows are drawn in short runs of neighbours, and each window of those is shuffled.
 */
export function rowShuffler(rows: Int32Array, random: Random): () => Int32Array {
  if (rows.length <= MOST_SCATTERED) return () => random.shuffle(rows);
  const order = new Int32Array(rows.length);
  return () => {
    let next = 0;
    for (const run of random.permutation(Math.ceil(rows.length / RUN))) {
      const end = Math.min((run + 1) * RUN, rows.length);
      for (let row = run * RUN; row < end; row++) order[next++] = rows[row];
    }
    for (let start = 0; start < order.length; start += WINDOW)
      random.shuffle(order.subarray(start, start + WINDOW));
    return order;
  };
}

/** Larger batches are no faster on a CPU, and the runtime holds the event loop while it runs one. */
const MOST_BATCH_TOKENS = 1024;

/**
 * Groups inputs of exactly the same length, and yields their positions. Nothing is padded, so no work is
 * wasted and an input's vectors cannot depend on its neighbours.
 *
 * @param batchSize The most inputs in a batch. By default as many as suit a CPU.
 */
export function* batchesByLength(lengths: readonly number[], batchSize?: number): Generator<number[]> {
  const groups = new Map<number, number[]>();
  lengths.forEach((length, position) => {
    const group = groups.get(length);
    if (group) group.push(position);
    else groups.set(length, [position]);
  });
  for (const [length, group] of groups) {
    const size = batchSize ?? Math.ceil(MOST_BATCH_TOKENS / length);
    for (let first = 0; first < group.length; first += size) yield group.slice(first, first + size);
  }
}

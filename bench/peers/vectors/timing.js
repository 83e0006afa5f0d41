// What the JavaScript contenders share. SparseOperations.java does the same for Tribuo.
import { readFileSync } from 'node:fs';
import { parseVector } from '../../../dist/math/index.js';

const WARM_UP_MILLISECONDS = 1000;
const TIMED_MILLISECONDS = 700;

/** The vectors in the file that the command line names. */
export const readVectors = () => readFileSync(process.argv[2], 'utf8').split('\n').map(parseVector);

/** Applies an operation to each vector and the next, in whole passes, for at least the given time. */
function repeat(vectors, operation, milliseconds) {
  const started = performance.now();
  let passes = 0;
  let checksum;
  do {
    checksum = 0;
    for (let next = 1; next < vectors.length; next++) checksum += operation(vectors[next - 1], vectors[next]);
    passes++;
  } while (performance.now() - started < milliseconds);
  return { nanoseconds: (1e6 * (performance.now() - started)) / (passes * (vectors.length - 1)), checksum };
}

/** Prints the time of each operation after a warm-up. `add` returns how many entries its result has. */
export function report(vectors, { dot, add }) {
  const time = (operation) => {
    repeat(vectors, operation, WARM_UP_MILLISECONDS);
    return repeat(vectors, operation, TIMED_MILLISECONDS);
  };
  console.log(JSON.stringify({ dot: time(dot), add: time(add) }));
}

// Runs the task on each line of its input. Events go at once to descriptor 3, since the process may not survive.
import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { Worker } from 'node:worker_threads';
import { StemmaError } from 'stemma';
import { Random } from 'stemma/math';
import { targets } from './targets/index.js';

/** A message quotes a little of its input, and never all of it. */
const LONGEST_MESSAGE = 5000;

const tell = (event) => writeSync(3, `${JSON.stringify(event)}\n`);

/** The count of cases so far while one is under way, and 0 between them. */
const current = new Int32Array(new SharedArrayBuffer(4));
let count = 0;
new Worker(new URL('watchdog.js', import.meta.url), { workerData: current }).unref();

async function outcomeOf(target, input) {
  try {
    await target.use(input);
    return { outcome: 'worked' };
  } catch (error) {
    if (!(error instanceof StemmaError)) return { problem: String(error?.stack ?? error).slice(0, 2000) };
    const { length } = error.message;
    if (length > LONGEST_MESSAGE) return { problem: `A message is too long: ${error.stack.slice(0, 200)}` };
    return { outcome: 'refused' };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const { name, seed, first, end, deadline } = JSON.parse(line);
  for (let index = first; index < end && (deadline === null || Date.now() < deadline); index++) {
    const input = await targets[name].make(new Random(seed, index), index);
    tell({ started: index });
    Atomics.store(current, 0, ++count);
    const outcome = await outcomeOf(targets[name], input);
    Atomics.store(current, 0, 0);
    tell(outcome);
  }
  tell({ finished: true });
}

// A thread that ends its process when one case takes too much time or memory, however busy the main thread is.
import { writeSync } from 'node:fs';
import { workerData as current } from 'node:worker_threads';

/** Typed arrays and WebAssembly lie outside the heap, so the cap on that does not hold them. */
const MOST_RESIDENT_MEGABYTES = 768;

/** Time on the processor does not depend on what else the machine is doing. */
const MOST_PROCESSOR_SECONDS = 5;
const MOST_SECONDS = 60;

function clocks() {
  const { user, system } = process.cpuUsage();
  return { processor: (user + system) / 1e6, wall: performance.now() / 1000 };
}

function stop(problem) {
  writeSync(3, `${JSON.stringify({ fatal: problem })}\n`);
  process.kill(process.pid, 'SIGKILL');
}

let watched = { count: 0 };
setInterval(() => {
  const [count, now] = [Atomics.load(current, 0), clocks()];
  if (count !== watched.count) watched = { count, ...now };
  if (count === 0) return;
  if (process.memoryUsage.rss() > MOST_RESIDENT_MEGABYTES * 2 ** 20)
    stop(`It took more than ${MOST_RESIDENT_MEGABYTES} MB of memory.`);
  if (now.processor - watched.processor > MOST_PROCESSOR_SECONDS)
    stop(`It took more than ${MOST_PROCESSOR_SECONDS} seconds of processor time.`);
  if (now.wall - watched.wall > MOST_SECONDS) stop(`It took more than ${MOST_SECONDS} seconds.`);
}, 20);

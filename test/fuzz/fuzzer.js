import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const HEAP_MEGABYTES = 256;

/** Runs cases in a child process under the caps, and starts another after each case that ends it. */
export class Fuzzer {
  #child;

  /**
   * Runs cases of a target, for a count or for a time. A case depends only on the seed and its own index.
   *
   * @returns How many worked and how many were refused, and the index and problem of each that failed.
   */
  async run(name, { seed, first = 0, cases = 2 ** 31, seconds = Number.POSITIVE_INFINITY }) {
    const tally = { worked: 0, refused: 0, failures: [] };
    const [end, deadline] = [first + cases, Date.now() + 1000 * seconds];
    for (let next = first; next < end && Date.now() < deadline; ) {
      this.#child ??= startChild();
      const fatal = await runTask(this.#child, { name, seed, first: next, end, deadline }, tally);
      if (!fatal) break;
      this.#child = undefined;
      tally.failures.push(fatal);
      next = fatal.index + 1;
    }
    return tally;
  }

  close() {
    this.#child?.process.kill();
    this.#child = undefined;
  }
}

function startChild() {
  const script = fileURLToPath(new URL('child.js', import.meta.url));
  const stdio = ['pipe', 'ignore', 'pipe', 'pipe'];
  const child = spawn(process.execPath, [`--max-old-space-size=${HEAP_MEGABYTES}`, script], { stdio });
  let errors = '';
  child.stderr.on('data', (text) => {
    errors = (errors + text).slice(-8000);
  });
  return {
    process: child,
    events: createInterface({ input: child.stdio[3] })[Symbol.asyncIterator](),
    ending: once(child, 'close').then(
      ([status, signal]) =>
        /^FATAL ERROR.*/m.exec(errors)?.[0] ?? `It ended with ${signal ?? status}.\n${errors}`,
    ),
  };
}

/** Adds outcomes to `tally`. If a case ends the process, it returns that failure. */
async function runTask({ process, events, ending }, task, tally) {
  process.stdin.write(`${JSON.stringify(task)}\n`);
  let index;
  for (let line = await events.next(); !line.done; line = await events.next()) {
    const { started = index, outcome, problem, fatal, finished } = JSON.parse(line.value);
    index = started;
    if (finished) return undefined;
    if (fatal) return { index, problem: fatal };
    if (problem) tally.failures.push({ index, problem });
    if (outcome) tally[outcome]++;
  }
  if (index === undefined) throw new Error(`The target ${task.name} did not start. ${await ending}`);
  return { index, problem: await ending };
}

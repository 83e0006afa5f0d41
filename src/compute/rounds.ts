import type { Job } from './job.js';
import { runJob, type Sharing } from './parallel.js';
import type { Run } from './run.js';

/** A job whose inputs come in rounds, each made from the outputs of the last. Threads keep their state throughout. */
export class Rounds<Setup extends object, Input, Output> {
  readonly #outputs: AsyncGenerator<Output>;
  readonly #waiting: Input[] = [];
  #wake: (() => void) | undefined;
  #closed = false;

  constructor(job: Job<Setup, Input, Output>, setup: Setup, run: Run, sharing: Sharing<Input, Output> = {}) {
    this.#outputs = runJob(job, setup, this.#inputs(), run, { ...sharing, fedByOutputs: true });
  }

  /** Yields the outputs of one round, in order. Take them all before starting another. */
  async *map(inputs: readonly Input[]): AsyncGenerator<Output> {
    for (const input of inputs) this.#waiting.push(input);
    this.#wake?.();
    for (let left = inputs.length; left > 0; left--) yield (await this.#outputs.next()).value;
  }

  /** Lets the workers go. Call it even after an error. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#wake?.();
    await this.#outputs.return(undefined);
  }

  async *#inputs(): AsyncGenerator<Input> {
    while (!this.#closed) {
      if (this.#waiting.length > 0) yield* this.#waiting.splice(0);
      else await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }
}

import { AssemblyLine } from './assembly-line.js';
import type { Job, Step } from './job.js';
import type { Run } from './run.js';
import { PooledWorker } from './worker-pool.js';
import { packSetup, type SentSetup } from './worker-protocol.js';

/** How to share a job out. */
export interface Sharing<Input, Output> {
  /** Set when the job is known to be long, to start workers at once. Otherwise they start once it proves so. */
  readonly long?: boolean;
  /** How many milliseconds the calling thread works alone, even if a worker is idle. For steps that are costly to share. */
  readonly patience?: number;
  /** Inputs to queue on each worker. Use a few for steps of milliseconds, so that it never waits. Default 1. */
  readonly queue?: number;
  /** Replaces the job's own step on the calling thread. */
  readonly local?: Step<Input, Output>;
  /** Set when inputs wait for earlier outputs, so that after an error they would wait for ever. */
  readonly fedByOutputs?: boolean;
}

/** A job that ends sooner than this never pays for starting a worker. */
const SHORT_JOB_MILLISECONDS = 25;

/**
 * Runs a job over inputs on the calling thread and up to `run.threads - 1` workers, and yields the outputs
 * in input order. Inputs are drawn only as fast as outputs are taken, so both can be endless. If steps
 * fail, the error is that of the earliest input, whatever the number of threads.
 */
export async function* runJob<Setup extends object, Input, Output>(
  job: Job<Setup, Input, Output>,
  setup: Setup,
  inputs: Iterable<Input> | AsyncIterable<Input>,
  run: Run,
  sharing: Sharing<Input, Output> = {},
): AsyncGenerator<Output> {
  const queue = sharing.queue ?? 1;
  const line = new AssemblyLine<Input, Output>(inputs, (queue + 3) * run.threads);
  const workers = new WorkerCrew(line, job.name, queue);
  const sent = run.threads > 1 ? packSetup(setup) : undefined;
  const hire = (): void => workers.hire(sent, run.threads - 1);
  const abort = (): void => line.abandon(run.signal?.reason);

  run.signal?.throwIfAborted();
  run.signal?.addEventListener('abort', abort);
  const patience = sharing.patience ?? (sharing.long || PooledWorker.anyIdle ? 0 : SHORT_JOB_MILLISECONDS);
  const timer = patience === 0 ? void hire() : setTimeout(hire, patience);
  try {
    let step = sharing.local;
    void line.work(async (input) => {
      step ??= await job.start(setup, run);
      const output = await step(input);
      await run.pause();
      return output;
    });
    yield* line.outputs();
  } finally {
    clearTimeout(timer);
    run.signal?.removeEventListener('abort', abort);
    workers.dismiss();
    if (sharing.fedByOutputs) line.abandon(undefined);
    await line.close();
  }
}

/** Like {@link runJob}, but collects the outputs. */
export async function mapJob<Setup extends object, Input, Output>(
  ...args: Parameters<typeof runJob<Setup, Input, Output>>
): Promise<Output[]> {
  const outputs: Output[] = [];
  for await (const output of runJob(...args)) outputs.push(output);
  return outputs;
}

/** The workers of one job. */
class WorkerCrew<Input, Output> {
  readonly #stepsUnderWay = new Map<PooledWorker, number>();

  constructor(
    private readonly line: AssemblyLine<Input, Output>,
    private readonly job: string,
    private readonly queue: number,
  ) {}

  hire(setup: SentSetup | undefined, count: number): void {
    for (let hired = 0; setup && hired < count && !this.line.exhausted; hired++) {
      const worker = PooledWorker.borrow();
      if (!worker) return;
      this.#stepsUnderWay.set(worker, 0);
      // A worker takes inputs only once it is ready, so a slow start delays nothing.
      worker.ask({ action: 'start', job: this.job, setup }).then(
        () => {
          for (let slot = 0; slot < this.queue; slot++)
            void this.line.work((input) => this.#step(worker, input));
        },
        (error) => this.line.abandon(error),
      );
    }
  }

  /** A worker still in a step is doing abandoned work, and only stopping it frees the core. */
  dismiss(): void {
    for (const [worker, steps] of this.#stepsUnderWay) {
      if (steps > 0) worker.stop();
      else worker.giveBack();
    }
  }

  async #step(worker: PooledWorker, input: Input): Promise<Output> {
    const count = (change: number): void => {
      this.#stepsUnderWay.set(worker, (this.#stepsUnderWay.get(worker) ?? 0) + change);
    };
    count(1);
    try {
      return (await worker.ask({ action: 'step', input })) as Output;
    } finally {
      count(-1);
    }
  }
}

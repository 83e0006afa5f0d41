import { PooledWorker } from '../compute/worker-pool.js';
import type { SentSetup } from '../compute/worker-protocol.js';
import { StemmaError } from '../errors/stemma-error.js';
import type { Parcel, Parcels } from './parcels.js';

/** A thread, and the setup that it has started a job with. */
interface Started {
  readonly thread: PooledWorker;
  readonly setup: Parcel;
  readonly job: string;
  /** Stops the thread once the setup has left Redis, since its job is then over or abandoned. */
  readonly watch: NodeJS.Timeout;
}

const WATCH_MILLISECONDS = 2000;

/** It may be inside ONNX Runtime, which aborts the whole process if its thread is stopped. */
const UNINTERRUPTIBLE_JOB = 'predict';

/**
 * Does steps on worker threads, by the protocol that local jobs use. That leaves the main thread free to tell
 * BullMQ that the process is alive. A thread keeps its setup for the next step, until the sender takes it back.
 */
export class StepThreads {
  readonly #held = new Set<Started>();
  readonly #idle = new Set<Started>();

  /** @param plugins The modules of users' classes, if there are any. */
  constructor(
    private readonly parcels: Parcels,
    private readonly plugins: readonly string[] | undefined,
  ) {}

  async run(job: string, setup: Parcel, input: unknown): Promise<unknown> {
    const warm = this.#takeIdle(job, setup);
    const started = warm ?? this.#borrow(job, setup);
    try {
      if (!warm) {
        await started.thread.ask({
          action: 'start',
          job,
          setup: (await this.parcels.open(setup)) as SentSetup,
        });
      }
      const output = await started.thread.ask({ action: 'step', input });
      if (this.#held.has(started)) this.#idle.add(started);
      return output;
    } catch (error) {
      this.#release(started);
      throw error;
    }
  }

  /** Lets go of the threads that are not in a step. */
  close(): void {
    for (const started of this.#idle) this.#release(started);
  }

  #takeIdle(job: string, { id }: Parcel): Started | undefined {
    const started = [...this.#idle].find((idle) => idle.setup.id === id && idle.job === job);
    if (started) this.#idle.delete(started);
    return started;
  }

  /** An idle thread of another job makes way, so that there are never more setups in memory than steps at once. */
  #borrow(job: string, setup: Parcel): Started {
    const [other] = this.#idle;
    if (other) this.#release(other);
    const thread = this.plugins ? PooledWorker.start(this.plugins) : PooledWorker.borrow();
    if (!thread)
      throw new StemmaError('UNSUPPORTED', 'A worker needs threads, which a bundled Stemma lacks.');
    const check = async (): Promise<void> => {
      if (await this.parcels.exists(setup).catch(() => true)) return;
      if (this.#idle.has(started) || job !== UNINTERRUPTIBLE_JOB) this.#release(started);
    };
    const started = { thread, setup, job, watch: setInterval(check, WATCH_MILLISECONDS) };
    this.#held.add(started);
    return started;
  }

  /** A check that was under way can come after the thread has gone to another job, and must then leave it alone. */
  #release(started: Started): void {
    if (!this.#held.delete(started)) return;
    clearInterval(started.watch);
    if (this.#idle.delete(started) && !this.plugins) started.thread.giveBack();
    else started.thread.stop();
  }
}

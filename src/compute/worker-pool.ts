import { platform } from '#platform';
import { unpackError } from '../errors/sent-error.js';
import type { WorkerLink, WorkerRequest } from './worker-protocol.js';

/** Long enough for the next stage of the same task to reuse a worker whose code is already warm. */
const IDLE_MILLISECONDS = 2000;

const idle = new Set<PooledWorker>();

/** A worker thread on loan from the pool, with a promise for each answer that it owes. */
export class PooledWorker {
  readonly #link: WorkerLink;
  readonly #owed: { resolve(output: unknown): void; reject(error: unknown): void }[] = [];
  #failure: unknown;
  #retirement: ReturnType<typeof setTimeout> | undefined;

  /** Whether a worker could be had without starting one. */
  static get anyIdle(): boolean {
    return idle.size > 0;
  }

  /** Has this many workers ready for a job that is about to begin, so that they load while it is prepared. */
  static prepare(count: number): void {
    for (const worker of Array.from({ length: count }, () => PooledWorker.borrow())) worker?.giveBack();
  }

  /** Borrows an idle worker or starts a new one. Returns nothing where the platform has none. */
  static borrow(): PooledWorker | undefined {
    for (const worker of idle) {
      idle.delete(worker);
      clearTimeout(worker.#retirement);
      worker.#link.keepAlive(true);
      return worker;
    }
    return PooledWorker.start();
  }

  /** Starts a new worker. One with plug-ins is to be stopped, and not given back. */
  static start(plugins?: readonly string[]): PooledWorker | undefined {
    const link = platform.startWorker(plugins);
    return link && new PooledWorker(link);
  }

  private constructor(link: WorkerLink) {
    this.#link = link;
    link.listen(
      (reply) => {
        const answer = this.#owed.shift();
        if ('error' in reply) answer?.reject(unpackError(reply.error));
        else answer?.resolve(reply.output);
      },
      (error) => this.#fail(error),
    );
  }

  ask(request: WorkerRequest): Promise<unknown> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      this.#link.send(request);
      this.#owed.push({ resolve, reject });
    });
  }

  /** Lets go of the job's state and returns the worker to the pool, where it does not hold the process open. */
  giveBack(): void {
    if (this.#failure) return;
    this.#link.send({ action: 'finish' });
    this.#link.keepAlive(false);
    this.#retirement = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
    idle.add(this);
  }

  /** Ends the thread, even in the middle of a step. */
  stop(): void {
    this.#fail(new Error('The worker thread was stopped.'));
    this.#link.stop();
  }

  #fail(error: unknown): void {
    idle.delete(this);
    this.#failure ??= error;
    for (const answer of this.#owed.splice(0)) answer.reject(error);
  }
}

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Run } from '../compute/run.js';
import { VERSION } from '../core/version.js';
import { type SentError, unpackError } from '../errors/sent-error.js';
import { messageOf, quote, StemmaError } from '../errors/stemma-error.js';
import { loadPackages, type Packages, type Queue, type QueueEvents, type Redis } from './packages.js';
import type { Parcel, Parcels } from './parcels.js';
import { KEY_PREFIX, parcelsOf, type StepReply, type StepRequest } from './protocol.js';
import type { RedisServer } from './redis-server.js';

/** Where steps are sent. */
export interface Destination {
  readonly server: RedisServer;
  readonly queue: string;
  /** How long to go on while no worker listens. */
  readonly waitSeconds: number;
}

/** A server that leaves a command unanswered this long is taken for lost. */
const COMMAND_MILLISECONDS = 30_000;
const WATCH_MILLISECONDS = 1000;
const RENEW_MILLISECONDS = 30_000;
const TIDY_MILLISECONDS = 5000;

/** A reply comes as an event, so a finished job need not be kept. */
const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };

/** One job's stay in Redis: its connections, and all that it has put there. BullMQ decides who does each step. */
export class Submission {
  readonly #queue: Queue;
  readonly #events: QueueEvents;
  readonly #parcels: Parcels;
  readonly #sent = new Set<Parcel>();
  /** Who waits for the reply to each job. */
  readonly #queued = new Map<string, (reply: StepReply) => void>();
  /** The steps that are being put into Redis, which closing waits for so as to leave nothing behind. */
  readonly #sending = new Set<Promise<unknown>>();
  readonly #closing = new AbortController();
  #setup: Promise<Parcel> | undefined;

  /** @param onFailure Called if the job cannot go on, whichever steps are under way. */
  static async open(
    destination: Destination,
    job: { readonly name: string; readonly setup: unknown },
    run: Run,
    onFailure: (error: unknown) => void,
  ): Promise<Submission> {
    const redis = await destination.server.connect({ commandTimeout: COMMAND_MILLISECONDS });
    try {
      const [now] = await redis.time();
      const submission = new Submission(
        destination,
        job,
        redis,
        await loadPackages(),
        `${now}000-0`,
        onFailure,
      );
      submission.#watch(run).catch((error) => submission.#fail(error));
      return submission;
    } catch (error) {
      redis.disconnect();
      throw failureOf(destination.server, error);
    }
  }

  /** @param lastEventId Events are read from a time that has passed, so that none comes before the reader does. */
  private constructor(
    private readonly destination: Destination,
    private readonly job: { readonly name: string; readonly setup: unknown },
    private readonly redis: Redis,
    { Queue, QueueEvents }: Packages,
    lastEventId: string,
    private readonly onFailure: (error: unknown) => void,
  ) {
    const options = { connection: redis, prefix: KEY_PREFIX };
    this.#parcels = parcelsOf(redis, destination.queue);
    this.#queue = new Queue(destination.queue, options);
    this.#events = new QueueEvents(destination.queue, { ...options, lastEventId });
    this.#events.on('completed', ({ jobId, returnvalue }) => this.#deliver(jobId, returnvalue as StepReply));
    this.#events.on('failed', ({ jobId, failedReason }) =>
      this.#deliver(jobId, { error: { detail: String(failedReason) } }),
    );
    for (const part of [this.#queue, this.#events]) {
      part.on('error', (error) => this.#fail(error));
      part.on('ioredis:close', () => this.#fail(new Error('The connection was closed')));
    }
  }

  /** Has some worker do one step. If that worker dies, BullMQ gives the step to another. */
  async step(value: unknown): Promise<unknown> {
    try {
      const jobId = randomUUID();
      const replied = new Promise<StepReply>((resolve) => this.#queued.set(jobId, resolve));
      const sending = this.#enqueue(jobId, value);
      this.#sending.add(sending);
      const input = await sending.finally(() => this.#sending.delete(sending));
      const reply = await replied;
      if ('error' in reply) throw workerError(reply.error);
      this.#sent.add(reply.output);
      const output = await this.#parcels.open(reply.output);
      await Promise.all([this.#discard(input), this.#discard(reply.output)]);
      return output;
    } catch (error) {
      throw failureOf(this.destination.server, error);
    }
  }

  /** Takes back what is still in Redis, which also stops the workers that are busy with it, and disconnects. */
  async close(): Promise<void> {
    this.#closing.abort();
    const tidy = async (): Promise<void> => {
      await Promise.allSettled([...this.#sending]);
      await Promise.allSettled([...this.#queued.keys()].map((jobId) => this.#queue.remove(jobId)));
      await Promise.allSettled([...this.#sent].map((parcel) => this.#discard(parcel)));
    };
    await briefly(tidy());
    await briefly(Promise.allSettled([this.#events.close(), this.#queue.close()]));
    this.redis.disconnect();
  }

  async #enqueue(jobId: string, value: unknown): Promise<Parcel> {
    this.#closing.signal.throwIfAborted();
    this.#setup ??= this.#send(this.job.setup);
    const request: StepRequest = {
      version: VERSION,
      setup: await this.#setup,
      input: await this.#send(value),
    };
    await this.#queue.add(this.job.name, request, { ...JOB_OPTIONS, jobId });
    return request.input;
  }

  /** The events of other senders' jobs come here too. */
  #deliver(jobId: string, reply: StepReply): void {
    this.#queued.get(jobId)?.(reply);
    this.#queued.delete(jobId);
  }

  async #send(value: unknown): Promise<Parcel> {
    const parcel = await this.#parcels.send(value);
    this.#sent.add(parcel);
    return parcel;
  }

  async #discard(parcel: Parcel): Promise<void> {
    await this.#parcels.discard(parcel);
    this.#sent.delete(parcel);
  }

  /** Keeps the data alive, and gives up on a queue that nobody serves. */
  async #watch(run: Run): Promise<void> {
    const { server, queue, waitSeconds } = this.destination;
    const nobody = `No worker serves the queue ${quote(queue)} at ${server.name}.`;
    let [renewedAt, idleMilliseconds] = [performance.now(), 0];
    for (; ; await sleep(WATCH_MILLISECONDS, undefined, { signal: this.#closing.signal })) {
      if (await this.#hasWorkers()) idleMilliseconds = 0;
      else if (idleMilliseconds >= waitSeconds * 1000)
        throw new StemmaError('IO', `${nobody} Start one with "stemma worker", on the same Redis and queue.`);
      else {
        if (idleMilliseconds === WATCH_MILLISECONDS)
          run.warn(`${nobody} Waiting up to ${waitSeconds} seconds for one.`);
        idleMilliseconds += WATCH_MILLISECONDS;
      }
      if (performance.now() - renewedAt < RENEW_MILLISECONDS) continue;
      await Promise.all([...this.#sent].map((parcel) => this.#parcels.renew(parcel)));
      renewedAt = performance.now();
    }
  }

  /** A user who may not list the server's clients gets the benefit of the doubt. */
  async #hasWorkers(): Promise<boolean> {
    try {
      return (await this.#queue.getWorkersCount()) > 0;
    } catch (error) {
      if (messageOf(error).startsWith('NOPERM')) return true;
      throw error;
    }
  }

  #fail(error: unknown): void {
    if (!this.#closing.signal.aborted) this.onFailure(failureOf(this.destination.server, error));
  }
}

function workerError(error: SentError): Error {
  if (error.code) return unpackError(error);
  const problem = error.detail.includes('stalled more than')
    ? 'Several workers in turn died on the same step. Check that they have the memory for it.'
    : `A worker failed: ${error.detail}`;
  return new StemmaError('IO', problem);
}

function failureOf(server: RedisServer, error: unknown): StemmaError {
  if (error instanceof StemmaError) return error;
  return new StemmaError('IO', `The work through Redis at ${server.name} failed: ${server.explain(error)}`);
}

/** Waits for tidying up, but not for a server that has stopped answering. */
function briefly(work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, TIDY_MILLISECONDS);
    void work.finally(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

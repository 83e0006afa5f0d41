import { resolve } from 'node:path';
import { Run, type RunOptions } from '../compute/run.js';
import { VERSION } from '../core/version.js';
import { packError } from '../errors/sent-error.js';
import { messageOf, quote, StemmaError } from '../errors/stemma-error.js';
import { loadPlugins } from '../node/plugins.js';
import { loadPackages, type QueuedJob } from './packages.js';
import type { Parcels } from './parcels.js';
import {
  KEY_PREFIX,
  parcelsOf,
  type QueueOptions,
  queueName,
  requireSeconds,
  type StepReply,
  type StepRequest,
} from './protocol.js';
import { RedisServer } from './redis-server.js';
import { StepThreads } from './step-threads.js';

/** Options of {@link serveQueue}. `threads` is how many steps it does at once. */
export interface ServeQueueOptions extends QueueOptions, Omit<RunOptions, 'onProgress'> {
  /** How long this worker can be silent before its steps go to others. Default 10. */
  readonly leaseSeconds?: number;
  /** The paths of modules that export your own components. They run on other threads, so a class itself will not do. */
  readonly plugins?: readonly string[];
}

/** The jobs that carry all their data with them. Others would read the worker's own files. */
const SERVED_JOBS = ['fold', 'predict'];

/** A step that has outlived this many workers is more likely their cause of death than unlucky. */
const MOST_HANDOVERS = 3;

const LONGEST_RETRY_MILLISECONDS = 5000;

/**
 * Makes this process a worker, as `stemma worker` does. It rejects if Redis cannot be reached at the start, and
 * reconnects after that. Once `signal` aborts, it finishes the steps under way and resolves.
 *
 * @example
 * await serveQueue('redis://queue.internal', { threads: 4, signal });
 */
export async function serveQueue(url: string, options: ServeQueueOptions = {}): Promise<void> {
  const run = new Run(options);
  const [server, queue] = [new RedisServer(url), queueName(options)];
  const lease = 1000 * requireSeconds('leaseSeconds', options.leaseSeconds ?? 10);
  const plugins = options.plugins?.length ? options.plugins.map((path) => resolve(path)) : undefined;
  // Each thread loads them again. A bad one should stop the worker now, and not fail every step.
  await loadPlugins(plugins);
  const { Worker } = await loadPackages();
  const redis = await server.connect({
    retryStrategy: (attempt) => Math.min(250 * attempt, LONGEST_RETRY_MILLISECONDS),
  });
  const parcels = parcelsOf(redis, queue);
  const threads = new StepThreads(parcels, plugins);
  const worker = new Worker(queue, (job) => answer(job, parcels, threads, run), {
    connection: redis,
    prefix: KEY_PREFIX,
    concurrency: run.threads,
    lockDuration: Math.round(lease),
    stalledInterval: Math.round(lease / 4),
    maxStalledCount: MOST_HANDOVERS,
  });

  let lastProblem: string | undefined;
  worker.on('error', (error) => {
    const problem = server.explain(error);
    if (problem !== lastProblem)
      run.warn(`Trouble with Redis at ${server.name}: ${problem} The worker carries on.`);
    lastProblem = problem;
  });
  redis.on('ready', () => {
    run.note(`Redis at ${server.name} is back.`);
    lastProblem = undefined;
  });
  try {
    await worker.waitUntilReady().catch((error) => {
      throw new StemmaError('IO', `Redis at ${server.name} cannot be used: ${server.explain(error)}`);
    });
    run.note(`Serving the queue ${quote(queue)} at ${server.name}, ${run.threads} at a time.`);
    await untilAborted(run.signal);
  } finally {
    // Without a connection, waiting for steps to be handed in would never end.
    await worker.close(redis.status !== 'ready');
    threads.close();
    redis.disconnect();
  }
}

async function answer(job: QueuedJob, parcels: Parcels, threads: StepThreads, run: Run): Promise<StepReply> {
  const { version, setup, input } = (job.data ?? {}) as StepRequest;
  try {
    if (version !== VERSION) {
      throw new StemmaError(
        'UNSUPPORTED',
        `A worker runs Stemma ${VERSION}, and the work comes from ${quote(version)}. Use one version on a queue.`,
      );
    }
    if (!SERVED_JOBS.includes(job.name))
      throw new StemmaError('UNSUPPORTED', `Workers have no job ${quote(job.name)}.`);
    return { output: await parcels.send(await threads.run(job.name, setup, await parcels.open(input))) };
  } catch (error) {
    const abandoned = setup?.id !== undefined && !(await parcels.exists(setup).catch(() => true));
    if (!abandoned) run.warn(`A step failed: ${messageOf(error)}`);
    return { error: packError(error) };
  }
}

function untilAborted(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((done) => {
    if (signal?.aborted) done();
    signal?.addEventListener('abort', () => done(), { once: true });
  });
}

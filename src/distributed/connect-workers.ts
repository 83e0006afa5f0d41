import { AssemblyLine } from '../compute/assembly-line.js';
import type { Job } from '../compute/job.js';
import type { Run } from '../compute/run.js';
import { packAnySetup } from '../compute/worker-protocol.js';
import type { Workers } from '../compute/workers.js';
import { type QueueOptions, queueName, requireSeconds } from './protocol.js';
import { RedisServer } from './redis-server.js';
import { type Destination, Submission } from './submission.js';

/** Options of {@link connectWorkers}. */
export interface ConnectWorkersOptions extends QueueOptions {
  /** How long work waits while no worker is running, before it fails. Default 60. */
  readonly waitSeconds?: number;
}

/** Steps in Redis at once. It bounds the memory that they take there, and the threads that one job can keep busy. */
const STEPS_UNDER_WAY = 128;

/**
 * The processes of `stemma worker` on a Redis server, for the `workers` option of `tune`, `crossValidate` and
 * `predictStream`. It checks that the server answers. Connections last only while work runs, so there is
 * nothing to close.
 *
 * @param url Like `redis://:password@host:6379/0`. The password can also be in `STEMMA_REDIS_PASSWORD`.
 * @example
 * const workers = await connectWorkers('redis://queue.internal');
 * const { model } = await tune(data, { workers });
 */
export async function connectWorkers(url: string, options: ConnectWorkersOptions = {}): Promise<Workers> {
  const destination = {
    server: new RedisServer(url),
    queue: queueName(options),
    waitSeconds: requireSeconds('waitSeconds', options.waitSeconds ?? 60),
  };
  (await destination.server.connect()).disconnect();
  return { runJob: (job, setup, inputs, run) => runOnQueue(destination, job, setup, inputs, run) };
}

async function* runOnQueue<Setup extends object, Input, Output>(
  destination: Destination,
  { name }: Pick<Job<Setup, Input, Output>, 'name'>,
  setup: Setup,
  inputs: Iterable<Input> | AsyncIterable<Input>,
  run: Run,
): AsyncGenerator<Output> {
  const packed = packAnySetup(setup);
  run.signal?.throwIfAborted();
  const line = new AssemblyLine<Input, Output>(inputs, STEPS_UNDER_WAY);
  const submission = await Submission.open(destination, { name, setup: packed }, run, (error) =>
    line.abandon(error),
  );
  const abort = (): void => line.abandon(run.signal?.reason);
  run.signal?.addEventListener('abort', abort);
  try {
    run.signal?.throwIfAborted();
    for (let slot = 0; slot < STEPS_UNDER_WAY; slot++)
      void line.work((input) => submission.step(input) as Promise<Output>);
    yield* line.outputs();
  } finally {
    run.signal?.removeEventListener('abort', abort);
    await Promise.all([line.close(), submission.close()]);
  }
}

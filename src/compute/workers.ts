import { StemmaError } from '../errors/stemma-error.js';
import type { Job } from './job.js';
import type { Run } from './run.js';

/** Other processes that take the place of this one's threads. `connectWorkers` in `stemma/distributed` gives them. */
export interface Workers {
  /** The counterpart of running a job on threads: the same outputs, in input order. */
  runJob<Setup extends object, Input, Output>(
    job: Job<Setup, Input, Output>,
    setup: Setup,
    inputs: Iterable<Input> | AsyncIterable<Input>,
    run: Run,
  ): AsyncGenerator<Output>;
}

/** The workers that the options give, if any. */
export function workersOf({ workers }: WorkersOption): Workers | undefined {
  if (workers === undefined || typeof workers?.runJob === 'function') return workers;
  throw new StemmaError(
    'BAD_OPTION',
    'workers must be what "await connectWorkers(url)" gives. For a number, use threads.',
  );
}

/** The option of work that several machines can share. It does not change the result. */
export interface WorkersOption {
  /** Where the work is done. By default on this process's threads. */
  readonly workers?: Workers;
}

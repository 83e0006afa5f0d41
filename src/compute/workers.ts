import { quote, StemmaError } from '../errors/stemma-error.js';
import type { Job } from './job.js';
import type { Run } from './run.js';

/** Other processes that take the place of this one's threads. `connectWorkers` in `stemma/distributed` gives them. */
export interface Workers {
  /** The counterpart of running a job on threads: the same outputs, in input order. Components must be built in. */
  runJob<Setup extends object, Input, Output>(
    job: Job<Setup, Input, Output>,
    setup: Setup,
    inputs: Iterable<Input> | AsyncIterable<Input>,
    run: Run,
  ): AsyncGenerator<Output>;
}

/** The workers to use for some components. They lack the code of a user's own, so those run here, with a warning. */
export function workersFor(
  workers: Workers | undefined,
  components: readonly { readonly type: string; readonly builtIn: boolean }[],
  run: Run,
): Workers | undefined {
  if (workers === undefined) return undefined;
  if (typeof workers?.runJob !== 'function')
    throw new StemmaError(
      'BAD_OPTION',
      'workers must be what "await connectWorkers(url)" gives. For a number, use threads.',
    );
  const own = components.find(({ builtIn }) => !builtIn);
  if (!own) return workers;
  run.warn(`Workers lack the code that ${quote(own.type)} needs, so its work is done in this process.`);
  return undefined;
}

/** The option of work that several machines can share. It does not change the result. */
export interface WorkersOption {
  /** Where the work is done. By default on this process's threads. */
  readonly workers?: Workers;
}

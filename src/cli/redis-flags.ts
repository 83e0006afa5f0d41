import type { Command } from 'commander';
import type { Workers } from '../compute/workers.js';
import { StemmaError } from '../errors/stemma-error.js';

/** The flags that send work to `stemma worker` processes. */
export interface RedisFlags {
  readonly redis?: string;
  readonly queue?: string;
}

/** Declares {@link RedisFlags}. It starts a group in the help. */
export function addRedisFlags(command: Command): Command {
  return command
    .optionsGroup('Other machines:')
    .option('--redis <url>', 'have the "stemma worker" processes on this Redis do the work')
    .option('--queue <name>', 'their queue, if they serve another than the default');
}

/**
 * The options that the flags ask for. Call it first, so that a wrong address is known before any data is read.
 * On a signal the work is taken back from the workers, and the process then ends by that signal.
 */
export async function redisOptions({
  redis,
  queue,
}: RedisFlags): Promise<{ workers?: Workers; signal?: AbortSignal }> {
  if (redis === undefined) {
    if (queue === undefined) return {};
    throw new StemmaError('BAD_OPTION', '--queue needs the address of its Redis (--redis).');
  }
  const { connectWorkers } = await import('../distributed/connect-workers.js');
  const workers = await connectWorkers(redis, { queue });
  const stopping = new AbortController();
  onStopSignal((name) => {
    process.once('exit', () => process.kill(process.pid, name));
    stopping.abort(new StemmaError('IO', `Stopped by ${name}.`));
  });
  return { workers, signal: stopping.signal };
}

/** Handles the first signal to stop. A second one ends the process at once. */
export function onStopSignal(stop: (name: NodeJS.Signals) => void): void {
  const names = ['SIGINT', 'SIGTERM'] as const;
  const listener = (received: NodeJS.Signals): void => {
    for (const name of names) process.off(name, listener);
    stop(received);
  };
  for (const name of names) process.on(name, listener);
}

import type { Command } from 'commander';
import { serveQueue } from '../../distributed/serve-queue.js';
import { collect, wholeNumber } from '../flags.js';
import { onStopSignal } from '../redis-flags.js';
import { Terminal } from '../terminal.js';

interface WorkerFlags {
  readonly redis: string;
  readonly queue?: string;
  readonly threads?: number;
  readonly leaseSeconds?: number;
  readonly plugin?: readonly string[];
  readonly quiet?: boolean;
}

/** `stemma worker` */
export function define(command: Command): void {
  command
    .description('Do the work that tune, cross-validate and predict send with --redis, until stopped.')
    .requiredOption('--redis <url>', 'like redis://host:6379; a password can be in STEMMA_REDIS_PASSWORD')
    .option('--queue <name>', 'keeps sets of workers on one Redis apart')
    .option('--threads <n>', 'steps to do at once (default: one per core, up to 8)', wholeNumber)
    .option(
      '--lease-seconds <n>',
      'the silence after which its steps go to other workers (default: 10)',
      wholeNumber,
    )
    .option('--plugin <file>', 'a module that exports your own components (repeatable)', collect)
    .option('--quiet', 'print no notes, only warnings')
    .action(run);
}

async function run({ redis, queue, threads, leaseSeconds, plugin, quiet }: WorkerFlags): Promise<void> {
  const terminal = new Terminal(quiet);
  const stopping = new AbortController();
  onStopSignal(() => {
    terminal.note('Finishing the steps under way. Signal again to stop at once.');
    stopping.abort();
  });
  const { onNote } = terminal.listeners;
  await serveQueue(redis, {
    queue,
    threads,
    leaseSeconds,
    plugins: plugin,
    onNote,
    signal: stopping.signal,
  });
}

import { statSync } from 'node:fs';
import { platform } from '#platform';
import { PooledWorker } from '../compute/worker-pool.js';

/** Data of this size takes longer to read than a worker takes to start. */
const LARGE_BYTES = 1 << 19;

/** For `stemma train DATA` on a folder or a large file, starts a worker while the command itself is still loading. */
export function startWorkerEarly(args: readonly string[]): void {
  if (args[0] !== 'train' || platform.threads === 1) return;
  if (args.some((argument) => argument.startsWith('--threads'))) return;
  try {
    const data = statSync(args[1]);
    // The first work on a folder is to read it, for which a worker need load nothing more.
    if (data.isDirectory()) PooledWorker.borrow()?.giveBack();
    else if (data.size > LARGE_BYTES) PooledWorker.prepare(1);
  } catch {
    // It is not a path, or the command will say what is wrong with it.
  }
}

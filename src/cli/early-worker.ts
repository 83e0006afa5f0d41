import { statSync } from 'node:fs';
import { platform } from '#platform';
import { PooledWorker } from '../compute/worker-pool.js';

/** Data of this size takes longer to read than a worker takes to start. */
const LARGE_BYTES = 1 << 19;

/**
 * For `stemma train DATA` on a folder or a large file, starts a worker while the command itself is still loading.
 * On two cores most data is read without one.
 */
export function startWorkerEarly(args: readonly string[]): void {
  if (args[0] !== 'train' || platform.threads <= 2) return;
  if (args.some((argument) => argument.startsWith('--threads'))) return;
  try {
    const data = statSync(args[1]);
    if (data.isDirectory() || data.size > LARGE_BYTES) PooledWorker.borrow()?.giveBack();
  } catch {
    // It is not a path, or the command will say what is wrong with it.
  }
}

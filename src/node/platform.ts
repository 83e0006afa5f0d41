import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Platform, Sha256 } from '../compute/platform.js';
import type { WorkerLink } from '../compute/worker-protocol.js';

/** Beyond this, merging results on the main thread is the limit and more workers only cost memory. */
const MOST_DEFAULT_THREADS = 8;

/** A worker's garbage is short-lived, and a quarter of the usual room for it saves memory at no cost in time. */
const YOUNG_MEGABYTES = 12;

/** Node's platform: native hashing and worker threads. */
export const platform: Platform = {
  runtime: `node ${process.versions.node}`,
  threads: Math.min(availableParallelism(), MOST_DEFAULT_THREADS),
  sha256(): Sha256 {
    const hash = createHash('sha256');
    return { update: (bytes) => void hash.update(bytes), hex: () => hash.digest('hex') };
  },
  nextTurn: () => setImmediate(),
  startWorker(plugins): WorkerLink | undefined {
    const script = findWorkerScript(plugins ? '#plugin-worker' : '#worker');
    if (!script) return undefined;
    // The parent's flags, such as --input-type or a test runner's loader, do not apply to our script.
    const worker = new Worker(script, {
      execArgv: [],
      workerData: plugins,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
    });
    return {
      send: (request) => worker.postMessage(request),
      listen(onReply, onFailure) {
        worker.on('message', onReply).on('error', onFailure);
        worker.on('exit', (code) => onFailure(new Error(`A worker thread stopped with exit code ${code}.`)));
      },
      keepAlive: (wanted) => void (wanted ? worker.ref() : worker.unref()),
      stop: () => void worker.terminate(),
    };
  },
};

/**
 * A plug-in extends the library's own classes, so its worker runs those and not the bundled copies. The script is
 * missing when an application has bundled Stemma. All work then runs on the main thread.
 */
function findWorkerScript(name: string): string | undefined {
  try {
    const script = createRequire(import.meta.url).resolve(name);
    return existsSync(script) ? script : undefined;
  } catch {
    return undefined;
  }
}

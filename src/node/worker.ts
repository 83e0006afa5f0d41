// The script of a worker thread. It answers the requests of compute/worker-protocol.ts, in order.
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { AnyJob, Step } from '../compute/job.js';
import { Run } from '../compute/run.js';
import type { WorkerRequest } from '../compute/worker-protocol.js';
import { packError } from '../errors/sent-error.js';
import { documentsJob } from './sources/documents-job.js';

const port = parentPort as MessagePort;
let current: { readonly job: AnyJob; readonly step: Step<never, unknown> } | undefined;
let queue = Promise.resolve();

/** Nearly all of Stemma, which a worker that only reads files does without. */
const loadJobs = (): Promise<typeof import('./worker-jobs.js')> => import('./worker-jobs.js');

port.on('message', (request: WorkerRequest) => {
  queue = queue.then(() => answer(request)).catch((error) => port.postMessage({ error: packError(error) }));
});

async function answer(request: WorkerRequest): Promise<void> {
  if (request.action === 'load') {
    await loadJobs();
  } else if (request.action === 'finish') {
    current = undefined;
  } else if (request.action === 'start') {
    const { job, setup } =
      request.job === documentsJob.name
        ? { job: documentsJob as AnyJob, setup: request.setup.data }
        : (await loadJobs()).findJob(request.job, request.setup);
    current = { job, step: await job.start(setup as never, new Run({ threads: 1 })) };
    port.postMessage({ output: undefined });
  } else {
    const output = await current?.step(request.input as never);
    port.postMessage({ output }, current?.job.transfer?.(output));
  }
}

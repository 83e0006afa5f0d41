// The script of a worker thread. It answers the requests of compute/worker-protocol.ts, in order.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { AnyJob, Step } from '../compute/job.js';
import { Run } from '../compute/run.js';
import type { SentSetup, WorkerRequest } from '../compute/worker-protocol.js';
import { mapValues } from '../core/json.js';
import { packError } from '../errors/sent-error.js';
import { StemmaError } from '../errors/stemma-error.js';
import { jobs } from '../workflow/jobs.js';
import { lacksClass, predictJob } from '../workflow/predict-job.js';
import { nodeCatalog } from './catalog.js';
import { nodeInference } from './inference.js';
import { loadPlugins } from './plugins.js';

const port = parentPort as MessagePort;
const plugins = await loadPlugins(workerData);
const catalog = nodeCatalog().with(plugins);
const known: readonly AnyJob[] = [...jobs, predictJob([...nodeInference, ...plugins])];
let current: { readonly job: AnyJob; readonly step: Step<never, unknown> } | undefined;
let queue = Promise.resolve();

port.on('message', (request: WorkerRequest) => {
  queue = queue.then(() => answer(request)).catch((error) => port.postMessage({ error: packError(error) }));
});

async function answer(request: WorkerRequest): Promise<void> {
  if (request.action === 'finish') {
    current = undefined;
  } else if (request.action === 'start') {
    const job = known.find(({ name }) => name === request.job);
    if (!job) throw new Error(`Workers have no job "${request.job}".`);
    current = { job, step: await job.start(unpackSetup(request.setup) as never, new Run({ threads: 1 })) };
    port.postMessage({ output: undefined });
  } else {
    const output = await current?.step(request.input as never);
    port.postMessage({ output }, current?.job.transfer?.(output));
  }
}

function unpackSetup({ data, components }: SentSetup): object {
  const build = (config: unknown): unknown =>
    Array.isArray(config) ? config.map(build) : catalog.build(config);
  try {
    return { ...data, ...mapValues(components, build) };
  } catch (error) {
    throw error instanceof StemmaError && error.code === 'BAD_OPTION' ? lacksClass(error) : error;
  }
}

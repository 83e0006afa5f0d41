import { workerData } from 'node:worker_threads';
import type { AnyJob } from '../compute/job.js';
import type { SentSetup } from '../compute/worker-protocol.js';
import { mapValues } from '../core/json.js';
import { StemmaError } from '../errors/stemma-error.js';
import { jobs } from '../workflow/jobs.js';
import { lacksClass, predictJob } from '../workflow/predict-job.js';
import { nodeCatalog } from './catalog.js';
import { nodeInference } from './inference.js';
import { loadPlugins } from './plugins.js';

const plugins = await loadPlugins(workerData);
const catalog = nodeCatalog().with(plugins);
const known: readonly AnyJob[] = [...jobs, predictJob([...nodeInference, ...plugins])];

/** The job of a name, and its setup with the components built again. */
export function findJob(name: string, { data, components }: SentSetup): { job: AnyJob; setup: object } {
  const job = known.find((candidate) => candidate.name === name);
  if (!job) throw new Error(`Workers have no job "${name}".`);
  const build = (config: unknown): unknown =>
    Array.isArray(config) ? config.map(build) : catalog.build(config);
  try {
    return { job, setup: { ...data, ...mapValues(components, build) } };
  } catch (error) {
    throw error instanceof StemmaError && error.code === 'BAD_OPTION' ? lacksClass(error) : error;
  }
}

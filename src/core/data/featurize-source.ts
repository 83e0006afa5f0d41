import { platform } from '#platform';
import { runJob } from '../../compute/parallel.js';
import { withRoom } from '../../compute/typed-arrays.js';
import type { Featurizer } from '../features/featurizer.js';
import type { NameTable } from '../features/name-table.js';
import type { Task } from '../tasks.js';
import {
  type Block,
  type FeaturizeInput,
  type FeaturizeSetup,
  featurizeBlock,
  featurizeJob,
  restoreRow,
  writerFor,
} from './featurize-job.js';
import type { Reading } from './reading.js';
import { TableRow } from './row.js';
import type { Sample, Source } from './source.js';

/** What to make of a source. */
export interface FeaturizeRequest<Input> {
  readonly task: Task;
  readonly featurizer: Featurizer<Input>;
  /** The ids of features. With `unknownNames: 'add'` it grows, in an order that depends on the threads. */
  readonly table: NameTable;
  readonly unknownNames: 'add' | 'drop';
  readonly needsOutputs: boolean;
  readonly inputsOnly?: boolean;
  /** For the block of a given number: every how-manieth input it should keep, if any. */
  readonly keepEvery?: (block: number) => number;
}

/**
 * On two cores the engine's compiler already uses the second, and a worker must compile the same code and learn the
 * same names again. Measured on text, tables and sentences, that loses time until the work takes about this long.
 */
const TWO_CORE_PATIENCE_MILLISECONDS = 2500;

/** Streams a source through a featurizer, on worker threads where that pays, and yields blocks in order. */
export async function* featurizeSource<Input>(
  source: Source<Input>,
  request: FeaturizeRequest<Input>,
  reading: Reading,
): AsyncGenerator<Block> {
  const { task, featurizer, table, unknownNames, needsOutputs, inputsOnly } = request;
  const inParts = source.parts !== undefined;
  const setup: FeaturizeSetup = {
    task,
    featurizer,
    source: inParts ? source : undefined,
    known: unknownNames === 'drop' ? table.view() : undefined,
    skipBadRows: reading.skipBadRows,
    needsOutputs,
    inputsOnly,
  };
  async function* inputs(): AsyncGenerator<FeaturizeInput> {
    let block = 0;
    for await (const item of source.parts?.(reading) ?? source.read(reading)) {
      yield {
        ...(inParts ? { part: item } : batchOf(item as readonly Sample[])),
        keepEvery: request.keepEvery?.(block++),
      };
    }
  }

  const shared = (inParts || featurizer.worthSharing) && !featurizer.asynchronous;
  const run = reading.run.quiet(shared ? reading.run.threads : 1);
  const writer = await writerFor(setup, table);
  const local = (input: FeaturizeInput): Promise<Block> => featurizeBlock(setup, writer, input, reading.run);
  const translator = new WorkerIds(table);
  const crowded = platform.threads === 2 && run.threads === 2 && !source.isLarge;
  const sharing = { local, queue: 3, patience: crowded ? TWO_CORE_PATIENCE_MILLISECONDS : undefined };
  let examples = 0;
  for await (const block of runJob(featurizeJob, setup, inputs(), run, sharing)) {
    translator.translate(block);
    for (const kept of block.kept) if (kept.isTableRow) kept.input = restoreRow(kept.input);
    reading.include(block.summary, block.notes);
    examples += block.outputs.length;
    reading.run.progress('reading', examples);
    yield block;
  }
}

/** Turns each worker's own feature ids into those of the main table. */
class WorkerIds {
  readonly #table: NameTable;
  readonly #workers = new Map<number, { ids: Int32Array; count: number }>();

  constructor(table: NameTable) {
    this.#table = table;
  }

  translate({ newNames, rows: { indices } }: Block): void {
    if (!newNames) return;
    const added = this.#table.translate(newNames.names, true);
    const earlier = this.#workers.get(newNames.worker) ?? { ids: new Int32Array(0), count: 0 };
    const ids = withRoom(earlier.ids, earlier.count + added.length);
    ids.set(added, earlier.count);
    this.#workers.set(newNames.worker, { ids, count: earlier.count + added.length });
    for (let entry = 0; entry < indices.length; entry++) indices[entry] = ids[indices[entry]];
  }
}

function batchOf(samples: readonly Sample[]): FeaturizeInput {
  return { samples, tableRows: samples.map(({ input }) => input instanceof TableRow) };
}

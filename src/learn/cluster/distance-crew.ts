import type { Job } from '../../compute/job.js';
import { Rounds } from '../../compute/rounds.js';
import { entryCapacity } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import type { Centroids } from '../../core/data/distance.js';
import { type Assignments, DistanceEngine, type EngineSetup } from './distance-engine.js';
import type { Points } from './points.js';

interface Request {
  readonly want: 'assign' | 'costs';
  /** Changes whenever the centroids do. */
  readonly round: number;
  readonly centroids: Centroids;
  readonly rows: Int32Array;
}

type Answer = Assignments | Float64Array;

/** Measures blocks of rows. Each thread keeps its own copy of the rows from round to round. */
export const distanceJob: Job<EngineSetup, Request, Answer> = {
  name: 'k-means',
  async start(setup, run) {
    const engine = await DistanceEngine.create(setup);
    let loaded = -1;
    return ({ want, round, centroids, rows }) => {
      if (round !== loaded) engine.use(centroids);
      loaded = round;
      return engine[want](rows, run);
    };
  },
};

/** Entries times clusters above which a round is long enough to share. */
const SHARED_WORK = 1e7;

/** The threads' copies of the rows take 2 GiB at most. Larger data is fed through in slices. */
const MOST_COPIED_ENTRIES = 2 ** 28;

const BLOCKS_PER_THREAD = 3;
const BLOCK_ROWS = { least: 128, most: 32_768 };

/** The threads that measure distances for one training. No answer depends on which of them gave it. */
export class DistanceCrew {
  readonly #rounds: Rounds<EngineSetup, Request, Answer>;
  readonly #threads: number;
  #round = 0;

  constructor({ rows, featureCount, cost, sizes }: Points, clusters: number, run: Run) {
    this.#threads = rows.indices.length * clusters > SHARED_WORK ? run.threads : 1;
    const capacity = entryCapacity(rows, MOST_COPIED_ENTRIES / Math.max(this.#threads, 2));
    const setup = { rows, featureCount, cost, sizes, clusters, entryCapacity: capacity };
    this.#rounds = new Rounds(distanceJob, setup, run.quiet(this.#threads), {
      long: true,
      queue: BLOCKS_PER_THREAD,
    });
  }

  /** Yields blocks of `rows`, in order, each with its nearest centroids. */
  assign(centroids: Centroids, rows: Int32Array): AsyncGenerator<[Int32Array, Assignments]> {
    return this.#ask('assign', centroids, rows);
  }

  /** Yields blocks of `rows`, in order, each with its cost in every cluster. */
  costs(centroids: Centroids, rows: Int32Array): AsyncGenerator<[Int32Array, Float64Array]> {
    return this.#ask('costs', centroids, rows);
  }

  close(): Promise<void> {
    return this.#rounds.close();
  }

  async *#ask<Kind extends Answer>(
    want: Request['want'],
    centroids: Centroids,
    rows: Int32Array,
  ): AsyncGenerator<[Int32Array, Kind]> {
    const even = Math.ceil(rows.length / (BLOCKS_PER_THREAD * this.#threads));
    const size = Math.min(Math.max(even, BLOCK_ROWS.least), BLOCK_ROWS.most);
    const round = this.#round++;
    const requests = Array.from({ length: Math.ceil(rows.length / size) }, (_, block) => ({
      want,
      round,
      centroids,
      rows: rows.slice(block * size, (block + 1) * size),
    }));
    let block = 0;
    for await (const answer of this.#rounds.map(requests)) yield [requests[block++].rows, answer as Kind];
  }
}

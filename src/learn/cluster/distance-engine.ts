import { type KMeansKernel, kMeansKernel } from '../../compute/generated/k-means.js';
import { createWorkspace, padded, type Workspace } from '../../compute/kernel.js';
import { RowFeeder, SLICE_ROWS } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import { type Centroids, distanceOf, rowCost } from '../../core/data/distance.js';
import type { Points } from './points.js';

/** What a {@link DistanceEngine} needs room for. */
export interface EngineSetup extends Pick<Points, 'rows' | 'featureCount' | 'cost' | 'sizes'> {
  readonly clusters: number;
  /** See `entryCapacity`. */
  readonly entryCapacity: number;
}

/** For each row: its nearest centroid, and bounds on the distance to that one and to any other. */
export interface Assignments {
  readonly nearest: Int32Array;
  readonly atMost: Float64Array;
  readonly othersAtLeast: Float64Array;
}

/** The most centroids that {@link DistanceEngine.costs} takes. */
export const MOST_CANDIDATES = 16;

const SLOT_WORDS = 5;

/** Twice the rounding error of a float32 operation, and the range in which that holds for our sums. */
const FLOAT32 = { epsilon: 1.2e-7, least: 1e-30, most: 1e37 };

/** A cost is taken from the kernel only if it is this many times its possible error. */
const TRUSTED_RATIO = 100;

type Layout = Record<'table' | 'bases' | 'scores', readonly [Float32ArrayConstructor, number]> & {
  readonly slots: readonly [Uint32ArrayConstructor, number];
  readonly entries: readonly [Int32ArrayConstructor, number];
};

/**
 * Measures rows against centroids in float32 SIMD. Where rounding could have changed the answer, the row is
 * measured again in float64, so every row goes to the centroid that float64 alone would have chosen.
 */
export class DistanceEngine {
  readonly #setup: EngineSetup;
  readonly #workspace: Workspace<KMeansKernel, Layout>;
  readonly #feeder: RowFeeder;
  #centroids: Centroids = { values: new Float64Array(0), sizes: new Float64Array(0) };
  #largestSize = 0;

  static async create(setup: EngineSetup): Promise<DistanceEngine> {
    const width = padded(setup.clusters);
    const layout: Layout = {
      table: [Float32Array, setup.featureCount * width],
      bases: [Float32Array, width],
      scores: [Float32Array, Math.max(width, SLICE_ROWS * MOST_CANDIDATES)],
      slots: [Uint32Array, SLICE_ROWS * SLOT_WORDS],
      entries: [Int32Array, 2 * setup.entryCapacity],
    };
    return new DistanceEngine(setup, await createWorkspace(kMeansKernel, layout));
  }

  private constructor(setup: EngineSetup, workspace: Workspace<KMeansKernel, Layout>) {
    this.#setup = setup;
    this.#workspace = workspace;
    this.#feeder = new RowFeeder(setup.rows, workspace.arrays.entries);
  }

  /** Sets the centroids to measure against. */
  use(centroids: Centroids): void {
    const { table, bases } = this.#workspace.arrays;
    const { values, sizes } = centroids;
    const [count, width] = [sizes.length, padded(sizes.length)];
    const absolute = this.#setup.cost === 'absolute';
    for (let feature = 0; feature < this.#setup.featureCount; feature++) {
      for (let cluster = 0; cluster < count; cluster++)
        table[feature * width + cluster] = (absolute ? 1 : -2) * values[feature * count + cluster];
      for (let cluster = count; cluster < width; cluster++) table[feature * width + cluster] = 0;
    }
    bases.fill(Number.POSITIVE_INFINITY).set(sizes);
    this.#workspace.kernel.configure(Number(absolute), width, table.byteOffset, bases.byteOffset);
    this.#centroids = centroids;
    this.#largestSize = sizes.reduce((most, size) => Math.max(most, size));
  }

  /** Finds the nearest centroid of each row. Of equally near ones it takes the first. */
  async assign(rows: Int32Array, run: Run): Promise<Assignments> {
    const { slots, scores } = this.#workspace.arrays;
    const found = {
      nearest: new Int32Array(rows.length),
      atMost: new Float64Array(rows.length),
      othersAtLeast: new Float64Array(rows.length),
    };
    let done = 0;
    for (const slice of this.#feeder.feed(rows, slots, SLOT_WORDS)) {
      this.#workspace.kernel.findNearest(slots.byteOffset, slice.length, scores.byteOffset);
      this.#readSlots(slice, found, done);
      done += slice.length;
      await run.pause();
    }
    return found;
  }

  /** The cost of each row in each cluster, row by row, to within 1%. A cost of 0 is exact. */
  async costs(rows: Int32Array, run: Run): Promise<Float64Array> {
    const { slots, scores } = this.#workspace.arrays;
    const count = this.#centroids.sizes.length;
    const costs = new Float64Array(rows.length * count);
    let done = 0;
    for (const slice of this.#feeder.feed(rows, slots, SLOT_WORDS)) {
      this.#workspace.kernel.scoreAll(slots.byteOffset, slice.length, scores.byteOffset);
      this.#readScores(slice, costs.subarray(done * count));
      done += slice.length;
      await run.pause();
    }
    return costs;
  }

  #readSlots(slice: Int32Array, found: Assignments, first: number): void {
    const { slots } = this.#workspace.arrays;
    const floats = new Float32Array(slots.buffer, slots.byteOffset, slots.length);
    const { cost } = this.#setup;
    for (let slot = 0; slot < slice.length; slot++) {
      const row = slice[slot];
      const error = this.#possibleError(row);
      const most = floats[slot * SLOT_WORDS + 3] + this.#commonPart(row) + error;
      const least = floats[slot * SLOT_WORDS + 4] + this.#commonPart(row) - error;
      if (most < least) {
        found.nearest[first + slot] = slots[slot * SLOT_WORDS + 2];
        found.atMost[first + slot] = distanceOf(cost, most);
        found.othersAtLeast[first + slot] = distanceOf(cost, least);
      } else this.#assignExactly(row, found, first + slot);
    }
  }

  #assignExactly(row: number, found: Assignments, position: number): void {
    const { cost, rows } = this.#setup;
    let [best, second] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    for (let cluster = 0; cluster < this.#centroids.sizes.length; cluster++) {
      const amount = rowCost(cost, this.#centroids, cluster, rows, row);
      if (amount < best) found.nearest[position] = cluster;
      second = Math.min(second, Math.max(best, amount));
      best = Math.min(best, amount);
    }
    found.atMost[position] = distanceOf(cost, best);
    found.othersAtLeast[position] = distanceOf(cost, second);
  }

  #readScores(slice: Int32Array, costs: Float64Array): void {
    const { scores } = this.#workspace.arrays;
    const { cost, rows } = this.#setup;
    const count = this.#centroids.sizes.length;
    for (let slot = 0; slot < slice.length; slot++) {
      const row = slice[slot];
      const trusted = TRUSTED_RATIO * this.#possibleError(row);
      for (let cluster = 0; cluster < count; cluster++) {
        const rough = scores[slot * padded(count) + cluster] + this.#commonPart(row);
        costs[slot * count + cluster] =
          rough > trusted ? rough : rowCost(cost, this.#centroids, cluster, rows, row);
      }
    }
  }

  /** The part of a row's costs that the kernel's scores leave out. */
  #commonPart(row: number): number {
    return this.#setup.cost === 'squared' ? this.#setup.sizes[row] : 0;
  }

  /** A sum of n terms is off by at most n roundings of the terms' total size, which the two sizes bound. */
  #possibleError(row: number): number {
    const { rows, sizes } = this.#setup;
    const size = sizes[row] + this.#largestSize;
    if (size > FLOAT32.most || size < FLOAT32.least) return Number.POSITIVE_INFINITY;
    return (rows.offsets[row + 1] - rows.offsets[row] + 8) * FLOAT32.epsilon * size;
  }
}

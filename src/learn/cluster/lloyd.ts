import type { Run } from '../../compute/run.js';
import { type Centroids, costOf, distanceOf, measureCentroids, rowCost } from '../../core/data/distance.js';
import type { Centres, Membership } from './centres.js';
import type { DistanceCrew } from './distance-crew.js';
import type { Assignments } from './distance-engine.js';
import type { Points } from './points.js';

/** What all starts of one training share. */
export interface LloydSetup {
  readonly points: Points;
  readonly centres: Centres;
  readonly crew: DistanceCrew;
  readonly maxIterations: number;
  /** Stops once the squared distances that the centroids moved sum to no more than this. */
  readonly leastShift: number;
}

/** A cost below this share of a row's size is only the rounding of a mean. */
const NEGLIGIBLE = 1e-24;

/**
 * Lloyd's algorithm from one start. As in Hamerly (2010), each row has an upper bound on the distance to its
 * own centroid and a lower one on that to any other. Only rows whose bounds have crossed are measured again.
 */
export class Lloyd implements Membership {
  readonly labels: Int32Array;
  readonly counts: Int32Array;
  readonly totals: Float64Array;
  centroids: Centroids;
  readonly #setup: LloydSetup;
  readonly #upper: Float64Array;
  readonly #lower: Float64Array;
  readonly #previous: Float64Array;
  readonly #doubtful: Int32Array;

  /** @param table The starting centroids, feature-major. It is overwritten. */
  constructor(setup: LloydSetup, table: Float64Array) {
    const { weights, featureCount, members, cost } = setup.points;
    const clusters = table.length / featureCount;
    this.#setup = setup;
    this.labels = new Int32Array(weights.length).fill(-1);
    this.counts = new Int32Array(clusters);
    this.totals = new Float64Array(clusters);
    this.centroids = measureCentroids(cost, table, clusters);
    this.#upper = new Float64Array(weights.length);
    this.#lower = new Float64Array(weights.length);
    this.#previous = new Float64Array(table.length);
    this.#doubtful = new Int32Array(members.length);
    setup.centres.reset(clusters);
  }

  /** Iterates, and says whether the centroids settled. Every row ends in the cluster of its nearest centroid. */
  async settle(run: Run): Promise<boolean> {
    const { points, maxIterations, leastShift } = this.#setup;
    await this.#assign(points.members);
    for (let iteration = 1; iteration <= maxIterations; iteration++) {
      if (this.counts.includes(0)) this.#refill();
      const { distances, shift } = this.#moveCentroids();
      const moved = await this.#assign(this.#loosenBounds(distances));
      run.progress('training', iteration);
      await run.pause();
      if (shift === 0 || ((moved === 0 || shift <= leastShift) && !this.counts.includes(0))) return true;
    }
    return false;
  }

  /** The weighted sum of every row's cost in its cluster. */
  totalCost(): number {
    const { members, weights } = this.#setup.points;
    return members.reduce((sum, row) => sum + weights[row] * this.#costOf(row), 0);
  }

  #costOf(row: number): number {
    const { cost, rows } = this.#setup.points;
    return rowCost(cost, this.centroids, this.labels[row], rows, row);
  }

  /** Returns the number of rows that changed cluster. */
  async #assign(rows: Int32Array): Promise<number> {
    let moved = 0;
    for await (const [block, found] of this.#setup.crew.assign(this.centroids, rows))
      moved += this.#accept(block, found);
    return moved;
  }

  #accept(block: Int32Array, { nearest, atMost, othersAtLeast }: Assignments): number {
    let moved = 0;
    for (let position = 0; position < block.length; position++) {
      const row = block[position];
      this.#upper[row] = atMost[position];
      this.#lower[row] = othersAtLeast[position];
      if (nearest[position] === this.labels[row]) continue;
      this.#move(row, nearest[position]);
      moved++;
    }
    return moved;
  }

  #move(row: number, cluster: number): void {
    if (this.labels[row] >= 0) this.#count(row, -1);
    this.labels[row] = cluster;
    this.#count(row, 1);
  }

  #count(row: number, sign: number): void {
    const cluster = this.labels[row];
    this.counts[cluster] += sign;
    this.totals[cluster] += sign * this.#setup.points.weights[row];
    this.#setup.centres.change(row, cluster, sign);
  }

  /** Gives each empty cluster the costliest row that another can spare. A row at its centroid gains nothing. */
  #refill(): void {
    const { members, sizes } = this.#setup.points;
    const costs = new Float64Array(sizes.length);
    for (const row of members) costs[row] = this.#costOf(row);
    const spare = members.filter((row) => costs[row] > NEGLIGIBLE * sizes[row]);
    for (const row of spare.sort((a, b) => costs[b] - costs[a] || a - b)) {
      const empty = this.counts.indexOf(0);
      if (empty < 0) return;
      if (this.counts[this.labels[row]] === 1) continue;
      this.#move(row, empty);
      this.#upper[row] = Number.POSITIVE_INFINITY;
    }
  }

  /** Returns how far each centroid moved, and the sum of the squared Euclidean distances. */
  #moveCentroids(): { distances: Float64Array; shift: number } {
    const { cost } = this.#setup.points;
    const [{ values }, previous, clusters] = [this.centroids, this.#previous, this.counts.length];
    previous.set(values);
    this.#setup.centres.write(this, values);
    this.centroids = measureCentroids(cost, values, clusters);
    const amounts = new Float64Array(clusters);
    let shift = 0;
    for (let start = 0; start < values.length; start += clusters) {
      for (let cluster = 0; cluster < clusters; cluster++) {
        const difference = values[start + cluster] - previous[start + cluster];
        amounts[cluster] += costOf(cost, difference);
        shift += difference * difference;
      }
    }
    return { distances: amounts.map((amount) => distanceOf(cost, amount)), shift };
  }

  /** Widens the bounds by how far the centroids moved, and returns the rows whose cluster is now in doubt. */
  #loosenBounds(distances: Float64Array): Int32Array {
    const { members } = this.#setup.points;
    const [upper, lower, doubtful, labels] = [this.#upper, this.#lower, this.#doubtful, this.labels];
    const [furthest, runnerUp = 0] = distances.toSorted().reverse();
    let count = 0;
    for (let position = 0; position < members.length; position++) {
      const row = members[position];
      const own = distances[labels[row]];
      upper[row] += own;
      lower[row] -= own === furthest ? runnerUp : furthest;
      if (upper[row] >= lower[row]) doubtful[count++] = row;
    }
    return doubtful.subarray(0, count);
  }
}

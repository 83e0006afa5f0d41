import type { Run } from '../../../compute/run.js';
import { rowCount, type SparseRows } from '../../../core/data/sparse-rows.js';
import { scramble } from '../../../math/random.js';
import type { Columns } from './columns.js';

/** The bins of all columns, side by side. Each column's first bin is for missing values, or for no category. */
export interface Bins {
  /** Where each column's bins start, and then their total. */
  readonly firstBins: Int32Array;
  /** Bounds on the values in each numeric bin. A value belongs to the first bin whose high is not below it. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/** How finely to bin. */
export interface BinLimits {
  /** The most bins for the numbers of one column. */
  readonly maxBins: number;
  /** About how many bins all sparse columns get together, in proportion to their values. */
  readonly sparseBins: number;
}

/** Enough for negative values, 0 and positive values. */
const FEWEST_SPARSE_BINS = 3;

/** The relative error of a few dozen float64 operations. */
const ROUNDING = 1e-14;

/** Quantiles of longer columns are taken from a sample of about this size, or of four values per bin. */
const SAMPLE_SIZE = 1 << 16;

/** Gives each distinct value of a column a bin if there are enough, and otherwise makes bins of equal counts. */
export async function findBins(
  rows: SparseRows,
  columns: Columns,
  limits: BinLimits,
  run: Run,
): Promise<Bins> {
  const { sizes, denseColumns, categoryPrefixes } = columns;
  const samples = new ColumnSamples(columns, Math.max(SAMPLE_SIZE, 4 * limits.maxBins));
  await inRowSlices(rows, run, (first, end) => samples.draw(rows, first, end));
  const sparseValues = sizes.subarray(denseColumns).reduce((sum, size) => sum + size, 0);
  const firstBins = new Int32Array(sizes.length + 1);
  const bounds: Bounds = { lows: [], highs: [] };
  for (let column = 0; column < sizes.length; column++) {
    const unbounded = column < categoryPrefixes.length ? sizes[column] + 1 : 1;
    for (let bin = 0; bin < unbounded; bin++) addBin(bounds, 0, 0);
    if (column >= categoryPrefixes.length) {
      const share = Math.max(
        Math.ceil((limits.sparseBins * sizes[column]) / sparseValues),
        FEWEST_SPARSE_BINS,
      );
      const most = column < denseColumns ? limits.maxBins : Math.min(share, limits.maxBins);
      addQuantileBins(bounds, samples.distinctValues(column, rowCount(rows)), most);
    }
    firstBins[column + 1] = bounds.lows.length;
    if (column < denseColumns || column % 256 === 0) await run.pause();
  }
  return { firstBins, lows: Float64Array.from(bounds.lows), highs: Float64Array.from(bounds.highs) };
}

/** A slice is a few milliseconds of work. */
const SLICE_ENTRIES = 1 << 18;

/** Visits all rows in slices, between which the event loop can have a turn. */
export async function inRowSlices(
  rows: SparseRows,
  run: Run,
  visit: (first: number, end: number) => void,
): Promise<void> {
  const count = rowCount(rows);
  const step = Math.ceil((SLICE_ENTRIES * count) / (rows.indices.length + count));
  for (let first = 0; first < count; first += step) {
    visit(first, Math.min(first + step, count));
    await run.pause();
  }
}

interface Bounds {
  readonly lows: number[];
  readonly highs: number[];
}

/** The distinct values of a column in rising order, and how often each occurs. */
interface Distinct {
  readonly values: number[];
  readonly counts: number[];
  /** Whether the column can have other values between these. */
  readonly sampled: boolean;
}

function addBin(bounds: Bounds, low: number, high: number): void {
  bounds.lows.push(low);
  bounds.highs.push(high);
}

function addQuantileBins(bounds: Bounds, { values, counts, sampled }: Distinct, most: number): void {
  // A value that fills a bin by itself gets one, and the others share the remaining bins.
  const heavy = counts.reduce((sum, count) => sum + count, 0) / most;
  let lightCount = counts.reduce((sum, count) => (count < heavy ? sum + count : sum), 0);
  let lightBins = most - counts.filter((count) => count >= heavy).length;
  let low = values[0];
  for (let next = 1, filled = 0, binsLeft = most; next < values.length && binsLeft > 1; next++) {
    const isLight = counts[next - 1] < heavy;
    filled += counts[next - 1];
    const full = !isLight || counts[next] >= heavy || filled * lightBins >= lightCount;
    if ((!full && values.length - next >= binsLeft) || differByRounding(values[next - 1], values[next]))
      continue;
    const high = sampled ? halfway(values[next - 1], values[next]) : values[next - 1];
    addBin(bounds, low, high);
    low = sampled ? high : values[next];
    if (isLight) [lightCount, lightBins] = [lightCount - filled, lightBins - 1];
    filled = 0;
    binsLeft--;
  }
  addBin(bounds, low ?? 0, values.at(-1) ?? 0);
}

/** As 0.3 and 0.1 + 0.2 do. A split between them would learn noise, and go the other way in an exported model. */
function differByRounding(low: number, high: number): boolean {
  return high - low < ROUNDING * Math.abs(high) && !(Number.isInteger(low) && Number.isInteger(high));
}

/** A number from `low` up to but not including `high`, in the middle if there is one. */
export function halfway(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle > low && middle < high ? middle : low;
}

/** The values other than 0 of each numeric column, or a sample of them. */
class ColumnSamples {
  readonly #columns: Columns;
  /** The share of each column's rows that is drawn. It is 0 for categories. */
  readonly #rates: Float64Array;
  readonly #starts: Int32Array;
  readonly #ends: Int32Array;
  readonly #values: Float64Array;

  constructor(columns: Columns, size: number) {
    const { sizes, categoryPrefixes } = columns;
    this.#columns = columns;
    this.#rates = Float64Array.from(sizes, (count) => Math.min(size / count, 1)).fill(
      0,
      0,
      categoryPrefixes.length,
    );
    this.#starts = new Int32Array(sizes.length + 1);
    sizes.forEach((count, column) => {
      // A sample's size varies by chance, so it gets some spare room.
      this.#starts[column + 1] = this.#starts[column] + Math.min(count, size + (size >> 4));
    });
    this.#ends = this.#starts.slice();
    this.#values = new Float64Array(this.#starts[sizes.length]);
  }

  /** Rows are chosen by a hash, as even steps would fall in with a periodic column. */
  draw({ offsets, indices, values }: SparseRows, first: number, end: number): void {
    const { featureColumns } = this.#columns;
    const [rates, starts, ends, drawn] = [this.#rates, this.#starts, this.#ends, this.#values];
    for (let row = first; row < end; row++) {
      const chance = (scramble(row) >>> 0) / 2 ** 32;
      for (let entry = offsets[row], last = offsets[row + 1]; entry < last; entry++) {
        const column = featureColumns[indices[entry]];
        if (column < 0 || chance >= rates[column] || !values[entry]) continue;
        if (ends[column] < starts[column + 1]) drawn[ends[column]++] = values[entry];
      }
    }
  }

  distinctValues(column: number, rows: number): Distinct {
    const sorted = this.#values.subarray(this.#starts[column], this.#ends[column]).sort();
    const values: number[] = [];
    const counts: number[] = [];
    for (let index = 0; index < sorted.length; index++) {
      if (index > 0 && sorted[index] === sorted[index - 1]) {
        counts[counts.length - 1]++;
      } else {
        values.push(sorted[index]);
        counts.push(1);
      }
    }
    const zeros = (rows - this.#columns.sizes[column]) * this.#rates[column];
    if (zeros > 0) {
      const place = values.findLastIndex((value) => value < 0) + 1;
      values.splice(place, 0, 0);
      counts.splice(place, 0, zeros);
    }
    return { values, counts, sampled: this.#rates[column] < 1 };
  }
}

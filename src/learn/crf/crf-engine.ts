import { type CrfKernel, crfKernel } from '../../compute/generated/crf.js';
import { createWorkspace, padded, type Workspace } from '../../compute/kernel.js';
import { entryCapacity, RowFeeder, SLICE_ROWS } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import { withRoom } from '../../compute/typed-arrays.js';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { OPTIMISER_SETTINGS_LENGTH, type Optimiser } from '../optimisers/optimiser.js';
import type { CRFWeights } from './crf-weights.js';

/** The sequences that a {@link CRFEngine} learns from. */
export interface TaggedRows {
  readonly featureCount: number;
  readonly labelCount: number;
  /** A row for each token. */
  readonly rows: SparseRows;
  readonly labels: Int32Array;
  /** Sequence s has the tokens from `sequences[s]` up to `sequences[s + 1]`. */
  readonly sequences: Int32Array;
  /** One for each sequence. */
  readonly weights: Float64Array;
}

/** How a {@link CRFEngine} learns. */
export interface CRFSettings {
  readonly optimiser: Optimiser;
  readonly margin: number;
  readonly dropout: number;
  /** A probability that is closer than this to its target gives no gradient. */
  readonly tolerance: number;
  readonly averaging: boolean;
  readonly prune: number;
  /** Seeds dropout, with 32 bits. */
  readonly seed: number;
}

const SLOT_WORDS = 5;

/** How many rows of weights are copied out of the kernel at a time. */
const LISTED_ROWS = 1024;

type CRFLayout = Record<
  'rows' | 'scratch' | 'thresholds' | 'listedValues',
  readonly [Float32ArrayConstructor, number]
> &
  Record<
    'labels' | 'offsets' | 'entries' | 'kept' | 'keptEnds' | 'listedEnds',
    readonly [Int32ArrayConstructor, number]
  > & {
    readonly listedLabels: readonly [Uint16ArrayConstructor, number];
    readonly slots: readonly [Uint32ArrayConstructor, number];
    readonly optimiser: readonly [Float64ArrayConstructor, number];
  };

/** The weights and optimiser state of a CRF in training, inside the memory of kernels/crf.ts. */
export class CRFEngine {
  readonly #data: TaggedRows;
  readonly #workspace: Workspace<CrfKernel, CRFLayout>;
  /** It feeds whole sequences, each as one row. */
  readonly #feeder: RowFeeder;

  static async create(data: TaggedRows, settings: CRFSettings): Promise<CRFEngine> {
    const { featureCount, labelCount, rows, labels, sequences } = data;
    const wholeSequences = { ...rows, offsets: sequences.map((token) => rows.offsets[token]) };
    const { margin, dropout, tolerance, seed, averaging } = settings;
    const [width, longest] = [padded(labelCount), largestStep(sequences)];
    const rowCount = featureCount + 1 + labelCount;
    const { stateSize } = settings.optimiser;
    const workspace = await createWorkspace<CrfKernel, CRFLayout>(crfKernel, {
      rows: [Float32Array, rowCount * width * (2 + stateSize)],
      thresholds: [Float32Array, rowCount],
      listedEnds: [Int32Array, LISTED_ROWS],
      listedLabels: [Uint16Array, LISTED_ROWS * labelCount],
      listedValues: [Float32Array, LISTED_ROWS * labelCount],
      scratch: [Float32Array, (3 * labelCount + 3 + 2 * longest) * width],
      optimiser: [Float64Array, OPTIMISER_SETTINGS_LENGTH],
      slots: [Uint32Array, SLICE_ROWS * SLOT_WORDS],
      labels: [Int32Array, labels.length],
      offsets: [Int32Array, rows.offsets.length],
      kept: [Int32Array, 2 * largestStep(wholeSequences.offsets)],
      keptEnds: [Int32Array, longest + 1],
      entries: [Int32Array, 2 * entryCapacity(wholeSequences)],
    });
    const { kernel, arrays } = workspace;
    // A fresh page that is read before it is written costs two faults instead of one.
    arrays.rows.fill(0);
    arrays.optimiser.set(settings.optimiser.settings);
    fillThresholds(arrays.thresholds, data, settings.prune);
    arrays.labels.set(labels);
    arrays.offsets.set(rows.offsets);
    kernel.useWeights(
      labelCount,
      featureCount,
      arrays.rows.byteOffset,
      stateSize,
      arrays.optimiser.byteOffset,
    );
    kernel.useTokens(arrays.labels.byteOffset, arrays.offsets.byteOffset);
    kernel.useScratch(arrays.scratch.byteOffset, longest, arrays.kept.byteOffset, arrays.keptEnds.byteOffset);
    kernel.useSettings(margin, dropout, tolerance, seed, averaging ? 1 / data.weights.length : 0);
    return new CRFEngine(data, workspace, new RowFeeder(wholeSequences, arrays.entries));
  }

  private constructor(data: TaggedRows, workspace: Workspace<CrfKernel, CRFLayout>, feeder: RowFeeder) {
    this.#data = data;
    this.#workspace = workspace;
    this.#feeder = feeder;
  }

  /** Takes a step for each sequence in `order`. None may be empty. */
  async pass(order: Int32Array, run: Run): Promise<void> {
    const { sequences, weights } = this.#data;
    const { slots } = this.#workspace.arrays;
    const floats = new Float32Array(slots.buffer, slots.byteOffset, slots.length);
    for (const slice of this.#feeder.feed(order, slots, SLOT_WORDS)) {
      slice.forEach((sequence, slot) => {
        slots[slot * SLOT_WORDS + 2] = sequences[sequence];
        slots[slot * SLOT_WORDS + 3] = sequences[sequence + 1] - sequences[sequence];
        floats[slot * SLOT_WORDS + 4] = weights[sequence];
      });
      this.#workspace.kernel.stepEach(slots.byteOffset, slice.length);
      await run.pause();
    }
  }

  /** Takes one step on the penalty `l1 × |w| + l2 × w² / 2` of every feature's weights. */
  shrink(l1: number, l2: number): void {
    this.#workspace.kernel.shrink(l1, l2);
  }

  /** A copy of the weights, averaged if that was asked for, times `scale`, and then pruned. */
  weights(scale = 1): CRFWeights {
    const { featureCount, labelCount } = this.#data;
    const features = this.#list(0, featureCount, scale);
    const rest = this.#list(featureCount, 1 + labelCount, scale).values;
    if (!areFinite(features.values) || !areFinite(rest)) {
      throw new StemmaError(
        'TRAINING_FAILED',
        "Training diverged: the weights grew without bound. Lower the optimiser's learningRate, or scale the features.",
      );
    }
    const [biases, transitions] = [rest.subarray(0, labelCount), rest.subarray(labelCount)];
    return { biases: Float64Array.from(biases), transitions: Float64Array.from(transitions), ...features };
  }

  #list(first: number, count: number, scale: number): Pick<CRFWeights, 'offsets' | 'labels' | 'values'> {
    const { kernel, arrays } = this.#workspace;
    const { thresholds, listedEnds, listedLabels, listedValues } = arrays;
    const offsets = new Int32Array(count + 1);
    let [labels, values] = [new Uint16Array(0), new Float32Array(0)];
    for (let done = 0; done < count; done += LISTED_ROWS) {
      const [rows, start] = [Math.min(LISTED_ROWS, count - done), offsets[done]];
      kernel.listWeights(
        first + done,
        rows,
        scale,
        thresholds.byteOffset,
        listedEnds.byteOffset,
        listedLabels.byteOffset,
        listedValues.byteOffset,
      );
      for (let row = 0; row < rows; row++) offsets[done + row + 1] = start + listedEnds[row];
      const listed = listedEnds[rows - 1];
      [labels, values] = [withRoom(labels, start + listed), withRoom(values, start + listed)];
      labels.set(listedLabels.subarray(0, listed), start);
      values.set(listedValues.subarray(0, listed), start);
    }
    return { offsets, labels: labels.slice(0, offsets[count]), values: values.slice(0, offsets[count]) };
  }
}

/** Only indicator features are pruned: the many small weights of a dense vector add up. Biases and transitions all stay. */
function fillThresholds(thresholds: Float32Array, { rows, featureCount }: TaggedRows, prune: number): void {
  const { indices, values } = rows;
  thresholds.fill(prune).fill(-1, featureCount);
  for (let entry = 0; entry < values.length; entry++) if (values[entry] !== 1) thresholds[indices[entry]] = 0;
}

function areFinite(values: Float32Array | Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return false;
  return true;
}

/** The largest difference between neighbours in rising offsets. */
function largestStep(offsets: Int32Array): number {
  return offsets.reduce(
    (most, offset, next) => (next > 0 ? Math.max(most, offset - offsets[next - 1]) : 0),
    0,
  );
}

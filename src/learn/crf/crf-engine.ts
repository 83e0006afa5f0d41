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
  /** Seeds dropout, with 32 bits. */
  readonly seed: number;
}

const SLOT_WORDS = 5;

type CRFLayout = Record<'rows' | 'averages' | 'scratch', readonly [Float32ArrayConstructor, number]> &
  Record<'labels' | 'offsets' | 'entries' | 'kept' | 'keptEnds', readonly [Int32ArrayConstructor, number]> & {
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
    const [width, longest] = [padded(labelCount), largestStep(sequences)];
    const rowCount = featureCount + 1 + labelCount;
    const stride = width * (1 + settings.optimiser.stateSize);
    const workspace = await createWorkspace<CrfKernel, CRFLayout>(crfKernel, {
      rows: [Float32Array, rowCount * stride],
      averages: [Float32Array, rowCount * width],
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
    arrays.optimiser.set(settings.optimiser.settings);
    arrays.labels.set(labels);
    arrays.offsets.set(rows.offsets);
    kernel.useWeights(
      labelCount,
      featureCount,
      arrays.rows.byteOffset,
      4 * stride,
      arrays.optimiser.byteOffset,
    );
    kernel.useTokens(arrays.labels.byteOffset, arrays.offsets.byteOffset);
    kernel.useScratch(arrays.scratch.byteOffset, longest, arrays.kept.byteOffset, arrays.keptEnds.byteOffset);
    kernel.useLoss(settings.margin, settings.dropout, settings.tolerance, settings.seed);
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

  /** Moves the averaged weights, which start at 0, a share of the way to the present ones. */
  average(share: number): void {
    this.#workspace.kernel.average(this.#workspace.arrays.averages.byteOffset, share);
  }

  /** A copy of the averaged weights, without those of features whose size is at most `threshold`. */
  averagedWeights(threshold: number): CRFWeights {
    const { featureCount, labelCount } = this.#data;
    const { averages } = this.#workspace.arrays;
    const width = padded(labelCount);
    const row = (position: number): Float32Array =>
      averages.subarray(position * width, position * width + labelCount);
    const transitions = new Float64Array(labelCount * labelCount);
    for (let from = 0; from < labelCount; from++)
      transitions.set(row(featureCount + 1 + from), from * labelCount);
    const biases = Float64Array.from(row(featureCount));
    const pruned = prune(averages, featureCount, labelCount, threshold);
    if ([biases, transitions, pruned.values].every(areFinite)) return { biases, transitions, ...pruned };
    throw new StemmaError(
      'TRAINING_FAILED',
      "Training diverged: the weights grew without bound. Lower the optimiser's learningRate, or scale the features.",
    );
  }
}

function prune(
  rows: Float32Array,
  featureCount: number,
  labelCount: number,
  threshold: number,
): Pick<CRFWeights, 'offsets' | 'labels' | 'values'> {
  const width = padded(labelCount);
  const offsets = new Int32Array(featureCount + 1);
  let [labels, values] = [new Uint16Array(0), new Float32Array(0)];
  let count = 0;
  for (let feature = 0; feature < featureCount; feature++) {
    labels = withRoom(labels, count + labelCount);
    values = withRoom(values, count + labelCount);
    for (let label = 0; label < labelCount; label++) {
      const value = rows[feature * width + label];
      if (Math.abs(value) <= threshold) continue;
      labels[count] = label;
      values[count++] = value;
    }
    offsets[feature + 1] = count;
  }
  return { offsets, labels: labels.slice(0, count), values: values.slice(0, count) };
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

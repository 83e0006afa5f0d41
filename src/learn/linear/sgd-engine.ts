import { type LinearSgdKernel, linearSgdKernel } from '../../compute/generated/linear-sgd.js';
import { claimPages, createWorkspace, padded, type Workspace } from '../../compute/kernel.js';
import { RowFeeder, SLICE_ROWS } from '../../compute/row-feeder.js';
import type { Run } from '../../compute/run.js';
import type { Outputs } from '../../core/data/outputs.js';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { OPTIMISER_SETTINGS_LENGTH, type Optimiser } from '../optimisers/optimiser.js';
import { AdaGrad } from '../optimisers/optimisers.js';
import { diverged } from './divergence.js';
import { areFinite, type LinearWeights } from './linear-predictor.js';

/** The losses of kernels/linear-sgd.ts, in the order of their numbers there. */
const LOSSES = ['softmax', 'hinge', 'sigmoid', 'binary-hinge', 'squared', 'absolute', 'huber'] as const;

/** What an {@link SgdEngine} learns, and how. */
export interface SgdSettings {
  readonly featureCount: number;
  readonly outputCount: number;
  /** The entries to make room for. See `entryCapacity`. */
  readonly entryCapacity: number;
  readonly loss: (typeof LOSSES)[number];
  readonly huberDelta: number;
  readonly optimiser: Optimiser;
  readonly batchSize: number;
  readonly l2: number;
}

/** Examples that are ready for the kernel. */
export interface LoadedExamples {
  readonly feeder: RowFeeder;
  readonly outputs: Outputs;
  readonly weights: Float64Array;
}

const SLOT_WORDS = 4;

type SgdLayout = Record<'rows' | 'scores' | 'targets', readonly [Float32ArrayConstructor, number]> &
  Record<'entries' | 'touched', readonly [Int32ArrayConstructor, number]> & {
    readonly slots: readonly [Uint32ArrayConstructor, number];
    readonly marks: readonly [Uint8ArrayConstructor, number];
    readonly optimiser: readonly [Float64ArrayConstructor, number];
  };

/** The weights and optimiser state of a linear model in training, inside the kernel's memory. */
export class SgdEngine {
  readonly #settings: SgdSettings;
  readonly #workspace: Workspace<LinearSgdKernel, SgdLayout>;

  static async create(settings: SgdSettings): Promise<SgdEngine> {
    const { featureCount, outputCount, batchSize, loss } = settings;
    const batched = batchSize > 1 ? featureCount : 0;
    const layout: SgdLayout = {
      rows: [Float32Array, (featureCount + 1) * rowLength(settings)],
      optimiser: [Float64Array, OPTIMISER_SETTINGS_LENGTH],
      scores: [Float32Array, padded(outputCount)],
      targets: [Float32Array, loss === 'softmax' || loss === 'hinge' ? 0 : SLICE_ROWS * padded(outputCount)],
      slots: [Uint32Array, SLICE_ROWS * SLOT_WORDS],
      touched: [Int32Array, batched],
      marks: [Uint8Array, batched],
      entries: [Int32Array, 2 * settings.entryCapacity],
    };
    return new SgdEngine(settings, await createWorkspace(linearSgdKernel, layout));
  }

  private constructor(settings: SgdSettings, workspace: Workspace<LinearSgdKernel, SgdLayout>) {
    this.#settings = settings;
    this.#workspace = workspace;
    const { rows, scores, optimiser } = workspace.arrays;
    const rowBytes = 4 * rowLength(settings);
    claimPages(rows);
    optimiser.set(settings.optimiser.settings);
    workspace.kernel.configure(
      LOSSES.indexOf(settings.loss),
      settings.outputCount,
      rowBytes,
      rows.byteOffset,
      rows.byteOffset + settings.featureCount * rowBytes,
      scores.byteOffset,
      optimiser.byteOffset,
      settings.l2,
      settings.huberDelta,
    );
  }

  get weightCount(): number {
    return this.#settings.featureCount * this.#settings.outputCount;
  }

  /** Views of all that the engine has learned between two passes: weights, optimiser state and step count. */
  get state(): { rows: Float32Array; optimiser: Float64Array } {
    const { rows, optimiser } = this.#workspace.arrays;
    return { rows, optimiser };
  }

  /** Starts from these weights instead of zeros. */
  startFrom({ weights, biases }: LinearWeights): void {
    const { featureCount, outputCount } = this.#settings;
    const { rows } = this.#workspace.arrays;
    const stride = rowLength(this.#settings);
    for (let feature = 0; feature * outputCount < weights.length; feature++)
      rows.set(weights.subarray(feature * outputCount, (feature + 1) * outputCount), feature * stride);
    rows.set(biases, featureCount * stride);
  }

  /** Tells AdaGrad of earlier training: the sum of squared gradients of each feature, and last of the biases. */
  recall(squares: Float64Array): void {
    if (!(this.#settings.optimiser instanceof AdaGrad)) return;
    const [stride, gap] = [rowLength(this.#settings), padded(this.#settings.outputCount)];
    for (let row = 0; row < squares.length; row++)
      this.#workspace.arrays.rows.fill(squares[row], row * stride + gap, row * stride + 2 * gap);
  }

  /** Takes examples in. Those loaded before can no longer be used. */
  load(rows: SparseRows, outputs: Outputs, weights: Float64Array): LoadedExamples {
    return { feeder: new RowFeeder(rows, this.#workspace.arrays.entries), outputs, weights };
  }

  /** Learns from the examples at the positions in `order`. The last minibatch may be short. */
  async pass(examples: LoadedExamples, order: Int32Array, run: Run): Promise<void> {
    const { kernel, arrays } = this.#workspace;
    const { slots, touched, marks } = arrays;
    const { batchSize } = this.#settings;
    let [remaining, inBatch, touchedCount] = [order.length, 0, 0];
    for (const slice of examples.feeder.feed(order, slots, SLOT_WORDS)) {
      this.#describe(examples, slice);
      if (batchSize === 1) kernel.stepEach(slots.byteOffset, slice.length);
      for (let slot = 0; batchSize > 1 && slot < slice.length; ) {
        const count = Math.min(batchSize - inBatch, slice.length - slot);
        const first = slots.byteOffset + 4 * SLOT_WORDS * slot;
        touchedCount = kernel.accumulate(first, count, touched.byteOffset, touchedCount, marks.byteOffset);
        [slot, inBatch, remaining] = [slot + count, inBatch + count, remaining - count];
        if (inBatch < batchSize && remaining > 0) continue;
        kernel.stepBatch(inBatch, touched.byteOffset, touchedCount, marks.byteOffset);
        [inBatch, touchedCount] = [0, 0];
      }
      await run.pause();
    }
  }

  /** Ends training, and returns the weights. They stay in the kernel's memory, which saves a copy. */
  finish(): LinearWeights {
    const { featureCount, outputCount } = this.#settings;
    const { rows } = this.#workspace.arrays;
    const biasRow = featureCount * rowLength(this.#settings);
    const biases = Float64Array.from(rows.subarray(biasRow, biasRow + outputCount));
    this.#workspace.kernel.packWeights(featureCount);
    const learned = { weights: rows.subarray(0, featureCount * outputCount), biases };
    if (areFinite(learned)) return learned;
    throw diverged();
  }

  /** Fills in the weight and the truth of each slot. */
  #describe({ outputs, weights }: LoadedExamples, slice: Int32Array): void {
    const { slots, targets } = this.#workspace.arrays;
    const floats = new Float32Array(slots.buffer, slots.byteOffset, slots.length);
    const width = this.#settings.outputCount;
    for (let slot = 0; slot < slice.length; slot++) {
      const row = slice[slot];
      floats[slot * SLOT_WORDS + 2] = weights[row];
      if (outputs.form === 'label') {
        slots[slot * SLOT_WORDS + 3] = outputs.ids[row];
        continue;
      }
      const start = slot * padded(width);
      for (let output = 0; output < width; output++)
        targets[start + output] = outputs.values[row * width + output];
      slots[slot * SLOT_WORDS + 3] = targets.byteOffset + 4 * start;
    }
  }
}

/** The floats in a feature's row: weights, optimiser state, and the minibatch's gradient. */
function rowLength({ outputCount, optimiser, batchSize }: SgdSettings): number {
  return padded(outputCount) * (1 + optimiser.stateSize + (batchSize > 1 ? 1 : 0));
}

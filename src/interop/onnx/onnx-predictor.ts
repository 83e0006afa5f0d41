import * as v from 'valibot';
import type { Run } from '../../compute/run.js';
import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import { outputNamesSchema, type SavedState, type StateReader } from '../../core/model/saved-state.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { sigmoid, softmax } from '../../math/elementary.js';
import type { OnnxTensor } from '../onnx-runtime.js';
import { type GraphInput, GraphRunner, INPUT_TYPES } from './graph-runner.js';

/** The tasks that an imported graph can do. */
export const ONNX_TASKS = ['classify', 'multi-label', 'regress'] as const;

/**
 * What a graph's output holds.
 *
 * - `scores`: the probabilities, or the values of the targets.
 * - `logits`: margins, which a softmax turns into probabilities, or a sigmoid for several labels.
 * - `label`: only the label, which gets the probability 1.
 */
export type OutputForm = 'scores' | 'logits' | 'label';

/** How a graph is fed and read. */
export type Wiring = {
  readonly task: (typeof ONNX_TASKS)[number];
  readonly outputNames: readonly string[];
  readonly inputs: readonly GraphInput[];
  readonly output: string;
  readonly form: OutputForm;
  /** For each column of the output, its position in `outputNames`. One column for two labels is the second's. */
  readonly positions: readonly number[];
  /** The rows that the graph takes at once, if that is fixed. */
  readonly batchSize?: number;
};

/** Rows are made dense for the graph, this many numbers at a time. */
const BATCH_VALUES = 2 ** 20;

const count = /* @__PURE__ */ v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const wiringSchema = /* @__PURE__ */ v.object({
  task: v.picklist(ONNX_TASKS),
  outputNames: outputNamesSchema,
  inputs: v.array(
    v.object({
      name: v.string(),
      type: v.picklist(INPUT_TYPES),
      width: v.pipe(count, v.minValue(1)),
      shape: v.array(count),
      categories: v.optional(v.array(v.string())),
    }),
  ),
  output: v.string(),
  form: v.picklist(['scores', 'logits', 'label']),
  positions: v.array(count),
  batchSize: v.optional(v.literal(1)),
});

/** Scores rows with an ONNX graph, which it holds whole and opens in ONNX Runtime on first use. */
export class OnnxPredictor extends RowPredictor<Wiring['task']> {
  static readonly type = 'onnx';

  readonly task: Wiring['task'];
  readonly outputNames: readonly string[];
  readonly #graph: Uint8Array;
  readonly #wiring: Wiring;
  #runner: GraphRunner | Promise<GraphRunner> | undefined;

  /** @internal */
  constructor(graph: Uint8Array, wiring: Wiring, runner?: GraphRunner) {
    super();
    this.task = wiring.task;
    this.outputNames = wiring.outputNames;
    this.#graph = graph;
    this.#wiring = wiring;
    this.#runner = runner;
  }

  static restore(state: StateReader): OnnxPredictor {
    const wiring = state.fields(wiringSchema);
    const { inputs, positions, outputNames } = wiring;
    if (widthOf(inputs) !== state.featureCount) state.fail('its inputs do not match its features');
    if (positions.some((position) => position >= outputNames.length)) state.fail('an output has no name');
    return new OnnxPredictor(state.tensor('graph', Uint8Array), wiring);
  }

  override get asynchronous(): boolean {
    return true;
  }

  score(): never {
    throw new StemmaError(
      'UNSUPPORTED',
      'An ONNX model runs asynchronously. Use "await model.predictAll([input])".',
    );
  }

  override async scoreAll(rows: SparseRows, run: Run): Promise<Float64Array> {
    const { inputs, output, batchSize = Math.ceil(BATCH_VALUES / widthOf(inputs)) } = this.#wiring;
    this.#runner ??= GraphRunner.open(this.#graph);
    const runner = await this.#runner;
    const width = this.outputNames.length;
    const scores = new Float64Array(rowCount(rows) * width);
    for (let first = 0; first < rowCount(rows); first += batchSize) {
      const batch = { ...rows, offsets: rows.offsets.subarray(first, first + batchSize + 1) };
      const answers = await runner.run(inputs, batch, output);
      this.#checkCount(answers, rowCount(batch));
      for (let row = first; row < first + rowCount(batch); row++) {
        const own = scores.subarray(row * width, (row + 1) * width);
        this.#readRow(answers, row - first, own);
        if (!own.every(Number.isFinite)) throw noAnswer(rows, row);
      }
      await run.pause();
    }
    return scores;
  }

  save(): SavedState {
    return { type: OnnxPredictor.type, fields: this.#wiring, tensors: { graph: this.#graph } };
  }

  #checkCount(answers: OnnxTensor['data'], rows: number): void {
    const { output, form, positions } = this.#wiring;
    if (answers.length === rows * (form === 'label' ? 1 : positions.length)) return;
    throw new StemmaError(
      'BAD_MODEL',
      `The graph's output ${quote(output)} has ${answers.length} values for ${rows} rows, which does not suit its labels or targets.`,
    );
  }

  #readRow(answers: OnnxTensor['data'], row: number, scores: Float64Array): void {
    const { task, form, positions } = this.#wiring;
    if (form === 'label') {
      const position = this.outputNames.indexOf(String(answers[row]));
      if (position < 0)
        throw new StemmaError(
          'BAD_MODEL',
          `The graph predicts ${quote(String(answers[row]))}, which is not among its labels. Import it with all of them.`,
        );
      scores[position] = 1;
      return;
    }
    positions.forEach((position, column) => {
      const value = Number(answers[row * positions.length + column]);
      scores[position] = form === 'logits' && task === 'multi-label' ? sigmoid(value) : value;
    });
    if (task !== 'classify') return;
    if (form === 'logits') softmax(scores);
    else if (positions.length === 1) scores[1 - positions[0]] = 1 - scores[positions[0]];
    else normalise(scores);
  }
}

/** How many features the inputs take together. */
export function widthOf(inputs: readonly GraphInput[]): number {
  return inputs.reduce((sum, { width }) => sum + width, 0);
}

/** Probabilities in float32 sum to 1 only roughly, and can be a little below 0. */
function normalise(scores: Float64Array): void {
  const total = scores.reduce((sum, score) => sum + Math.max(score, 0), 0);
  for (let label = 0; label < scores.length; label++) scores[label] = Math.max(scores[label], 0) / total;
}

function noAnswer({ offsets, values }: SparseRows, row: number): StemmaError {
  const missing = values.subarray(offsets[row], offsets[row + 1]).some(Number.isNaN);
  return new StemmaError(
    'BAD_DATA',
    missing
      ? 'A row has a missing value, for which the ONNX graph gives no answer. Fill it in, or export the model with an imputer.'
      : 'The ONNX graph gives no finite answer for a row. Look for values that are too large for it.',
  );
}

import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import {
  loadOnnxRuntime,
  type OnnxRuntime,
  type OnnxSession,
  type OnnxTensor,
  openOnnxSession,
} from '../onnx-runtime.js';

/** The types of input that features can be fed to. */
export const INPUT_TYPES = ['float32', 'float64', 'int32', 'int64', 'string'] as const;

/** An input of a graph. The inputs take the features in turn, each the next `width` of them. */
export type GraphInput = {
  readonly name: string;
  readonly type: (typeof INPUT_TYPES)[number];
  readonly width: number;
  /** The shape of one example, after the dimension of the batch. */
  readonly shape: readonly number[];
  /** For a string: the category that each of its features stands for. With none of them it is empty. */
  readonly categories?: readonly string[];
};

/** A graph that is open in ONNX Runtime, and takes sparse rows. */
export class GraphRunner {
  private constructor(
    private readonly runtime: OnnxRuntime,
    readonly session: OnnxSession,
  ) {}

  static async open(bytes: Uint8Array): Promise<GraphRunner> {
    const runtime = await loadOnnxRuntime('An imported ONNX model');
    return new GraphRunner(runtime, await openOnnxSession(runtime, bytes, { name: 'the ONNX graph' }));
  }

  /** The values of an output for all the rows, row after row. */
  async run(inputs: readonly GraphInput[], rows: SparseRows, output: string): Promise<OnnxTensor['data']> {
    let first = 0;
    const feeds = inputs.map((input) => {
      const values = denseColumns(rows, first, input.width);
      first += input.width;
      return [
        input.name,
        new this.runtime.Tensor(input.type, convert(values, input), [rowCount(rows), ...input.shape]),
      ];
    });
    try {
      return (await this.session.run(Object.fromEntries(feeds), [output]))[output].data;
    } catch (cause) {
      throw new StemmaError('BAD_DATA', `The ONNX graph refuses the input: ${messageOf(cause).trim()}`, {
        cause,
      });
    }
  }
}

function denseColumns({ offsets, indices, values }: SparseRows, first: number, width: number): Float64Array {
  const dense = new Float64Array((offsets.length - 1) * width);
  for (let row = 0; row < offsets.length - 1; row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const column = indices[entry] - first;
      if (column >= 0 && column < width) dense[row * width + column] = values[entry];
    }
  }
  return dense;
}

function convert(
  values: Float64Array,
  { name, type, width, categories = [] }: GraphInput,
): OnnxTensor['data'] {
  if (type === 'float64') return values;
  if (type === 'float32') return new Float32Array(values);
  if (type === 'string') {
    const chosen = (row: number): number =>
      values.subarray(row * width, (row + 1) * width).findIndex((value) => value > 0);
    return Array.from({ length: values.length / width }, (_, row) => categories[chosen(row)] ?? '');
  }
  const unfit = values.find((value) =>
    type === 'int32' ? value !== (value | 0) : !Number.isSafeInteger(value),
  );
  if (unfit === undefined)
    return type === 'int32' ? new Int32Array(values) : BigInt64Array.from(values, BigInt);
  throw new StemmaError(
    'BAD_DATA',
    `The input ${quote(name)} takes whole numbers (${type}), not ${Number.isNaN(unfit) ? 'a missing value' : unfit}.`,
  );
}

import { messageOf, quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import type { OnnxPort, OnnxRuntime, OnnxSession, OnnxTensor } from '../onnx-runtime.js';

/** The inputs that encoders take, each as a function of a token and its position. Batches have no padding. */
const INPUTS = new Map<string, (id: number, position: number) => number>([
  ['input_ids', (id) => id],
  ['attention_mask', () => 1],
  ['token_type_ids', () => 0],
  ['position_ids', (_id, position) => position],
]);

const USUAL_OUTPUTS = ['last_hidden_state', 'token_embeddings'];

/** A transformer in ONNX Runtime: token ids in, a vector for each token out. */
export class EncoderGraph {
  readonly #runtime: OnnxRuntime;
  readonly #session: OnnxSession;
  readonly #file: string;
  readonly #output: string;

  /** @param file Stands for the graph in errors. */
  constructor(runtime: OnnxRuntime, session: OnnxSession, file: string) {
    this.#runtime = runtime;
    this.#session = session;
    this.#file = file;
    this.#checkInputs(session.inputMetadata);
    this.#output = this.#chooseOutput(session.outputMetadata);
  }

  /** For inputs of equal length, the vectors of each one's tokens, row after row. */
  async run(batch: readonly (readonly number[])[]): Promise<Float32Array[]> {
    const { length } = batch[0];
    const feeds = this.#session.inputMetadata.map((port) => [port.name, this.#tensorOf(port, batch)]);
    const results = await this.#session.run(Object.fromEntries(feeds), [this.#output]).catch((cause) => {
      throw this.#unusable(
        `It fails on ${length} tokens (${messageOf(cause).trim()}). ` +
          'Lower maxLength to what the encoder was made for, and check that the tokenizer belongs to it.',
        cause,
      );
    });
    const { dims, data } = results[this.#output];
    if (dims[0] !== batch.length || dims[1] !== length) {
      throw this.#unusable(`Its output ${quote(this.#output)} does not hold a vector for each token.`);
    }
    const size = length * dims[2];
    return batch.map((_, row) => (data as Float32Array).subarray(row * size, (row + 1) * size));
  }

  #tensorOf({ name, type }: OnnxPort, batch: readonly (readonly number[])[]): OnnxTensor {
    const values = batch.flatMap((ids) => ids.map(INPUTS.get(name) ?? Number));
    const dims = [batch.length, batch[0].length];
    return type === 'int32'
      ? new this.#runtime.Tensor('int32', Int32Array.from(values), dims)
      : new this.#runtime.Tensor('int64', BigInt64Array.from(values, BigInt), dims);
  }

  #checkInputs(inputs: readonly OnnxPort[]): void {
    const names = inputs.map(({ name }) => name);
    if (!names.includes('input_ids') || !names.every((name) => INPUTS.has(name))) {
      throw this.#unusable(
        `It takes ${quoteList(names)}, so it is not a text encoder. ` +
          `Give one whose inputs are among ${quoteList([...INPUTS.keys()])}.`,
      );
    }
    const fixed = inputs.find(({ shape = [] }) => shape.some((size) => typeof size === 'number'));
    if (fixed) {
      throw this.#unusable(
        `Its input ${quote(fixed.name)} has the fixed shape ${quote(fixed.shape)}. ` +
          'Export it again with dynamic batch and sequence axes.',
      );
    }
  }

  #chooseOutput(outputs: readonly OnnxPort[]): string {
    const perToken = outputs
      .filter(({ name, type, shape }) => type === 'float32' && shape?.length === 3 && name !== 'logits')
      .map(({ name }) => name);
    const chosen = USUAL_OUTPUTS.find((name) => perToken.includes(name)) ?? perToken.at(0);
    if (chosen !== undefined) return chosen;
    throw this.#unusable(
      `None of its outputs (${quoteList(outputs.map(({ name }) => name))}) is a float32 vector for each token. ` +
        'Export the encoder for feature extraction, without a task head.',
    );
  }

  #unusable(problem: string, cause?: unknown): StemmaError {
    return new StemmaError('BAD_MODEL', problem, { place: { file: this.#file }, cause });
  }
}

import { importOptional } from '../core/optional-package.js';
import { messageOf, StemmaError } from '../errors/stemma-error.js';

/** A tensor of ONNX Runtime. The runtime is optional, so its own type declarations may be absent. */
export interface OnnxTensor {
  /** Such as `float32`, `int64` or `string`. */
  readonly type: string;
  readonly dims: readonly number[];
  readonly data: ArrayLike<number | bigint | string>;
}

/** An input or output of a graph. A dimension that is not fixed is given by its name. */
export interface OnnxPort {
  readonly name: string;
  readonly isTensor: boolean;
  readonly type?: string;
  readonly shape?: readonly (number | string)[];
}

/** A graph that is ready to run. */
export interface OnnxSession {
  readonly inputMetadata: readonly OnnxPort[];
  readonly outputMetadata: readonly OnnxPort[];
  run(feeds: Record<string, OnnxTensor>, outputs?: readonly string[]): Promise<Record<string, OnnxTensor>>;
  release(): Promise<void>;
}

/** The part of ONNX Runtime's interface that Stemma uses. */
export interface OnnxRuntime {
  readonly Tensor: new (type: string, data: OnnxTensor['data'], dims: readonly number[]) => OnnxTensor;
  readonly InferenceSession: { create(model: Uint8Array | string, options?: object): Promise<OnnxSession> };
}

/** Without the flag, the package's install script downloads CUDA libraries, which a CPU does not need. */
const INSTALL = 'npm install --ignore-scripts onnxruntime-node';

/** The runtime would print errors that it also throws, and warnings about graphs that users cannot change. */
const LOG_FATAL_ONLY = 4;

/**
 * Imports ONNX Runtime, with its telemetry off.
 *
 * @param purpose What needs it, as the start of a sentence: "A BERT featurizer".
 * @param install The command that the error gives if it is absent.
 */
export async function loadOnnxRuntime(purpose: string, install = INSTALL): Promise<OnnxRuntime> {
  const environment = globalThis.process?.env;
  if (environment) environment.ORT_DISABLE_TELEMETRY = '1';
  const loaded = await importOptional<{ default: OnnxRuntime }>('onnxruntime-node', purpose, install);
  return loaded.default;
}

/**
 * Opens a graph, given as bytes or as a path.
 *
 * @param request `name` stands for the graph in errors; `options` are the runtime's own session options.
 */
export async function openOnnxSession(
  runtime: OnnxRuntime,
  model: Uint8Array | string,
  { name, options }: { readonly name: string; readonly options?: object },
): Promise<OnnxSession> {
  try {
    return await runtime.InferenceSession.create(model, { logSeverityLevel: LOG_FATAL_ONLY, ...options });
  } catch (cause) {
    throw new StemmaError(
      'BAD_MODEL',
      `ONNX Runtime cannot open it: ${messageOf(cause).trim().replace(/\.$/, '')}. ` +
        `Check that it is a valid ONNX file${options ? ', and that the session options suit this machine' : ''}.`,
      { place: { file: name }, cause },
    );
  }
}

import { execFileSync, spawnSync } from 'node:child_process';
import { python } from '../../bench/peers.js';
import { isInstalled } from './encoders.js';

/** Whether ONNX Runtime is present. Tests use `describe.skipIf(!hasOnnxRuntime)`. */
export const hasOnnxRuntime = isInstalled('onnxruntime-node');

/** Whether onnx's checker can be fetched and run. */
export const hasPython = !spawnSync('python3', ['--version']).error;

if (!hasPython && process.env.CI) throw new Error("CI needs Python, to run onnx's checker.");

/** Throws unless the files pass onnx's checker. Returns the outputs and metadata of each. */
export function checkOnnx(paths) {
  const [program, script] = python('test/interop/onnx/check-models.py', ['onnx==1.23.2']);
  return JSON.parse(execFileSync(program, [script, ...paths], { maxBuffer: 2 ** 30 })).models;
}

/** Opens an exported graph in ONNX Runtime. Returns a function from feature vectors to its outputs. */
export async function openExported(bytes) {
  process.env.ORT_DISABLE_TELEMETRY = '1';
  const { InferenceSession, Tensor } = (await import('onnxruntime-node')).default;
  const session = await InferenceSession.create(bytes, { intraOpNumThreads: 1 });
  const [{ type, shape }] = session.inputMetadata;
  return async (vectors) => {
    const rows = new (type === 'float64' ? Float64Array : Float32Array)(vectors.length * shape[1]);
    for (const [row, vector] of vectors.entries()) rows.set(vector.toArray(), row * shape[1]);
    const outputs = await session.run({ features: new Tensor(type, rows, [vectors.length, shape[1]]) });
    return {
      labels: outputs.label?.data,
      scores: (outputs.probabilities ?? outputs.values ?? outputs.score).data,
    };
  };
}

/** The numbers of a prediction, in the order of an exported graph's output. */
export function scoresOf({ outputNames }, { scores, values, value, score }) {
  return outputNames.map((name) => (scores ?? values)?.[name] ?? value ?? score);
}

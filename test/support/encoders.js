import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { projectRoot } from './shared-data.js';

export const MINILM = 'Xenova/all-MiniLM-L6-v2';

/** Whether an optional peer is present. In CI it must be. */
export function isInstalled(name) {
  try {
    return Boolean(createRequire(import.meta.url).resolve(name));
  } catch (error) {
    if (process.env.CI) throw error;
    return false;
  }
}

/** Whether the optional peers of an encoder are present. Tests use `describe.skipIf(!canEncode)`. */
export const canEncode = ['onnxruntime-node', '@huggingface/tokenizers'].every(isInstalled);

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The texts on which encoders are compared with Python. */
export const hardTexts = readJson(join(projectRoot, 'bench/peers/embeddings/texts.json')).map(
  ({ name, text, repeat = 1 }) => ({ name, text: text.repeat(repeat) }),
);

/** A vector as the Python scripts write it. */
export const unpack = (base64) => new Float32Array(new Uint8Array(Buffer.from(base64, 'base64')).buffer);

export function cosine(first, second) {
  const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
  if (first.length !== second.length) throw new Error(`Lengths ${first.length} and ${second.length} differ.`);
  return dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second));
}

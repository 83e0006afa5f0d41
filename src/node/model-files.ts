import { type FileHandle, open } from 'node:fs/promises';
import { Run } from '../compute/run.js';
import { pinned } from '../core/components/pin.js';
import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import { locate, StemmaError } from '../errors/stemma-error.js';
import { type ReadModelOptions, readModel } from '../store/read-model.js';
import { declaredHeaderEnd } from '../store/safetensors.js';
import { modelPieces } from '../store/write-model.js';
import { pathOf, writeFileSafely } from './files.js';
import { nodeInference } from './inference.js';
import { unreadable } from './sources/file-bytes.js';

const MOST_MODEL_BYTES = 2 ** 32;
const MOST_READ_BYTES = 2 ** 30;

/** Writes a model's file. If that fails or the process dies, an earlier file of that name stays whole. */
export async function saveModel(model: Model<never>, path: string | URL): Promise<void> {
  const pieces = modelPieces(model);
  if (pieces.reduce((bytes, piece) => bytes + piece.length, 0) > MOST_MODEL_BYTES) throw tooLarge();
  await writeFileSafely(pathOf(path, 'saveModel'), pieces);
}

/**
 * Opens a model file, ready to predict on raw input.
 *
 * @example
 * const model = await loadModel('teams.stemma', { task: 'classify' });
 */
export async function loadModel<Input = unknown, T extends Task = Task>(
  path: string | URL,
  options: ReadModelOptions<T> = {},
): Promise<Model<Input, T>> {
  const model = await readModelFile<Input, T>(path, options);
  // `predict` cannot wait for word vectors to be read.
  if (!model.asynchronous) await pinned(model.space.featurizer, new Run());
  return model;
}

/** @internal Opens a model file without the pretrained files that it names, which `predictAll` loads. */
export async function readModelFile<Input = unknown, T extends Task = Task>(
  path: string | URL,
  options: ReadModelOptions<T>,
): Promise<Model<Input, T>> {
  let handle: FileHandle | undefined;
  try {
    handle = await open(path);
    const components = [...nodeInference, ...(options.components ?? [])];
    return readModel(await readWhole(handle), { ...options, components });
  } catch (error) {
    throw error instanceof Error && 'syscall' in error
      ? unreadable(String(path), error)
      : locate(error, { file: String(path) });
  } finally {
    await handle?.close();
  }
}

/** A large file of another kind is refused after its first bytes. */
async function readWhole(handle: FileHandle): Promise<Uint8Array> {
  const stats = await handle.stat();
  if (!stats.isFile()) return handle.readFile();
  const start = new Uint8Array(Math.min(stats.size, 16));
  await handle.read(start, 0, start.length, 0);
  declaredHeaderEnd(start);
  if (stats.size > MOST_MODEL_BYTES) throw tooLarge();
  const bytes = Buffer.allocUnsafeSlow(stats.size);
  let filled = 0;
  for (let count = 1; count > 0 && filled < bytes.length; filled += count) {
    count = (await handle.read(bytes, filled, Math.min(bytes.length - filled, MOST_READ_BYTES), filled))
      .bytesRead;
  }
  return new Uint8Array(bytes.buffer, 0, filled);
}

function tooLarge(): StemmaError {
  return new StemmaError('LIMIT', 'A model file can take 4 GiB, and this one is larger.');
}

import { readFile, stat } from 'node:fs/promises';
import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import { locate, StemmaError } from '../errors/stemma-error.js';
import { type ImportOnnxOptions, importOnnx } from '../interop/onnx/import-onnx.js';
import { importTribuo } from '../interop/tribuo/import-tribuo.js';
import { nodeInference } from './inference.js';
import { unreadable } from './sources/file-bytes.js';

/** The most that a protobuf message can hold. */
const MOST_BYTES = 2 ** 31 - 1;

/** The options that only an ONNX model takes. */
const ONNX_ONLY = ['features', 'labels', 'output', 'logits'] as const;

/**
 * Opens a model that Tribuo saved, or an ONNX classifier or regressor. The file's content tells which it is.
 *
 * @example
 * const model = await importModel('churn.onnx', { data: await openData('customers.csv'), target: 'churned' });
 */
export async function importModel<Input = unknown, T extends Task = Task>(
  path: string | URL,
  options: ImportOnnxOptions<Input, T> = {},
): Promise<Model<Input, T>> {
  const file = String(path);
  try {
    if ((await stat(path)).size > MOST_BYTES)
      throw new StemmaError('LIMIT', 'An ONNX or Tribuo model can take 2 GiB, and this file is larger.');
    const bytes = await readFile(path);
    if (isOnnx(bytes, file))
      return await importOnnx(bytes, {
        ...options,
        components: [...nodeInference, ...(options.components ?? [])],
      });
    if (!bytes.includes('org.tribuo.')) throw unknownKind(bytes);
    const misplaced = ONNX_ONLY.find((name) => options[name] !== undefined);
    if (misplaced)
      throw new StemmaError(
        'BAD_OPTION',
        `The option "${misplaced}" is for ONNX models, and this is not one.`,
      );
    return await importTribuo(bytes, options);
  } catch (error) {
    if (error instanceof Error && 'syscall' in error) throw unreadable(file, error);
    throw error instanceof StemmaError && error.code === 'BAD_DATA' ? error : locate(error, { file });
  }
}

/** A pickle starts with the byte 0x80, and joblib's compressed one with zlib's 0x78. */
function unknownKind([first]: Buffer): StemmaError {
  const remedy =
    first === 0x80 || first === 0x78
      ? 'It looks like a Python pickle. Convert the model to ONNX first, as skl2onnx does.'
      : 'Convert the model to ONNX first.';
  return new StemmaError('BAD_MODEL', `This is neither an ONNX model nor one of Tribuo's. ${remedy}`);
}

/** ONNX starts with field 1, its version. Tribuo's field 1 is 0 and so left out, or is followed by a class. */
function isOnnx(bytes: Buffer, file: string): boolean {
  if (bytes.subarray(0, 20).includes('org.tribuo.')) return false;
  return bytes[0] === 0x08 || /\.onnx$/i.test(file);
}

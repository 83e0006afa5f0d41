import * as v from 'valibot';
import type { TypedArray, TypedArrayType } from '../compute/typed-arrays.js';
import { isRecord } from '../core/json.js';
import { formatCount } from '../core/text-table.js';
import { quote, StemmaError } from '../errors/stemma-error.js';

const ELEMENT_TYPES: ReadonlyMap<string, TypedArrayType> = new Map<string, TypedArrayType>([
  ['F64', Float64Array],
  ['F32', Float32Array],
  ['I32', Int32Array],
  ['U32', Uint32Array],
  ['I16', Int16Array],
  ['U16', Uint16Array],
  ['I8', Int8Array],
  ['U8', Uint8Array],
]);

/** The header follows its own length, which takes this many bytes. */
export const LENGTH_BYTES = 8;

/** The limit that the safetensors format sets. */
const MOST_HEADER_BYTES = 100_000_000;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const entrySchema = v.object({
  dtype: v.string(),
  shape: v.tuple([count]),
  data_offsets: v.tuple([count, count]),
});

/** The pieces of a safetensors file in order. The first is the header with its length; the rest are views. */
export function encodeSafetensors(
  metadata: Readonly<Record<string, string>>,
  tensors: ReadonlyMap<string, TypedArray>,
): Uint8Array[] {
  // The format allows no gaps, so the widest elements go first to keep every tensor aligned.
  const sorted = [...tensors].sort(([, a], [, b]) => b.BYTES_PER_ELEMENT - a.BYTES_PER_ELEMENT);
  let end = 0;
  const entries = sorted.map(([name, tensor]) => {
    const dtype = [...ELEMENT_TYPES].find(([, Type]) => tensor instanceof Type)?.[0];
    end += tensor.byteLength;
    return [name, { dtype, shape: [tensor.length], data_offsets: [end - tensor.byteLength, end] }];
  });
  const json = new TextEncoder().encode(
    JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) }),
  );
  if (json.length > MOST_HEADER_BYTES) {
    throw new StemmaError('LIMIT', "The model's options, labels and provenance take more than 100 MB.");
  }
  const header = new Uint8Array(LENGTH_BYTES + Math.ceil(json.length / 8) * 8).fill(0x20);
  new DataView(header.buffer).setBigUint64(0, BigInt(header.length - LENGTH_BYTES), true);
  header.set(json, LENGTH_BYTES);
  return [
    header,
    ...sorted.map(([, tensor]) => new Uint8Array(tensor.buffer, tensor.byteOffset, tensor.byteLength)),
  ];
}

/** A safetensors file whose header has been parsed. */
export class Safetensors {
  /** The header with its length. */
  readonly header: Uint8Array;
  readonly metadata: Readonly<Record<string, unknown>>;
  readonly #entries: Readonly<Record<string, unknown>>;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    // Typed arrays can view only memory that is aligned to their elements.
    this.#bytes = bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
    this.header = bytes.subarray(0, headerEnd(bytes));
    const { __metadata__: metadata, ...entries } = parseHeader(this.header);
    this.metadata = isRecord(metadata) ? metadata : {};
    this.#entries = entries;
  }

  /** Views of the tensors, which must fill the rest of the file exactly. */
  tensors(): Map<string, TypedArray> {
    const { buffer, byteOffset, length } = this.#bytes;
    const placed = Object.entries(this.#entries).map(([name, entry]) => {
      if (!v.is(entrySchema, entry) || !ELEMENT_TYPES.has(entry.dtype))
        throw damaged(`the tensor ${quote(name)} is not understood`);
      return {
        name,
        Type: ELEMENT_TYPES.get(entry.dtype) as TypedArrayType,
        size: entry.shape[0],
        range: entry.data_offsets,
      };
    });
    // Tensors that overlapped would let a small file ask for any amount of hashing and copying.
    let end = 0;
    for (const { name, Type, size, range } of placed.sort(
      (a, b) => a.range[0] - b.range[0] || a.size - b.size,
    )) {
      const aligned = (this.header.length + end) % Type.BYTES_PER_ELEMENT === 0;
      if (!aligned || range[0] !== end || range[1] !== end + size * Type.BYTES_PER_ELEMENT)
        throw damaged(`the tensor ${quote(name)} does not fit its place`);
      end = range[1];
    }
    const expected = this.header.length + end;
    if (length < expected)
      throw cutShort(`It has ${formatCount(length)} of its ${formatCount(expected)} bytes.`);
    if (length > expected) throw damaged(`${formatCount(length - expected)} bytes follow its end`);
    const start = byteOffset + this.header.length;
    return new Map(
      placed.map(({ name, Type, size, range }) => [name, new Type(buffer, start + range[0], size)]),
    );
  }
}

/** Where the header ends. It needs only the file's first 9 bytes to refuse what is no model. */
export function declaredHeaderEnd(start: Uint8Array): number {
  if (start.length === 0) throw new StemmaError('BAD_MODEL', 'The model file is empty.');
  if (start.length <= LENGTH_BYTES) throw cutShort('Or else it is not a Stemma model.');
  const length = Number(new DataView(start.buffer, start.byteOffset).getBigUint64(0, true));
  if (length > MOST_HEADER_BYTES || start[LENGTH_BYTES] !== 0x7b) throw notAModel();
  return LENGTH_BYTES + length;
}

function headerEnd(bytes: Uint8Array): number {
  const end = declaredHeaderEnd(bytes);
  if (end > bytes.length) throw cutShort('It ends inside its header.');
  return end;
}

function parseHeader(header: Uint8Array): Record<string, unknown> {
  try {
    return JSON.parse(new TextDecoder().decode(header.slice(LENGTH_BYTES)));
  } catch {
    throw damaged('its header is not JSON');
  }
}

function cutShort(more: string): StemmaError {
  return new StemmaError('BAD_MODEL', `The model file is truncated. ${more} Copy or download it again.`);
}

/** The error for a file of another kind. */
export function notAModel(): StemmaError {
  return new StemmaError('BAD_MODEL', 'This is not a Stemma model file.');
}

/** The error for a model file that has changed since it was written. */
export function damaged(problem: string): StemmaError {
  return new StemmaError(
    'BAD_MODEL',
    `The model file is damaged or was altered: ${problem}. Copy or download it again.`,
  );
}

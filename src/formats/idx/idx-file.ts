import type { Reading } from '../../core/data/reading.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { firstBytes, joinBytes } from '../bytes.js';
import type { ByteSource } from '../format.js';

/** The size and the big-endian reader of each type of value, by its code in the third byte. */
const TYPES = new Map<number, { size: number; read: (view: DataView, at: number) => number }>([
  [0x08, { size: 1, read: (view, at) => view.getUint8(at) }],
  [0x09, { size: 1, read: (view, at) => view.getInt8(at) }],
  [0x0b, { size: 2, read: (view, at) => view.getInt16(at) }],
  [0x0c, { size: 4, read: (view, at) => view.getInt32(at) }],
  [0x0d, { size: 4, read: (view, at) => view.getFloat32(at) }],
  [0x0e, { size: 8, read: (view, at) => view.getFloat64(at) }],
]);
const UNSIGNED_BYTE = 0x08;

const MOST_DIMENSIONS = 8;
const MOST_VALUES = 1 << 22;

/** What an IDX file's header says. */
export interface IdxShape {
  readonly type: number;
  readonly dimensions: number;
  readonly records: number;
  /** The number of values in a record: the product of all dimensions but the first. */
  readonly width: number;
  readonly recordBytes: number;
}

/** Whether bytes start as an IDX file does: two zeros, a type and a number of dimensions. */
export function isIdx(bytes: Uint8Array): boolean {
  const [first, second, type, dimensions] = bytes;
  const plausible = dimensions >= 1 && dimensions <= MOST_DIMENSIONS && bytes.length >= 4 + 4 * dimensions;
  return first === 0 && second === 0 && TYPES.has(type) && plausible;
}

/** Reads the header of an IDX file. */
export async function readShape(source: ByteSource): Promise<IdxShape> {
  const bytes = await firstBytes(source.open(), 4 + 4 * MOST_DIMENSIONS);
  const place = { file: source.name };
  if (!isIdx(bytes)) throw new StemmaError('BAD_DATA', 'This is not an IDX file. Check the path.', { place });
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [records, ...rest] = Array.from({ length: bytes[3] }, (_, at) => view.getUint32(4 + 4 * at));
  const width = rest.reduce((product, size) => product * size, 1);
  if (width === 0 || width > MOST_VALUES) {
    const limit = `from 1 to ${MOST_VALUES.toLocaleString('en')}`;
    throw new StemmaError('LIMIT', `A record has ${width} values, and can have ${limit}. Check the file.`, {
      place,
    });
  }
  const size = TYPES.get(bytes[2])?.size as number;
  return { type: bytes[2], dimensions: bytes[3], records, width, recordBytes: width * size };
}

/** Yields the bytes of so many records at a time, and checks that there are as many as the header says. */
export async function* readRecords(
  source: ByteSource,
  { dimensions, records, recordBytes }: IdxShape,
  count: number,
  reading: Reading,
): AsyncGenerator<Uint8Array> {
  const [batchBytes, expected] = [count * recordBytes, records * recordBytes];
  let pending: Uint8Array[] = [];
  let [taken, received] = [0, -(4 + 4 * dimensions)];
  for await (const chunk of source.open(reading)) {
    pending.push(received < 0 ? chunk.subarray(-received) : chunk);
    received += chunk.length;
    if (received > expected) break;
    if (received - taken < batchBytes) continue;
    let bytes = joinBytes(pending);
    for (; bytes.length >= batchBytes; bytes = bytes.subarray(batchBytes), taken += batchBytes) {
      yield bytes.subarray(0, batchBytes);
    }
    pending = [bytes];
  }
  if (received !== expected) {
    const found = received > expected ? 'more' : Math.floor(received / recordBytes);
    throw new StemmaError(
      'BAD_DATA',
      `The header promises ${records} records, and the file has ${found}. Copy or download it again.`,
      { place: { file: source.name } },
    );
  }
  if (received > taken) yield joinBytes(pending);
}

/** The numbers that some bytes hold. */
export function valuesOf(bytes: Uint8Array, type: number): Uint8Array | Float64Array {
  const { size, read } = TYPES.get(type) as NonNullable<ReturnType<typeof TYPES.get>>;
  if (type === UNSIGNED_BYTE) return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Float64Array(bytes.length / size).map((_, at) => read(view, at * size));
}

// The binary form of a vector, little-endian:
//   bytes 0-3 "SVC1" · 4 kind · 5 representation · 6-9 count of values (uint32) · 10-17 size (float64)
// and then the entries, packed as in a data vector.
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { badArgument, checkSize } from '../checks.js';
import { AutoDataVector, DataVector } from '../data/data-vector.js';
import { Cursor, type Packed, pack, smallestRepresentation } from '../data/packing.js';
import { type DataVectorType, REPRESENTATIONS, representationOf } from '../data/representation.js';
import { DenseVector } from '../dense-vector.js';
import { CompactSparseVector } from '../growable/compact-sparse-vector.js';
import { DenseDynamicMagnitudeVector } from '../growable/dynamic-magnitude-vector.js';
import { IntegerVector } from '../growable/integer-vector.js';
import { SparseHashVector } from '../growable/sparse-hash-vector.js';
import { TernaryVector } from '../growable/ternary-vector.js';
import { SparseVector } from '../sparse-vector.js';
import { checkVector, type Vector } from '../vector.js';
import { asBadData } from './parse-vector.js';

const MAGIC = [0x53, 0x56, 0x43, 0x31];
const HEADER_BYTES = 18;

interface Kind {
  readonly holds: (vector: Vector) => boolean;
  readonly restore: (plain: SparseVector, type: DataVectorType) => Vector;
  /** Whether every element is stored, so that a few bytes can never ask for much memory. */
  readonly dense?: true;
}

/** A vector is written as the position of the last kind that holds it, so the order is fixed. */
const KINDS: readonly Kind[] = [
  { holds: ({ isSparse }) => isSparse, restore: (plain) => plain },
  { holds: ({ isSparse }) => !isSparse, restore: (plain) => DenseVector.from(plain), dense: true },
  { ...copiedInto(DenseDynamicMagnitudeVector), dense: true },
  copiedInto(CompactSparseVector),
  copiedInto(TernaryVector),
  copiedInto(SparseHashVector),
  copiedInto(IntegerVector),
  { holds: (vector) => vector instanceof DataVector, restore: (plain, type) => new DataVector(plain, type) },
  { holds: (vector) => vector instanceof AutoDataVector, restore: (plain) => new AutoDataVector(plain) },
];

/** The bytes of a vector: its kind, size and active entries, in the narrowest type that loses nothing. */
export function encodeVector(vector: Vector): Uint8Array {
  const { entries, isSparse, size } = checkVector(vector);
  const candidates = REPRESENTATIONS.filter(({ sparse }) => sparse === isSparse);
  const { representation, count, view } = pack(
    entries,
    vector instanceof DataVector
      ? representationOf(vector.type)
      : smallestRepresentation(entries, candidates),
  );
  const bytes = new Uint8Array(HEADER_BYTES + view.byteLength);
  bytes.set([
    ...MAGIC,
    KINDS.findLastIndex((kind) => kind.holds(vector)),
    REPRESENTATIONS.indexOf(representation),
  ]);
  const header = new DataView(bytes.buffer);
  header.setUint32(6, count, true);
  header.setFloat64(10, size, true);
  bytes.set(new Uint8Array(view.buffer), HEADER_BYTES);
  return bytes;
}

/** The vector that {@link encodeVector} wrote. A view comes back as a `DenseVector` or `SparseVector`. */
export function decodeVector(bytes: Uint8Array): Vector {
  if (!(bytes instanceof Uint8Array)) throw badArgument(`Expected a Uint8Array, but found ${quote(bytes)}.`);
  if (bytes.length < HEADER_BYTES || MAGIC.some((byte, offset) => bytes[offset] !== byte)) {
    throw damaged('they do not start with its header');
  }
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset + HEADER_BYTES, bytes.length - HEADER_BYTES);
  const [kind, representation] = [KINDS[bytes[4]], REPRESENTATIONS[bytes[5]]];
  const [count, size] = [header.getUint32(6, true), header.getFloat64(10, true)];
  if (!kind || !representation) throw damaged(`kind ${bytes[4]} in representation ${bytes[5]} is not known`);
  if (kind.dense && count !== size) throw damaged(`a dense vector of size ${size} has ${count} values`);
  return asBadData(() =>
    kind.restore(unpack({ representation, count, view }, checkSize(size)), representation.type),
  );
}

function unpack(packed: Packed, size: number): SparseVector {
  const { representation, count, view } = packed;
  const wrongLength = (): StemmaError =>
    damaged(`${view.byteLength} bytes do not hold exactly ${count} entries`);
  if (count * (representation.width + Number(representation.sparse)) > view.byteLength) throw wrongLength();
  const [indices, values] = [new Float64Array(count), new Float64Array(count)];
  const cursor = new Cursor(packed);
  try {
    for (let next = 0; cursor.advance(); next++) {
      indices[next] = cursor.index;
      values[next] = cursor.value;
    }
  } catch {
    // The last gaps run past the end.
    throw wrongLength();
  }
  if (cursor.offset !== view.byteLength) throw wrongLength();
  return new SparseVector(size, indices, values);
}

function copiedInto(Class: { new (size: number): Vector; from(source: Vector): Vector }): Kind {
  return { holds: (vector) => vector instanceof Class, restore: (plain) => Class.from(plain) };
}

function damaged(problem: string): StemmaError {
  return new StemmaError(
    'BAD_DATA',
    `The bytes are not a vector: ${problem}. Pass all that encodeVector returned.`,
  );
}

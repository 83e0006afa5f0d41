/** The typed arrays that hold data and models. */
export type TypedArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** The constructor of a typed array. */
export interface TypedArrayType<Array extends TypedArray = TypedArray> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Array;
  readonly BYTES_PER_ELEMENT: number;
}

/** Copying less than this to a worker is cheaper than setting up shared memory. */
const SMALLEST_SHARED_BYTES = 1 << 16;

/** An array of zeros that worker threads can read without a copy, where the platform allows. */
export function sharedArray<Array extends TypedArray>(Type: TypedArrayType<Array>, length: number): Array {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  const shared = bytes >= SMALLEST_SHARED_BYTES && typeof SharedArrayBuffer === 'function';
  return new Type(shared ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes), 0, length);
}

/** The array itself if it has room for `length` elements, or else a copy at least twice as long. */
export function withRoom<Array extends TypedArray>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => Array;
  const grown = new Type(Math.max(length, array.length * 2));
  grown.set(array);
  return grown;
}

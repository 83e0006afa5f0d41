// Values as bytes: the length of a JSON text, the text, and then the content of any typed arrays. What JSON
// would lose is written as `{ "$": [kind, …] }`, so that a row means the same in the enclave as outside.
import { Component } from '../../core/components/component.js';
import { type Cell, type Header, TableRow } from '../../core/data/row.js';
import type { NamedVector } from '../../core/data/source.js';
import { isRecord, mapValues } from '../../core/json.js';
import { StemmaError } from '../../errors/stemma-error.js';

const LENGTH_BYTES = 4;
const MOST_DEPTH = 200;

const ARRAY_TYPES = [
  Uint8Array,
  Uint8ClampedArray,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

const tagged = (...parts: unknown[]): object => ({ $: parts });

function deeper(depth: number): number {
  if (depth < MOST_DEPTH) return depth + 1;
  throw new StemmaError('LIMIT', `A value is nested more than ${MOST_DEPTH} deep, or holds itself.`);
}

function isNamedVector(item: object): item is NamedVector {
  const { names } = item as Partial<NamedVector>;
  const hasShape = Array.isArray(names) && Object.keys(item).join() === 'names,values';
  return hasShape && names.every((name) => typeof name === 'string');
}

/** Writes plain data, dates, big integers, typed arrays and table rows. A component becomes its JSON, and a vector its array. */
export function encode(value: unknown): Buffer {
  const attachments: Uint8Array[] = [];
  const shared = new Map<Header | readonly string[], number>();
  let attached = 0;

  /** A table's header, or the names of vectors, is written once for all the rows that have it. */
  function share(part: Header | readonly string[]): number {
    if (!shared.has(part)) shared.set(part, shared.size);
    return shared.get(part) as number;
  }

  function write(item: unknown, depth: number): unknown {
    if (typeof item === 'string' || typeof item === 'boolean' || item === null) return item;
    if (typeof item === 'number') {
      if (Object.is(item, -0)) return tagged('number', '-0');
      return Number.isFinite(item) ? item : tagged('number', String(item));
    }
    if (item === undefined) return tagged('undefined');
    if (typeof item === 'bigint') return tagged('bigint', String(item));
    if (typeof item === 'object') return writeObject(item, deeper(depth));
    throw new StemmaError('BAD_ARGUMENT', `A ${typeof item} cannot be sent to an enclave.`);
  }

  function writeObject(item: object, depth: number): unknown {
    if (Array.isArray(item)) return Array.from(item, (part) => write(part, depth));
    if (item instanceof Date) return tagged('date', String(item.getTime()));
    if (item instanceof Component) return write(item.toJSON(), depth);
    if ('toArray' in item && typeof item.toArray === 'function') return write(item.toArray(), depth);
    if (item instanceof TableRow) return tagged('row', share(item.header), write(item.cells, depth));
    if (isNamedVector(item)) return tagged('vector', share(item.names), write(item.values, depth));
    if (ArrayBuffer.isView(item) && !(item instanceof DataView)) {
      attachments.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
      attached += item.byteLength;
      const type = ARRAY_TYPES.findIndex((Type) => item instanceof Type);
      return tagged('array', type, attached - item.byteLength, attached);
    }
    if (Symbol.toStringTag in item)
      throw new StemmaError('BAD_ARGUMENT', `A ${item[Symbol.toStringTag]} cannot be sent to an enclave.`);
    const fields = mapValues(item as Record<string, unknown>, (part) => write(part, depth));
    return Object.hasOwn(fields, '$') ? tagged('object', fields) : fields;
  }

  const text = Buffer.from(JSON.stringify([write(value, 0), [...shared.keys()]]));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(text.length);
  return Buffer.concat([length, text, ...attachments]);
}

/** The inverse of {@link encode}. Arrays of bytes are views of `bytes`. Anything else gets a `BAD_DATA` error. */
export function decode(bytes: Uint8Array): unknown {
  try {
    return decodeUnchecked(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  } catch (cause) {
    throw new StemmaError('BAD_DATA', 'The message is malformed.', { cause });
  }
}

function decodeUnchecked(bytes: Buffer): unknown {
  const textEnd = LENGTH_BYTES + bytes.readUInt32BE();
  const [value, shared] = JSON.parse(bytes.toString('utf8', LENGTH_BYTES, textEnd));
  let attachedEnd = textEnd;

  function read(item: unknown, depth: number): unknown {
    if (typeof item !== 'object' || item === null) return item;
    const next = deeper(depth);
    if (Array.isArray(item)) return item.map((part) => read(part, next));
    const fields = item as Record<string, unknown>;
    if (Object.hasOwn(fields, '$')) return readTagged(fields.$ as unknown[], next);
    return mapValues(fields, (part) => read(part, next));
  }

  function readTagged([kind, first, second, third]: unknown[], depth: number): unknown {
    if (kind === 'undefined') return undefined;
    if (kind === 'number') return Number(first);
    if (kind === 'bigint') return BigInt(first as string);
    if (kind === 'date') return new Date(Number(first));
    if (kind === 'object' && isRecord(first)) return mapValues(first, (part) => read(part, depth));
    if (kind === 'row') return new TableRow(shared[Number(first)], read(second, depth) as Cell[]);
    if (kind === 'vector') return { names: shared[Number(first)], values: read(second, depth) };
    if (kind === 'array') return readArray(Number(first), textEnd + Number(second), textEnd + Number(third));
    throw new TypeError('Unknown tag.');
  }

  /** Arrays follow one another, so a short message cannot stand for many copies of a long one. */
  function readArray(type: number, start: number, end: number): unknown {
    if (!(start === attachedEnd && start <= end && end <= bytes.length))
      throw new RangeError('Misplaced array.');
    attachedEnd = end;
    const view = new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
    return type === 0 ? view : new ARRAY_TYPES[type](view.slice().buffer);
  }

  return read(value, -1);
}

import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { type ErrorCode, messageOf, quote, StemmaError } from '../../errors/stemma-error.js';

/** The nesting at which Google's own parsers stop. */
const DEEPEST_NESTING = 100;

/** One occurrence of a field: its payload lies from `start` up to `end`, after the tag and any length. */
interface Occurrence {
  readonly wireType: WireType;
  readonly start: number;
  readonly end: number;
}

/** Options of a {@link MessageReader}. */
export interface ReaderOptions {
  /** The code of every error, in this message and those inside it. By default `BAD_DATA`. */
  readonly code?: ErrorCode;
  /** How many messages this one is inside. */
  readonly depth?: number;
}

/**
 * Reads the fields of one protobuf message by number, with no generated code. An absent field has its
 * proto3 default, unknown fields are ignored, and nested messages are parsed only when asked for. Whatever
 * is wrong with the bytes, the error is a `StemmaError` that names the message and the field.
 *
 * @example
 * const tensor = new MessageReader(bytes, 'TensorProto');
 * const shape = tensor.unpack(3, 'DenseTensorProto').int32s(1);
 */
export class MessageReader {
  /** The message's type, for errors. */
  readonly name: string;
  readonly #bytes: Uint8Array;
  readonly #code: ErrorCode;
  readonly #depth: number;
  readonly #fields = new Map<number, Occurrence[]>();

  constructor(bytes: Uint8Array, name: string, { code = 'BAD_DATA', depth = 0 }: ReaderOptions = {}) {
    if (!(bytes instanceof Uint8Array)) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        `Give the bytes of the ${name} as a Uint8Array, not ${quote(bytes)}.`,
      );
    }
    if (depth > DEEPEST_NESTING) {
      throw new StemmaError('LIMIT', `The ${name} is nested more than ${DEEPEST_NESTING} messages deep.`);
    }
    this.name = name;
    this.#bytes = bytes;
    this.#code = code;
    this.#depth = depth;
    this.#checked('its fields', () => this.#findFields());
  }

  get byteLength(): number {
    return this.#bytes.length;
  }

  /** Whether the field is present, which tells the cases of a `oneof` apart. */
  has(field: number): boolean {
    return this.#fields.has(field);
  }

  /** Also reads enums. */
  int32(field: number): number {
    return this.int32s(field).at(-1) ?? 0;
  }

  /** Refuses a value that a JavaScript number cannot hold. See {@link bigint}. */
  int64(field: number): number {
    return this.int64s(field).at(-1) ?? 0;
  }

  /** An `int64` of any size, such as a seed. */
  bigint(field: number): bigint {
    return this.#numbers(field, WireType.Varint, (wire) => BigInt(wire.int64())).at(-1) ?? 0n;
  }

  bool(field: number): boolean {
    return this.bigint(field) !== 0n;
  }

  float(field: number): number {
    return this.floats(field).at(-1) ?? 0;
  }

  double(field: number): number {
    return this.doubles(field).at(-1) ?? 0;
  }

  string(field: number): string {
    return this.strings(field).at(-1) ?? '';
  }

  /** A view of the message's own bytes. */
  bytes(field: number): Uint8Array {
    return this.byteStrings(field).at(-1) ?? new Uint8Array(0);
  }

  int32s(field: number): number[] {
    return this.#numbers(field, WireType.Varint, (wire) => wire.int32());
  }

  int64s(field: number): number[] {
    return this.#numbers(field, WireType.Varint, (wire) => {
      const value = wire.int64();
      if (!Number.isSafeInteger(Number(value))) throw new RangeError(`${value} is beyond ±2^53`);
      return Number(value);
    });
  }

  floats(field: number): number[] {
    return this.#numbers(field, WireType.Bit32, (wire) => wire.float());
  }

  doubles(field: number): number[] {
    return this.#numbers(field, WireType.Bit64, (wire) => wire.double());
  }

  strings(field: number): string[] {
    return this.byteStrings(field).map((bytes) => this.#checked(`field ${field}`, () => utf8.decode(bytes)));
  }

  /** A `repeated bytes` field. */
  byteStrings(field: number): Uint8Array[] {
    return (this.#fields.get(field) ?? []).map(({ wireType, start, end }) => {
      if (wireType !== WireType.LengthDelimited) throw this.#wrongType(field, wireType);
      return this.#bytes.subarray(start, end);
    });
  }

  /** Copies a `bytes` field that holds little-endian numbers, as tensors do, into a typed array. */
  array<Numbers>(
    field: number,
    Type: { new (buffer: ArrayBuffer): Numbers; readonly BYTES_PER_ELEMENT: number },
  ): Numbers {
    const bytes = this.bytes(field);
    const width = Type.BYTES_PER_ELEMENT;
    if (bytes.length % width !== 0) {
      throw this.invalid(`field ${field} has ${bytes.length} bytes, which is not a multiple of ${width}`);
    }
    return new Type(new Uint8Array(bytes).buffer);
  }

  /** A nested message, empty if absent. Occurrences of one field merge, as the format prescribes. */
  message(field: number, name: string): MessageReader {
    return this.#nested(concatenate(this.byteStrings(field)), name);
  }

  /** A repeated message. A `map` is one too, with the key in field 1 and the value in field 2. */
  messages(field: number, name: string): MessageReader[] {
    return [...this.eachMessage(field, name)];
  }

  /** The same one at a time, for a field that can have millions. */
  *eachMessage(field: number, name: string): Generator<MessageReader> {
    for (const bytes of this.byteStrings(field)) yield this.#nested(bytes, name);
  }

  /** The content of a `google.protobuf.Any`. Its `name` is its type without the package, or '' if absent. */
  any(field: number): MessageReader {
    const any = this.message(field, 'Any');
    const url = any.string(1);
    const name = url.slice(Math.max(url.lastIndexOf('.'), url.lastIndexOf('/')) + 1);
    if (!/^\w{0,200}$/.test(name)) throw any.invalid(`${quote(url)} does not name a type`);
    return this.#nested(any.bytes(2), name);
  }

  /** The content of a `google.protobuf.Any` that must hold the type `name`, in any package. */
  unpack(field: number, name: string): MessageReader {
    const content = this.any(field);
    if (content.name === name) return content;
    throw this.invalid(`field ${field} holds ${content.name || 'nothing'} where ${name} belongs`);
  }

  /** The error to throw when the message parses but makes no sense. `problem` is a clause with no full stop. */
  invalid(problem: string, cause?: unknown): StemmaError {
    return new StemmaError(
      this.#code,
      `This is not a valid ${this.name}: ${problem}. Check that the file is whole and of the right kind.`,
      cause === undefined ? {} : { cause },
    );
  }

  #findFields(): void {
    const wire = new BinaryReader(this.#bytes);
    while (wire.pos < wire.len) {
      const [field, wireType] = wire.tag();
      const payload = wireType === WireType.LengthDelimited ? wire.bytes() : wire.skip(wireType, field);
      const occurrence = { wireType, start: wire.pos - payload.length, end: wire.pos };
      const earlier = this.#fields.get(field);
      if (earlier) earlier.push(occurrence);
      else this.#fields.set(field, [occurrence]);
    }
  }

  /** Numbers may come one to a tag or packed together, whatever the schema says. */
  #numbers<Value>(field: number, expected: WireType, read: (wire: BinaryReader) => Value): Value[] {
    const values: Value[] = [];
    for (const { wireType, start, end } of this.#fields.get(field) ?? []) {
      if (wireType !== expected && wireType !== WireType.LengthDelimited)
        throw this.#wrongType(field, wireType);
      const wire = new BinaryReader(this.#bytes.subarray(start, end));
      this.#checked(`field ${field}`, () => {
        while (wire.pos < wire.len) values.push(read(wire));
      });
    }
    return values;
  }

  #nested(bytes: Uint8Array, name: string): MessageReader {
    return new MessageReader(bytes, name, { code: this.#code, depth: this.#depth + 1 });
  }

  #wrongType(field: number, wireType: WireType): StemmaError {
    return this.invalid(`field ${field} has the unexpected wire type ${WireType[wireType]}`);
  }

  #checked<Result>(part: string, read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw this.invalid(`${part} cannot be read (${messageOf(error)})`, error);
    }
  }
}

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let length = 0;
  for (const piece of pieces) {
    whole.set(piece, length);
    length += piece.length;
  }
  return whole;
}

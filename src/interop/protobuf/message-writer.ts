import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { StemmaError } from '../../errors/stemma-error.js';

/** Other parsers count a message's bytes in a signed 32-bit integer. */
const MOST_BYTES = 2 ** 31 - 1;

/**
 * Writes one protobuf message field by field, with no generated code. Every call writes its field, even
 * with a default value, as proto2 and `oneof` need. For a repeated string or message, call once per item.
 *
 * @example
 * const data = new MessageWriter().int32s(1, [2]).bytes(2, Float64Array.of(0.5, 1));
 * const bytes = new MessageWriter().any(3, 'tribuo.math.impl.DenseTensorProto', data).finish();
 */
export class MessageWriter {
  readonly #wire = new BinaryWriter();

  /** Also writes enums. */
  int32(field: number, value: number): this {
    this.#wire.tag(field, WireType.Varint).int32(value);
    return this;
  }

  int64(field: number, value: number | bigint): this {
    this.#wire.tag(field, WireType.Varint).int64(value);
    return this;
  }

  bool(field: number, value: boolean): this {
    return this.int32(field, Number(value));
  }

  float(field: number, value: number): this {
    this.#wire.tag(field, WireType.Bit32).float(Math.fround(value));
    return this;
  }

  double(field: number, value: number): this {
    this.#wire.tag(field, WireType.Bit64).double(value);
    return this;
  }

  string(field: number, value: string): this {
    this.#wire.tag(field, WireType.LengthDelimited).string(value);
    return this;
  }

  /** The bytes of any typed array, whose numbers are little-endian. */
  bytes(field: number, { buffer, byteOffset, byteLength }: ArrayBufferView): this {
    checkLength(byteLength);
    this.#wire.tag(field, WireType.LengthDelimited).bytes(new Uint8Array(buffer, byteOffset, byteLength));
    return this;
  }

  /** Packed, like the other lists of numbers. */
  int32s(field: number, values: ArrayLike<number>): this {
    return this.#packed(field, values, (value) => this.#wire.int32(value));
  }

  int64s(field: number, values: ArrayLike<number>): this {
    return this.#packed(field, values, (value) => this.#wire.int64(value));
  }

  floats(field: number, values: ArrayLike<number>): this {
    return this.#packed(field, values, (value) => this.#wire.float(Math.fround(value)));
  }

  doubles(field: number, values: ArrayLike<number>): this {
    return this.#packed(field, values, (value) => this.#wire.double(value));
  }

  /** A nested message. This finishes `content`; pass its bytes to use it more than once. */
  message(field: number, content: MessageWriter | Uint8Array): this {
    return this.bytes(field, content instanceof MessageWriter ? content.finish() : content);
  }

  /** A `google.protobuf.Any` that holds `content`. `type` is its full name, with the package. */
  any(field: number, type: string, content: MessageWriter | Uint8Array): this {
    const any = new MessageWriter().string(1, `type.googleapis.com/${type}`).message(2, content);
    return this.message(field, any);
  }

  /** The message's bytes. The writer is empty afterwards. */
  finish(): Uint8Array {
    const bytes = this.#wire.finish();
    checkLength(bytes.length);
    return bytes;
  }

  #packed(field: number, values: ArrayLike<number>, write: (value: number) => void): this {
    if (values.length === 0) return this;
    this.#wire.tag(field, WireType.LengthDelimited).fork();
    for (let next = 0; next < values.length; next++) write(values[next]);
    this.#wire.join();
    return this;
  }
}

function checkLength(bytes: number): void {
  if (bytes > MOST_BYTES) {
    throw new StemmaError('LIMIT', `The message needs ${bytes} bytes, and protobuf holds ${MOST_BYTES}.`);
  }
}

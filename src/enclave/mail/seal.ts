// A mail is its sequence number, and then under seal the length of its content, the content and zeros.
import type { RecipientContext, SenderContext } from '@hpke/core';
import { Refusal } from './refusal.js';

const SEQUENCE_BYTES = 6;
const LENGTH_BYTES = 4;
const SMALLEST_SIZE = 1 << 10;
const LARGEST_STEP = 1 << 18;

/** The room that content is given: a power of two from 1 KiB to 256 KiB, and beyond that a multiple of 256 KiB. */
export function paddedSize(length: number): number {
  if (length > LARGEST_STEP) return Math.ceil(length / LARGEST_STEP) * LARGEST_STEP;
  return length <= SMALLEST_SIZE ? SMALLEST_SIZE : 1 << (32 - Math.clz32(length - 1));
}

/** Seals the mail of one direction of a connection. */
export class Sealer {
  #sequence = 0;

  constructor(private readonly context: SenderContext) {}

  /** @internal @param pieces The content, which is their concatenation. */
  async seal(pieces: readonly Uint8Array[]): Promise<Buffer> {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    const plain = Buffer.alloc(LENGTH_BYTES + paddedSize(length));
    let position = plain.writeUInt32BE(length);
    for (const piece of pieces) {
      plain.set(piece, position);
      position += piece.length;
    }
    const header = Buffer.alloc(SEQUENCE_BYTES);
    header.writeUIntBE(this.#sequence++, 0, SEQUENCE_BYTES);
    return Buffer.concat([header, new Uint8Array(await this.context.seal(plain, header))]);
  }
}

/** Opens what a {@link Sealer} has sealed, each mail once and in order. */
export class Opener {
  #sequence = 0;

  constructor(private readonly context: RecipientContext) {}

  /** @internal */
  async open(mail: Buffer): Promise<Buffer> {
    if (mail.length < SEQUENCE_BYTES + SMALLEST_SIZE) throw new Refusal('altered');
    // HPKE counts too, and would fail to open such mail. The number in the clear tells the two faults apart.
    if (mail.readUIntBE(0, SEQUENCE_BYTES) !== this.#sequence) throw new Refusal('outOfOrder');
    this.#sequence++;
    const opened = await this.context
      .open(mail.subarray(SEQUENCE_BYTES), mail.subarray(0, SEQUENCE_BYTES))
      .catch(() => {
        throw new Refusal('altered');
      });
    const plain = Buffer.from(opened);
    const end = LENGTH_BYTES + plain.readUInt32BE();
    if (end > plain.length) throw new Refusal('malformed');
    return plain.subarray(LENGTH_BYTES, end);
  }
}

/** One end of a connection. */
export interface Channel {
  readonly sealer: Sealer;
  readonly opener: Opener;
}

import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { createSha256 } from '../compute/sha256.js';
import { StemmaError } from '../errors/stemma-error.js';
import type { Redis } from './packages.js';

/** The receipt for a value that lies in Redis. Jobs carry receipts, which keeps BullMQ's own records small. */
export interface Parcel {
  readonly id: string;
  readonly pieces: number;
  readonly sha256: string;
}

/** Redis serves nobody else while it copies a value, and refuses one of over 512 MB. */
const PIECE_BYTES = 4 * 2 ** 20;

/** What a killed process leaves behind is gone after this long. */
const LIFETIME_SECONDS = 300;

/** Passes values between processes, by the same structured clone as between threads. */
export class Parcels {
  constructor(
    private readonly redis: Redis,
    private readonly prefix: string,
  ) {}

  async send(value: unknown): Promise<Parcel> {
    const bytes = serialize(value);
    const parcel = { id: randomUUID(), pieces: Math.ceil(bytes.length / PIECE_BYTES) };
    const hash = createSha256();
    for (const [position, key] of this.#keysOf(parcel).entries()) {
      const piece = bytes.subarray(position * PIECE_BYTES, (position + 1) * PIECE_BYTES);
      hash.update(piece);
      await this.redis.set(key, piece, 'EX', LIFETIME_SECONDS);
    }
    return { ...parcel, sha256: hash.hex() };
  }

  /** The value that was sent. Nothing is decoded until its bytes have the SHA-256 of the receipt. */
  async open(parcel: Parcel): Promise<unknown> {
    const hash = createSha256();
    const pieces: Uint8Array[] = [];
    for (const key of this.#keysOf(parcel)) {
      const piece = await this.redis.getBuffer(key);
      if (!piece) {
        throw new StemmaError(
          'IO',
          'Data that was sent through Redis is no longer there. Check that Redis has the memory for it, and evicts nothing.',
        );
      }
      hash.update(piece);
      pieces.push(piece);
    }
    const found = hash.hex();
    if (found !== parcel.sha256) {
      throw new StemmaError(
        'BAD_DATA',
        `Data was changed on its way through Redis: its SHA-256 is ${found}, not ${parcel.sha256}. Check what else writes there.`,
      );
    }
    return deserialize(Buffer.concat(pieces));
  }

  async exists(parcel: Parcel): Promise<boolean> {
    return (await this.redis.exists(this.#keysOf(parcel)[0])) > 0;
  }

  /** Gives a parcel its whole lifetime again. */
  async renew(parcel: Parcel): Promise<void> {
    await Promise.all(this.#keysOf(parcel).map((key) => this.redis.expire(key, LIFETIME_SECONDS)));
  }

  async discard(parcel: Parcel): Promise<void> {
    await this.redis.unlink(this.#keysOf(parcel));
  }

  #keysOf({ id, pieces }: Pick<Parcel, 'id' | 'pieces'>): string[] {
    return Array.from({ length: pieces }, (_, piece) => `${this.prefix}:${id}:${piece}`);
  }
}

// Each direction of a connection is one stream of letters, which mail carries in pieces of any size. A letter
// is the length of its body, its kind, the number of the call that it belongs to, and the body.
import { MOST_LETTER_BYTES } from '../limits.js';
import { Refusal } from '../mail/refusal.js';

const KINDS = [
  // From the client. `clear` ends the client's process in the enclave, and gets a result like a call.
  'call',
  'cancel',
  'clear',
  'close',
  // From the enclave. A call ends with a result or an error.
  'result',
  'error',
  'progress',
  'note',
] as const;

/** One message. Its body is a value in the form of `encode`, or nothing. */
export interface Letter {
  readonly kind: (typeof KINDS)[number];
  readonly call: number;
  readonly body?: Uint8Array;
}

const HEADER_BYTES = 11;

/** Whether a letter of this kind is the last of its call. */
export function isFinal(kind: Letter['kind']): boolean {
  return kind === 'result' || kind === 'error';
}

/** Bytes that leave in the order in which they came, without being copied. */
class ByteQueue {
  readonly #pieces: Uint8Array[] = [];
  length = 0;

  push(piece: Uint8Array): void {
    if (piece.length > 0) this.#pieces.push(piece);
    this.length += piece.length;
  }

  /** Removes up to `most` bytes from the front. */
  take(most: number): Uint8Array[] {
    const taken: Uint8Array[] = [];
    for (let wanted = Math.min(most, this.length); wanted > 0; ) {
      const piece = this.#pieces.shift() as Uint8Array;
      const part = piece.subarray(0, wanted);
      if (part.length < piece.length) this.#pieces.unshift(piece.subarray(wanted));
      taken.push(part);
      wanted -= part.length;
      this.length -= part.length;
    }
    return taken;
  }
}

/** Letters that wait for mail to carry them. */
export class Outbox extends ByteQueue {
  add({ kind, call, body = new Uint8Array(0) }: Letter): void {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32BE(body.length, 0);
    header.writeUInt8(KINDS.indexOf(kind), 4);
    header.writeUIntBE(call, 5, 6);
    this.push(header);
    this.push(body);
  }
}

/** Puts letters together again from the content of mail. */
export class Inbox extends ByteQueue {
  #header: Buffer | undefined;

  /** Yields the letters that some more content completes. */
  *receive(content: Uint8Array): Generator<Required<Letter>> {
    this.push(content);
    while (this.#header || this.length >= HEADER_BYTES) {
      this.#header ??= Buffer.concat(this.take(HEADER_BYTES));
      const [length, kind] = [this.#header.readUInt32BE(0), KINDS[this.#header.readUInt8(4)]];
      if (!kind) throw new Refusal('malformed');
      if (length > MOST_LETTER_BYTES) throw new Refusal('oversized');
      if (this.length < length) return;
      const call = this.#header.readUIntBE(5, 6);
      this.#header = undefined;
      const pieces = this.take(length);
      yield { kind, call, body: pieces.length === 1 ? pieces[0] : Buffer.concat(pieces) };
    }
  }
}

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

/** Bounds the work that one mail can ask of the enclave before others get a turn. */
const MOST_PER_MAIL = 64;

/** Whether a letter of this kind is the last of its call. */
export function isFinal(kind: Letter['kind']): boolean {
  return kind === 'result' || kind === 'error';
}

/** Letters that wait for mail to carry them. Their bodies are not copied. */
export class Outbox {
  readonly #pieces: Uint8Array[] = [];
  /** The bytes that are waiting. */
  length = 0;

  add({ kind, call, body = new Uint8Array(0) }: Letter): void {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32BE(body.length, 0);
    header.writeUInt8(KINDS.indexOf(kind), 4);
    header.writeUIntBE(call, 5, 6);
    this.#pieces.push(header, body);
    this.length += header.length + body.length;
  }

  /** Removes the content of the next mail, of up to `most` bytes, as pieces. */
  take(most: number): Uint8Array[] {
    const taken: Uint8Array[] = [];
    // A letter is two pieces, and the first and last of a mail may be there in part.
    for (let wanted = Math.min(most, this.length); wanted > 0 && taken.length < 2 * (MOST_PER_MAIL - 1); ) {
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

/** Puts letters together again. It copies the content, so that a few bytes cannot keep a whole mail in memory. */
export class Inbox {
  readonly #header = Buffer.alloc(HEADER_BYTES);
  /** The letter whose header is complete and whose body is not. */
  #letter: Required<Letter> | undefined;
  #filled = 0;

  /** The bytes that are held for an unfinished letter. */
  get length(): number {
    return this.#letter?.body.length ?? 0;
  }

  /** Gives the letters that the content of one more mail completes. */
  receive(content: Uint8Array): Required<Letter>[] {
    const letters: Required<Letter>[] = [];
    for (let position = 0; ; this.#filled = 0) {
      const target = this.#letter?.body ?? this.#header;
      const part = content.subarray(position, position + target.length - this.#filled);
      target.set(part, this.#filled);
      position += part.length;
      this.#filled += part.length;
      if (this.#filled < target.length) return letters;
      if (this.#letter && letters.push(this.#letter) > MOST_PER_MAIL) throw new Refusal('oversized');
      this.#letter = this.#letter ? undefined : this.#startLetter();
    }
  }

  #startLetter(): Required<Letter> {
    const [length, kind] = [this.#header.readUInt32BE(0), KINDS[this.#header.readUInt8(4)]];
    if (!kind) throw new Refusal('malformed');
    if (length > MOST_LETTER_BYTES) throw new Refusal('oversized');
    return { kind, call: this.#header.readUIntBE(5, 6), body: new Uint8Array(length) };
  }
}

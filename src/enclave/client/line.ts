import type { Note, Progress, RunOptions } from '../../compute/run.js';
import { type SentError, unpackError } from '../../errors/sent-error.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { MEBIBYTE, MOST_CALLS, MOST_LETTER_BYTES, MOST_MAIL_CONTENT } from '../limits.js';
import type { Courier } from '../mail/courier.js';
import type { Channel } from '../mail/seal.js';
import type { CallName, RequestOf, ResponseOf } from '../protocol/calls.js';
import { decode, encode } from '../protocol/codec.js';
import { Inbox, isFinal, type Letter, Outbox } from '../protocol/letters.js';

/** The options of a call that stay with the client. */
export type Listeners = Omit<RunOptions, 'threads'>;

/** Parts some options into those that stay with the client and those that are sent. */
export function partOptions<Options extends Listeners>({ signal, onProgress, onNote, ...sent }: Options) {
  return { listeners: { signal, onProgress, onNote }, sent };
}

interface Pending extends Listeners {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/**
 * The client's end of a connection. While any call is under way it exchanges mail, one at a time, and empty if
 * there is nothing to say. The first fault fails every call, present and future.
 */
export class Line {
  readonly #inbox = new Inbox();
  readonly #outbox = new Outbox();
  readonly #pending = new Map<number, Pending>();
  /** The pending calls that are held back until others end. */
  readonly #held = new Map<number, Letter>();
  #lastCall = 0;
  #failure: unknown;
  #exchanging: Promise<void> | undefined;

  constructor(
    private readonly courier: Courier,
    private readonly route: string,
    private readonly channel: Channel,
  ) {}

  async call<Name extends CallName>(
    name: Name,
    request: RequestOf<Name>,
    listeners: Listeners = {},
  ): Promise<ResponseOf<Name>> {
    const body = encode([name, request]);
    if (body.length > MOST_LETTER_BYTES) {
      throw new StemmaError(
        'LIMIT',
        `One request, row or input can take ${MOST_LETTER_BYTES / MEBIBYTE} MiB. Upload larger data as a file.`,
      );
    }
    return (await this.#ask({ kind: 'call', call: ++this.#lastCall, body }, listeners)) as ResponseOf<Name>;
  }

  async clear(): Promise<void> {
    await this.#ask({ kind: 'clear', call: ++this.#lastCall }, {});
  }

  /** Never rejects: an enclave that does not hear of it drops the connection in time. */
  async close(): Promise<void> {
    if (!this.#failure) {
      this.#fail(new StemmaError('IO', 'The connection to the enclave has been closed.'));
      this.#send({ kind: 'close', call: 0 });
    }
    await this.#exchanging;
    this.courier.close();
  }

  async #ask(letter: Letter, listeners: Listeners): Promise<unknown> {
    const { signal } = listeners;
    signal?.throwIfAborted();
    if (this.#failure) throw this.#failure;
    const abort = (): void => this.#cancel(letter.call, signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      return await new Promise((resolve, reject) => {
        this.#pending.set(letter.call, { ...listeners, resolve, reject });
        // Clearing is the way out when calls are stuck, so it never waits behind them.
        if (letter.kind === 'clear') return this.#send(letter);
        this.#held.set(letter.call, letter);
        this.#release();
      });
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  #release(): void {
    for (const [call, letter] of this.#held) {
      if (this.#pending.size - this.#held.size >= MOST_CALLS) return;
      this.#held.delete(call);
      this.#send(letter);
    }
  }

  #cancel(call: number, reason: unknown): void {
    const pending = this.#pending.get(call);
    if (!pending) return;
    this.#pending.delete(call);
    if (!this.#held.delete(call)) this.#send({ kind: 'cancel', call });
    this.#release();
    pending.reject(reason);
  }

  #send(letter: Letter): void {
    this.#outbox.add(letter);
    this.#exchanging ??= this.#exchange();
  }

  async #exchange(): Promise<void> {
    const { sealer, opener } = this.channel;
    try {
      while (this.#outbox.length > 0 || this.#pending.size > 0) {
        const mail = await sealer.seal(this.#outbox.take(MOST_MAIL_CONTENT));
        const content = await opener.open(await this.courier.deliver(this.route, mail));
        for (const letter of this.#inbox.receive(content)) this.#receive(letter);
      }
    } catch (error) {
      this.#fail(error);
      this.courier.close();
    } finally {
      this.#exchanging = undefined;
    }
  }

  #receive({ kind, call, body }: Required<Letter>): void {
    const pending = this.#pending.get(call);
    if (!pending) return;
    try {
      const value = decode(body);
      if (kind === 'progress') pending.onProgress?.(value as Progress);
      else if (kind === 'note') pending.onNote?.(value as Note);
      else if (kind === 'result') pending.resolve(value);
      else pending.reject(unpackError(value as SentError));
    } catch (error) {
      // As in local work, a listener that throws fails its own call.
      this.#cancel(call, error);
    }
    if (isFinal(kind) && this.#pending.delete(call)) this.#release();
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    for (const { reject } of this.#pending.values()) reject(error);
    this.#pending.clear();
    this.#held.clear();
  }
}

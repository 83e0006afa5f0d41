import { MEBIBYTE, MOST_CALLS, MOST_MAIL_CONTENT } from '../limits.js';
import { Refusal } from '../mail/refusal.js';
import type { Channel } from '../mail/seal.js';
import { encode } from '../protocol/codec.js';
import { Inbox, isFinal, type Letter, Outbox } from '../protocol/letters.js';
import type { Account } from './account.js';

/** How long a reply waits for a result. The client's next mail, such as a cancellation, waits as long. */
const HOLD_MILLISECONDS = 100;

/** Mail with more content than this is part of an upload, which waiting would only slow. */
const BULK_BYTES = 1 << 16;

/** A client asks for news several times a second while it has calls under way. After this long it is gone. */
const ABANDONED_SECONDS = 60;

const MOST_QUEUED_BYTES = 512 * MEBIBYTE;

/**
 * The enclave's end of a connection. Every mail gets exactly one sealed reply before the next may come, which is
 * how the client knows that nothing was lost. The first fault ends the connection for good.
 */
export class Connection {
  readonly #calls = new Map<number, () => void>();
  #inbox = new Inbox();
  #outbox = new Outbox();
  #ending: Refusal | undefined;
  #exchanging = false;
  #closing = false;
  #timer: NodeJS.Timeout | undefined;
  #wake: (() => void) | undefined;

  /** @param forget Called when mail for this connection need no longer be answered. */
  constructor(
    private readonly channel: Channel,
    private readonly account: Account,
    private readonly forget: () => void,
  ) {
    account.join(this);
    this.#awaitMail();
  }

  get queuedBytes(): number {
    return this.#inbox.length + this.#outbox.length;
  }

  async exchange(mail: Buffer): Promise<Buffer> {
    if (this.#exchanging) this.#fail(new Refusal('outOfOrder'));
    this.#requireOpen();
    this.#exchanging = true;
    clearTimeout(this.#timer);
    try {
      const reply = await this.#answer(await this.channel.opener.open(mail));
      if (this.#closing) this.close();
      else this.#awaitMail();
      return reply;
    } catch (error) {
      throw this.#fail(error instanceof Refusal ? error : new Refusal('failed'));
    } finally {
      this.#exchanging = false;
    }
  }

  close(): void {
    this.#fail(new Refusal('expired'));
    clearTimeout(this.#timer);
    this.forget();
  }

  async #answer(content: Buffer): Promise<Buffer> {
    this.#requireOpen();
    for (const letter of this.#inbox.receive(content)) {
      this.#obey(letter);
      this.#requireOpen();
    }
    if (this.account.queuedBytes > MOST_QUEUED_BYTES) throw new Refusal('oversized');
    const hasNews = this.#outbox.length > 0 || this.#closing;
    if (this.#calls.size > 0 && !hasNews && content.length < BULK_BYTES) await this.#hold();
    const reply = await this.channel.sealer.seal(this.#outbox.take(MOST_MAIL_CONTENT));
    this.#requireOpen();
    return reply;
  }

  #obey({ kind, call, body }: Required<Letter>): void {
    if (kind === 'call' && this.#calls.size < MOST_CALLS && !this.#calls.has(call)) {
      this.#calls.set(
        call,
        this.account.call(body, (letter) => this.#post({ ...letter, call })),
      );
    } else if (kind === 'cancel') {
      this.#calls.get(call)?.();
      this.#calls.delete(call);
    } else if (kind === 'clear') {
      this.account.clear();
      this.#post({ kind: 'result', call, body: encode(undefined) });
    } else if (kind === 'close') {
      this.#closing = true;
    } else {
      throw new Refusal('malformed');
    }
  }

  #post(letter: Letter): void {
    this.#outbox.add(letter);
    if (this.account.queuedBytes > MOST_QUEUED_BYTES) this.#fail(new Refusal('oversized'));
    if (!isFinal(letter.kind)) return;
    this.#calls.delete(letter.call);
    this.#wake?.();
  }

  async #hold(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
      timer = setTimeout(resolve, HOLD_MILLISECONDS);
    });
    clearTimeout(timer);
  }

  #requireOpen(): void {
    if (this.#ending) throw this.#ending;
  }

  /** Frees all that the connection holds but the reason, which stays a while for the client to hear. */
  #fail(refusal: Refusal): Refusal {
    if (this.#ending) return this.#ending;
    this.#ending = refusal;
    for (const cancel of this.#calls.values()) cancel();
    this.#calls.clear();
    [this.#inbox, this.#outbox] = [new Inbox(), new Outbox()];
    this.account.leave(this);
    this.#closeAfter(ABANDONED_SECONDS);
    return refusal;
  }

  #awaitMail(): void {
    this.#closeAfter(this.#calls.size > 0 ? ABANDONED_SECONDS : Number.POSITIVE_INFINITY);
  }

  #closeAfter(seconds: number): void {
    clearTimeout(this.#timer);
    const milliseconds = 1000 * Math.min(seconds, this.account.limits.idleSeconds);
    this.#timer = setTimeout(() => this.close(), milliseconds).unref();
  }
}

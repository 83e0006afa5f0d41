import { packError } from '../../errors/sent-error.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Limits } from '../limits.js';
import { encode } from '../protocol/codec.js';
import { isFinal, type Letter } from '../protocol/letters.js';
import type { Compartment, CompartmentStarter } from './compartment.js';

type Listener = (letter: Letter) => void;

/** What an account needs to know of a connection. */
interface Member {
  readonly queuedBytes: number;
}

/** All that belongs to one client key: its connections, and the compartment that they share. */
export class Account {
  readonly #members = new Set<Member>();
  /** By the call's number in the compartment, since each connection numbers its own from 1. */
  readonly #listeners = new Map<number, Listener>();
  #compartment: Compartment | undefined;
  #lastCall = 0;
  #expiry: NodeJS.Timeout | undefined;

  constructor(
    readonly limits: Limits,
    private readonly startCompartment: CompartmentStarter,
  ) {}

  get isFull(): boolean {
    return this.#members.size >= this.limits.connections;
  }

  /** The memory that this client's letters take in the enclave's main process. */
  get queuedBytes(): number {
    return [...this.#members].reduce(
      (sum, member) => sum + member.queuedBytes,
      this.#compartment?.backlog ?? 0,
    );
  }

  join(member: Member): void {
    clearTimeout(this.#expiry);
    // It gets ready while the client reads its data.
    this.#started();
    this.#members.add(member);
  }

  leave(member: Member): void {
    if (!this.#members.delete(member) || this.#members.size > 0) return;
    this.#expiry = setTimeout(() => this.clear(), this.limits.idleSeconds * 1000).unref();
  }

  /** Starts a call, and returns a function that cancels it. */
  call(body: Uint8Array, listener: Listener): () => void {
    const [compartment, call] = [this.#started(), ++this.#lastCall];
    this.#listeners.set(call, listener);
    compartment.send({ kind: 'call', call, body });
    return () => {
      if (this.#listeners.delete(call)) compartment.send({ kind: 'cancel', call });
    };
  }

  /** Forgets every object, and fails every call that is under way. */
  clear(
    reason = new StemmaError('IO', "The call was ended because this client's objects were cleared."),
  ): void {
    this.#compartment?.stop();
    this.#compartment = undefined;
    const body = encode(packError(reason));
    for (const call of [...this.#listeners.keys()]) this.#pass({ kind: 'error', call, body });
  }

  #started(): Compartment {
    if (this.#compartment) return this.#compartment;
    const compartment = this.startCompartment(this.limits, {
      onLetter: (letter) => this.#pass(letter),
      onEnd: (error) => {
        if (this.#compartment === compartment) this.clear(error);
      },
    });
    this.#compartment = compartment;
    return compartment;
  }

  #pass(letter: Letter): void {
    const listener = this.#listeners.get(letter.call);
    if (isFinal(letter.kind)) this.#listeners.delete(letter.call);
    listener?.(letter);
  }
}

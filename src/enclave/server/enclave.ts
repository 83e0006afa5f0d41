import { randomBytes } from 'node:crypto';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Attester, Evidence } from '../attestation/evidence.js';
import { type Limits, MOST_CLIENTS, readLimits } from '../limits.js';
import type { Courier } from '../mail/courier.js';
import { KeyPair } from '../mail/hpke.js';
import { readPublicKeys } from '../mail/keys.js';
import { Refusal } from '../mail/refusal.js';
import { encode } from '../protocol/codec.js';
import { bindingOf, NONCE_BYTES, type Offer, welcome } from '../protocol/handshake.js';
import { Account } from './account.js';
import type { CompartmentStarter } from './compartment.js';
import { Connection } from './connection.js';

/** What an enclave is made of. */
export interface EnclaveParts {
  readonly clients: readonly string[];
  readonly limits?: Partial<Limits>;
  readonly attester: Attester;
  readonly startCompartment: CompartmentStarter;
}

/** Anyone can ask for an offer, so only the newest are kept. */
const MOST_OFFERS = 4096;
const OFFER_MILLISECONDS = 60_000;

/** Hardware makes reports one at a time, and more slowly than they can be asked for. */
const MOST_WAITING_REPORTS = 64;

/** The enclave's door: it attests, admits the listed clients, and hands their mail to their connections. */
export class Enclave implements Courier {
  readonly #clients: string[];
  readonly #attester: Attester;
  readonly #accounts: ReadonlyMap<string, Account>;
  readonly #offers = new Map<string, { keys: KeyPair; binding: Buffer; expires: number }>();
  readonly #connections = new Map<string, Connection>();
  #waitingReports = 0;
  #closed = false;

  constructor({ clients, limits, attester, startCompartment }: EnclaveParts) {
    this.#clients = readPublicKeys(clients);
    if (this.#clients.length === 0 || this.#clients.length > MOST_CLIENTS)
      throw new StemmaError('BAD_OPTION', `clients: give the public keys of 1 to ${MOST_CLIENTS} clients.`);
    const checked = readLimits(limits);
    this.#attester = attester;
    this.#accounts = new Map(this.#clients.map((client) => [client, new Account(checked, startCompartment)]));
  }

  async deliver(route: string, body: Buffer): Promise<Buffer> {
    const [action, id] = route.split('/');
    if (action === 'attest') return this.#attest(body);
    if (action === 'open') return this.#open(id, body);
    if (action !== 'mail') throw new Refusal('misdirected');
    const connection = this.#connections.get(id);
    if (!connection) throw new Refusal('expired');
    return connection.exchange(body);
  }

  close(): void {
    this.#closed = true;
    for (const connection of this.#connections.values()) connection.close();
    for (const account of this.#accounts.values()) account.clear();
  }

  async #attest(nonce: Buffer): Promise<Buffer> {
    if (nonce.length !== NONCE_BYTES) throw new Refusal('malformed');
    const keys = await KeyPair.fresh();
    const terms = {
      connection: randomBytes(16).toString('hex'),
      enclaveKey: keys.publicKey,
      clients: this.#clients,
    };
    const binding = bindingOf(nonce, terms);
    const evidence = await this.#evidenceFor(binding);
    for (const [id, { expires }] of this.#offers) {
      if (this.#offers.size < MOST_OFFERS && expires > performance.now()) break;
      this.#offers.delete(id);
    }
    this.#offers.set(terms.connection, { keys, binding, expires: performance.now() + OFFER_MILLISECONDS });
    return encode({ ...terms, evidence } satisfies Offer);
  }

  async #evidenceFor(binding: Buffer): Promise<Evidence> {
    if (this.#waitingReports >= MOST_WAITING_REPORTS) throw new Refusal('busy');
    this.#waitingReports++;
    try {
      return await this.#attester(binding);
    } finally {
      this.#waitingReports--;
    }
  }

  async #open(id: string, greeting: Buffer): Promise<Buffer> {
    const offer = this.#offers.get(id);
    // An offer is good for one try, so that a recorded connection cannot be played again.
    this.#offers.delete(id);
    if (!offer || offer.expires < performance.now()) throw new Refusal('expired');
    const { client, channel, answer } = await welcome({ ...offer, clients: this.#clients }, greeting);
    const account = this.#accounts.get(client) as Account;
    if (this.#closed) throw new Refusal('expired');
    if (account.isFull) throw new Refusal('crowded');
    this.#connections.set(id, new Connection(channel, account, () => this.#connections.delete(id)));
    return answer;
  }
}

import { randomBytes } from 'node:crypto';
import { wrongOption } from '../../core/components/validation.js';
import { suggest } from '../../core/suggest.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { untrusted } from '../attestation/claims.js';
import { type Constraints, judge, readConstraints } from '../attestation/constraints.js';
import { claimsOf } from '../attestation/evidence.js';
import type { TrustOptions } from '../attestation/verify-snp.js';
import { type Courier, httpCourier } from '../mail/courier.js';
import { KeyPair } from '../mail/hpke.js';
import { type ClientKey, readClientKey, readPublicKeys } from '../mail/keys.js';
import { bindingOf, greet, NONCE_BYTES, readOffer } from '../protocol/handshake.js';
import { EnclaveClient } from './enclave-client.js';
import { Line } from './line.js';

/** Options of {@link connect}. */
export interface ConnectOptions {
  /** The client's key pair, or its private key in PEM. */
  readonly key: ClientKey | string;
  /** What the enclave must prove before it is sent anything. */
  readonly constraints: Constraints;
  /** The only other clients that the enclave may admit, by public key. By default it may admit any. */
  readonly otherClients?: readonly string[];
  /** How long the host may be silent. It is heard from several times a second during a call. Default 20. */
  readonly timeoutSeconds?: number;
}

const OPTION_NAMES = [
  'key',
  'constraints',
  'otherClients',
  'timeoutSeconds',
] satisfies (keyof ConnectOptions)[];
const MOST_TIMEOUT_SECONDS = 86_400;

/**
 * Connects to an enclave through its host. Only a nonce is sent until the enclave's evidence has met the
 * constraints; if it does not, this rejects with an `UNTRUSTED` error that says why.
 *
 * @example
 * const enclave = await connect('https://host.example', { key, constraints: { measurement } });
 * const model = await enclave.train(await enclave.upload('tickets.csv'), { target: 'team' });
 */
export async function connect(url: string | URL, options: ConnectOptions): Promise<EnclaveClient> {
  const unknown = Object.keys(options ?? {}).find((name) => !OPTION_NAMES.includes(name as never));
  if (unknown !== undefined)
    throw wrongOption(`connect.${unknown}`, `unknown option. ${suggest(unknown, OPTION_NAMES)}`);
  const seconds = options?.timeoutSeconds ?? 20;
  if (!(seconds > 0 && seconds <= MOST_TIMEOUT_SECONDS))
    throw wrongOption(
      'connect.timeoutSeconds',
      `expected above 0 and up to ${MOST_TIMEOUT_SECONDS}, not ${quote(seconds)}.`,
    );
  return connectThrough(await httpCourier(url, seconds), { ...options });
}

/** Connects by any courier, which then belongs to the client. */
export async function connectThrough(
  courier: Courier,
  options: ConnectOptions,
  trust?: TrustOptions,
): Promise<EnclaveClient> {
  try {
    const key = readClientKey(options.key);
    const constraints = readConstraints(options.constraints ?? {});
    const others = options.otherClients && readPublicKeys(options.otherClients);
    const nonce = randomBytes(NONCE_BYTES);

    const offer = readOffer(await courier.deliver('attest', nonce));
    const { connection, enclaveKey, clients } = offer;
    const binding = bindingOf(nonce, offer);
    const verdict = judge(claimsOf(offer.evidence, trust), constraints, binding);
    checkClients(clients, key.publicKey, others);

    const terms = { binding, enclaveKey, keys: await KeyPair.of(key) };
    const channel = await greet(terms, (greeting) => courier.deliver(`open/${connection}`, greeting));
    return new EnclaveClient(new Line(courier, `mail/${connection}`, channel), { ...verdict, clients });
  } catch (error) {
    courier.close();
    throw error;
  }
}

function checkClients(admitted: readonly string[], own: string, others: readonly string[] | undefined): void {
  if (!admitted.includes(own)) {
    throw new StemmaError(
      'UNTRUSTED',
      `The enclave does not admit this client. Have it started with the public key ${own}.`,
    );
  }
  const stranger = others && admitted.find((client) => client !== own && !others.includes(client));
  if (stranger) throw untrusted(`it also admits the client ${stranger}.`);
}

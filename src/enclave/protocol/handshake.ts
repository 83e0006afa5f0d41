// Both sides of the opening of a connection:
//
//   attest    →  a nonce
//             ←  the offer: a key made for this connection, the admitted clients, and evidence that binds all three
//   open/ID   →  the client's public key, and sealed by it to the enclave's key, a fresh key for replies
//             ←  an empty mail, sealed by the enclave's key to the key for replies
//
// Each direction is then an HPKE context whose recipient's key lives only as long as the connection, so a
// client's key that is stolen later opens no recorded mail.
import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { evidenceSchema } from '../attestation/evidence.js';
import { KEY_BYTES, KeyPair } from '../mail/hpke.js';
import { Refusal } from '../mail/refusal.js';
import { type Channel, Opener, Sealer } from '../mail/seal.js';
import { decode } from './codec.js';

export const NONCE_BYTES = 32;

const offerSchema = v.object({
  connection: v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/)),
  enclaveKey: v.pipe(v.instance(Uint8Array<ArrayBufferLike>), v.length(KEY_BYTES)),
  clients: v.array(v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/))),
  evidence: evidenceSchema,
});

/** The enclave's answer to a nonce. */
export type Offer = v.InferOutput<typeof offerSchema>;

/** Checks the form of an offer, which has come through the host and is not yet believed. */
export function readOffer(bytes: Uint8Array): Offer {
  try {
    return v.parse(offerSchema, decode(bytes));
  } catch {
    throw new Refusal('malformed');
  }
}

/** The 64 bytes of report data. Every part has a fixed size, so no two sets of parts run together alike. */
export function bindingOf(nonce: Uint8Array, offer: Omit<Offer, 'evidence'>): Buffer {
  const hash = createHash('sha512').update('stemma enclave 1\0').update(nonce).update(offer.enclaveKey);
  return hash.update(offer.connection).update(offer.clients.join('')).digest();
}

/** What both sides know once the offer has been made. */
interface Terms {
  readonly binding: Uint8Array;
}

const infoFor = (direction: 'request' | 'reply', { binding }: Terms): Buffer =>
  Buffer.concat([Buffer.from(`${direction}\0`), binding]);

/** The client's side of `open`. `send` carries the greeting, and brings back the enclave's answer. */
export async function greet(
  terms: Terms & { readonly enclaveKey: Uint8Array; readonly keys: KeyPair },
  send: (greeting: Buffer) => Promise<Buffer>,
): Promise<Channel> {
  const { keys, enclaveKey } = terms;
  const replyKeys = await KeyPair.fresh();
  const context = await keys.sendTo(enclaveKey, infoFor('request', terms)).catch(altered);
  const sealer = new Sealer(context);
  const mail = await sealer.seal([replyKeys.publicKey]);
  const answer = await send(Buffer.concat([keys.publicKey, new Uint8Array(context.enc), mail]));
  const enc = answer.subarray(0, KEY_BYTES);
  const opener = new Opener(
    await replyKeys.receiveFrom(enclaveKey, enc, infoFor('reply', terms)).catch(altered),
  );
  await opener.open(answer.subarray(KEY_BYTES));
  return { sealer, opener };
}

/** The enclave's side of `open`. It succeeds only for the holder of an admitted key. */
export async function welcome(
  terms: Terms & { readonly clients: readonly string[]; readonly keys: KeyPair },
  greeting: Buffer,
): Promise<{ client: string; channel: Channel; answer: Buffer }> {
  const { keys, clients } = terms;
  const [clientKey, enc] = [greeting.subarray(0, KEY_BYTES), greeting.subarray(KEY_BYTES, 2 * KEY_BYTES)];
  const client = clientKey.toString('hex');
  if (!clients.includes(client)) throw new Refusal('unlisted');
  const opener = new Opener(await keys.receiveFrom(clientKey, enc, infoFor('request', terms)).catch(altered));
  const replyKey = await opener.open(greeting.subarray(2 * KEY_BYTES));
  const context = await keys.sendTo(replyKey, infoFor('reply', terms)).catch(altered);
  const sealer = new Sealer(context);
  const answer = Buffer.concat([new Uint8Array(context.enc), await sealer.seal([])]);
  return { client, channel: { sealer, opener }, answer };
}

function altered(): never {
  throw new Refusal('altered');
}

// HPKE (RFC 9180) in its authenticated mode, with X25519, HKDF-SHA256 and AES-256-GCM.
import { createPrivateKey } from 'node:crypto';
import {
  Aes256Gcm,
  CipherSuite,
  DhkemX25519HkdfSha256,
  HkdfSha256,
  type RecipientContext,
  type SenderContext,
} from '@hpke/core';
import type { ClientKey } from './keys.js';

/** The size of a public key, and of an encapsulated one. */
export const KEY_BYTES = 32;

let made: CipherSuite | undefined;

function suite(): CipherSuite {
  made ??= new CipherSuite({
    kem: new DhkemX25519HkdfSha256(),
    kdf: new HkdfSha256(),
    aead: new Aes256Gcm(),
  });
  return made;
}

/** One party's key pair. */
export class KeyPair {
  readonly #keys: CryptoKeyPair;

  private constructor(
    keys: CryptoKeyPair,
    readonly publicKey: Uint8Array,
  ) {
    this.#keys = keys;
  }

  static async fresh(): Promise<KeyPair> {
    const { kem } = suite();
    const keys = await kem.generateKeyPair();
    return new KeyPair(keys, new Uint8Array(await kem.serializePublicKey(keys.publicKey)));
  }

  static async of(client: ClientKey): Promise<KeyPair> {
    const { kem } = suite();
    const { d = '' } = createPrivateKey(client.privateKey).export({ format: 'jwk' });
    const publicKey = Buffer.from(client.publicKey, 'hex');
    const keys = {
      privateKey: await kem.deserializePrivateKey(Buffer.from(d, 'base64url')),
      publicKey: await kem.deserializePublicKey(publicKey),
    };
    return new KeyPair(keys, publicKey);
  }

  /** A context that only `recipient` can open, and that proves this pair to be its sender. */
  async sendTo(recipient: Uint8Array, info: Uint8Array): Promise<SenderContext> {
    const recipientPublicKey = await suite().kem.deserializePublicKey(recipient);
    return suite().createSenderContext({ recipientPublicKey, senderKey: this.#keys, info });
  }

  /** The other end of {@link sendTo}, given its encapsulated key. */
  async receiveFrom(sender: Uint8Array, enc: Uint8Array, info: Uint8Array): Promise<RecipientContext> {
    const senderPublicKey = await suite().kem.deserializePublicKey(sender);
    return suite().createRecipientContext({ recipientKey: this.#keys, senderPublicKey, enc, info });
  }
}

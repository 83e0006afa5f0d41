import { createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { quote, StemmaError } from '../../errors/stemma-error.js';

/** The X25519 key pair by which an enclave knows a client. */
export interface ClientKey {
  /** 64 hexadecimal digits, for the enclave's list of admitted clients. */
  readonly publicKey: string;
  /** In PEM (PKCS #8). Whoever has it can reach the client's objects. */
  readonly privateKey: string;
}

/** Makes a new key pair for a client. */
export function createClientKey(): ClientKey {
  return spell(generateKeyPairSync('x25519').privateKey);
}

/** The pair that a private key belongs to. */
export function readClientKey(key: ClientKey | string): ClientKey {
  try {
    const parsed = createPrivateKey(typeof key === 'string' ? key : key.privateKey);
    if (parsed.asymmetricKeyType === 'x25519') return spell(parsed);
  } catch {
    // The message below says more than OpenSSL's, and never quotes the key.
  }
  throw new StemmaError(
    'BAD_OPTION',
    'The client key is not an X25519 private key in PEM. Make one with createClientKey or "stemma enclave keygen".',
  );
}

function spell(privateKey: KeyObject): ClientKey {
  const { x = '' } = privateKey.export({ format: 'jwk' });
  return {
    publicKey: Buffer.from(x, 'base64url').toString('hex'),
    privateKey: String(privateKey.export({ type: 'pkcs8', format: 'pem' })),
  };
}

/** A list of public keys in the one form that attestation binds: lower case, sorted and without repeats. */
export function readPublicKeys(keys: readonly string[]): string[] {
  if (!Array.isArray(keys)) throw new StemmaError('BAD_OPTION', 'clients: expected a list of public keys.');
  const read = keys.map((key) => {
    if (typeof key === 'string' && /^[0-9a-f]{64}$/i.test(key.trim())) return key.trim().toLowerCase();
    const found = /PRIVATE|privateKey/.test(JSON.stringify(key) ?? '') ? 'a private key' : quote(key);
    throw new StemmaError(
      'BAD_OPTION',
      `clients: expected a public key of 64 hexadecimal digits, not ${found}.`,
    );
  });
  return [...new Set(read)].sort();
}

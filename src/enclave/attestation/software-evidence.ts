// The evidence of a mock or simulation. It has the shape of the real thing, and proves only that it comes from
// the holder of a key that lies in ordinary memory.
import { createHash, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import { VERSION } from '../../core/version.js';
import { type Claims, untrusted } from './claims.js';
import type { Attester, Evidence } from './evidence.js';

type SoftwareEvidence = Exclude<Evidence, { mode: 'sev-snp' }>;

/** A report is the measurement and then the report data. */
const MEASUREMENT_BYTES = 48;
const PRODUCT_ID = '1'.padStart(32, '0');

const sha384 = (content: Uint8Array | string): Buffer => createHash('sha384').update(content).digest();

/** An attester with a new signing key. Its measurement stands for the version of Stemma, and measures nothing. */
export function softwareAttester(mode: SoftwareEvidence['mode']): Attester {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const signingKey = publicKey.export({ type: 'spki', format: 'der' });
  return async (reportData) => {
    const report = Buffer.concat([sha384(`stemma ${VERSION}`), reportData]);
    return { mode, report, signingKey, signature: sign(null, signedPart(mode, report), privateKey) };
  };
}

/** What software evidence says, if its own key has signed it. */
export function softwareClaims(evidence: SoftwareEvidence): Claims {
  const { mode, report, signingKey } = evidence;
  if (!isSigned(evidence)) throw untrusted('its report was changed after it was signed.');
  return {
    mode,
    measurement: Buffer.from(report.subarray(0, MEASUREMENT_BYTES)).toString('hex'),
    signers: [sha384(signingKey).toString('hex')],
    productId: PRODUCT_ID,
    imageVersion: 0,
    reportData: Buffer.from(report.subarray(MEASUREMENT_BYTES)).toString('hex'),
    exposure: `it is a ${mode}, which hides nothing from the machine's owner`,
  };
}

function signedPart(mode: string, report: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from(`${mode}\0`), report]);
}

function isSigned({ mode, report, signingKey, signature }: SoftwareEvidence): boolean {
  try {
    const key = createPublicKey({ key: Buffer.from(signingKey), type: 'spki', format: 'der' });
    return verify(null, signedPart(mode, report), key, signature);
  } catch {
    return false;
  }
}

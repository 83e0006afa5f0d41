import * as v from 'valibot';
import type { Claims } from './claims.js';
import { softwareClaims } from './software-evidence.js';
import { snpClaims, type TrustOptions } from './verify-snp.js';

const bytes = v.instance(Uint8Array<ArrayBufferLike>);

/** Evidence as it is sent. */
export const evidenceSchema = v.variant('mode', [
  v.object({ mode: v.literal('sev-snp'), report: bytes, certificates: v.array(bytes) }),
  v.object({ mode: v.picklist(['simulation', 'mock']), report: bytes, signingKey: bytes, signature: bytes }),
]);

/** What an enclave shows to prove what it is. */
export type Evidence = v.InferOutput<typeof evidenceSchema>;

/** Makes evidence that holds the 64 given bytes. */
export type Attester = (reportData: Uint8Array) => Promise<Evidence>;

/** What evidence says, if its signature is good. */
export function claimsOf(evidence: Evidence, options: TrustOptions = {}): Claims {
  return evidence.mode === 'sev-snp' ? snpClaims(evidence, options) : softwareClaims(evidence);
}

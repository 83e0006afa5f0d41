import type { X509Certificate } from 'node:crypto';
import { AMD_ROOTS, parseCertificates, verifyChain } from './amd-chain.js';
import { type Claims, TCB_PARTS, type Tcb, untrusted } from './claims.js';
import { type Constraints, judge, readConstraints, type Verdict } from './constraints.js';
import { isZero, SnpReport } from './snp-report.js';
import { extensionsOf, integerIn } from './x509-extensions.js';

/** A report from SEV-SNP hardware, with the certificates that vouch for it. */
export interface SnpEvidence {
  readonly report: Uint8Array;
  /** The chip's certificate and AMD's two above it, in any order, as DER or PEM. */
  readonly certificates: readonly (Uint8Array | string)[];
}

/** What evidence is checked against, besides constraints. */
export interface TrustOptions {
  /** The time at which the certificates must be valid. By default the present. */
  readonly now?: Date;
  /** @internal Replaces AMD's roots, so that tests can sign reports. */
  readonly roots?: typeof AMD_ROOTS;
}

/** Options of {@link verifySnpReport}. */
export interface VerifyOptions extends TrustOptions {
  readonly constraints: Constraints;
  /** The 64 bytes that the report must hold, which should depend on a nonce of yours. */
  readonly reportData: Uint8Array;
}

const AMD_EXTENSION = '1.3.6.1.4.1.3704.1';
const TCB_EXTENSIONS = { bootLoader: '3.1', tee: '3.2', snp: '3.3', microcode: '3.8', fmc: '3.9' } as const;
const CHIP_ID_EXTENSION = '4';
const PROVIDER_EXTENSION = '5';

/**
 * Verifies an SEV-SNP report offline: its signature, the chain to AMD's pinned roots, dates, firmware, report
 * data and your constraints. `connect` does this for you. It throws an `UNTRUSTED` error that says what failed.
 */
export function verifySnpReport(evidence: SnpEvidence, options: VerifyOptions): Verdict {
  const constraints = readConstraints(options.constraints);
  return judge(snpClaims(evidence, options), constraints, options.reportData);
}

/** @internal What a report says, if AMD's hardware has signed it. */
export function snpClaims(
  evidence: SnpEvidence,
  { now = new Date(), roots = AMD_ROOTS }: TrustOptions,
): Claims {
  const report = new SnpReport(evidence.report);
  const certificates = parseCertificates(evidence.certificates);
  // A renewed certificate has the same key as the one that it replaces.
  const [leaf] = certificates
    .filter((certificate) => report.isSignedBy(certificate))
    .sort((a, b) => Date.parse(b.validTo) - Date.parse(a.validTo));
  if (!leaf) {
    throw untrusted(
      "none of its certificates verifies the report's signature. Either the report was changed, " +
        'or the certificate for this chip and firmware (VCEK or VLEK) is missing.',
    );
  }
  const processor = verifyChain(leaf, certificates, now, roots);
  const tcb = report.tcb(processor);
  checkEndorsement(report, tcb, leaf);
  return {
    mode: 'sev-snp',
    measurement: report.field('measurement').toString('hex'),
    signers: report.signers,
    productId: report.field('familyId').toString('hex'),
    imageVersion: report.number('imageVersion'),
    reportData: report.field('reportData').toString('hex'),
    exposure: report.exposure,
    processor,
    tcb,
    vmpl: report.number('vmpl'),
  };
}

/** A key is derived from the firmware's versions, so broken old firmware cannot sign as if it were new. */
function checkEndorsement(report: SnpReport, tcb: Tcb, leaf: X509Certificate): void {
  const extensions = extensionsOf(leaf);
  const extension = (suffix: string): Buffer | undefined => extensions.get(`${AMD_EXTENSION}.${suffix}`);
  for (const part of TCB_PARTS) {
    const value = extension(TCB_EXTENSIONS[part]);
    const endorsed = value && integerIn(value);
    if (tcb[part] !== undefined && endorsed !== tcb[part])
      throw untrusted(`its report gives ${part} version ${tcb[part]}, and its certificate ${endorsed}.`);
  }
  const chipId = extension(CHIP_ID_EXTENSION);
  const kind = chipId ? 'VCEK' : extension(PROVIDER_EXTENSION) && 'VLEK';
  if (!kind || kind !== report.signingKey)
    throw untrusted('its certificate is not for the kind of key that its report names.');
  // A host may have the chip's id left out of reports.
  const reported = report.field('chipId');
  if (chipId && !isZero(reported) && !chipId.equals(reported.subarray(0, chipId.length)))
    throw untrusted('its certificate is for another chip.');
}

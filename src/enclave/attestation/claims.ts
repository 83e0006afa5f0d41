import { StemmaError } from '../../errors/stemma-error.js';

/** Where an enclave runs: in the caller's process, in ordinary processes, or in a confidential VM. */
export type EnclaveMode = 'mock' | 'simulation' | 'sev-snp';

/** From the weakest to the strongest. */
export const SECURITY_LEVELS = ['insecure', 'stale', 'secure'] as const;

/**
 * How well an enclave is shielded from the machine's owner.
 *
 * - `secure`: genuine hardware, closed to debuggers, with firmware no older than `minimumTcb`.
 * - `stale`: the same, with older firmware.
 * - `insecure`: a mock, a simulation, or a VM whose memory its host may read.
 */
export type SecurityLevel = (typeof SECURITY_LEVELS)[number];

/** The parts of a processor's trusted computing base. `fmc` exists from Turin on. */
export const TCB_PARTS = ['fmc', 'bootLoader', 'tee', 'snp', 'microcode'] as const;

/** The security version of each part of the firmware. */
export type Tcb = { readonly [Part in (typeof TCB_PARTS)[number]]?: number };

/** What evidence says of an enclave once its signature has been checked. Bytes are in lower-case hexadecimal. */
export interface Claims {
  readonly mode: EnclaveMode;
  /** The digest of the VM's memory at launch. */
  readonly measurement: string;
  /** The digests of the keys that signed the image: the ID key, then any author key. */
  readonly signers: readonly string[];
  /** The family id that the signer gave the image. */
  readonly productId: string;
  /** The security version that the signer gave the image. */
  readonly imageVersion: number;
  /** The 64 bytes that the enclave asked to have signed. */
  readonly reportData: string;
  /** Why the machine's owner can read the enclave's memory, if that is so. */
  readonly exposure?: string;
  /** Such as `Milan`. */
  readonly processor?: string;
  readonly tcb?: Tcb;
  /** The privilege level in the VM at which the report was requested. 0 is the highest. */
  readonly vmpl?: number;
}

/** The error for evidence that is not accepted. */
export function untrusted(reason: string): StemmaError {
  return new StemmaError('UNTRUSTED', `The enclave is not trusted: ${reason}`);
}

import { randomBytes } from 'node:crypto';
import { wrongOption } from '../../core/components/validation.js';
import { quote } from '../../errors/stemma-error.js';
import { certificatesIn } from '../attestation/amd-chain.js';
import type { Claims } from '../attestation/claims.js';
import { snpAttester, TSM_FOLDER } from '../attestation/configfs-tsm.js';
import { type Attester, claimsOf } from '../attestation/evidence.js';
import { softwareAttester } from '../attestation/software-evidence.js';
import type { Limits } from '../limits.js';
import { type ListenOptions, listen, type Server } from '../mail/listen.js';
import { startProcessCompartment } from './compartment.js';
import { Enclave } from './enclave.js';

/** Options of {@link startEnclave}. */
export interface EnclaveOptions extends ListenOptions {
  /** `sev-snp` in a confidential VM, or `simulation` anywhere, without protection from the machine's owner. */
  readonly mode: 'sev-snp' | 'simulation';
  /** The public keys of the clients to admit. */
  readonly clients: readonly string[];
  readonly limits?: Partial<Limits>;
  /** For SEV-SNP: the chip's certificate and AMD's chain, as PEM or DER, unless the hypervisor supplies them. */
  readonly certificates?: readonly (Uint8Array | string)[];
  /** For SEV-SNP: the folder of configfs-tsm, if it is not /sys/kernel/config/tsm/report. */
  readonly tsmFolder?: string;
}

/** An enclave that is listening for a host. */
export interface EnclaveServer extends Server {
  /** What its evidence tells clients. */
  readonly claims: Claims;
}

/** Starts an enclave in this process. It fails at once if it cannot produce evidence that a client could verify. */
export async function startEnclave(options: EnclaveOptions): Promise<EnclaveServer> {
  const attester = attesterFor(options);
  const enclave = new Enclave({ ...options, attester, startCompartment: startProcessCompartment });
  const claims = claimsOf(await attester(randomBytes(64)));
  return { ...(await listen(enclave, options)), claims };
}

function attesterFor({ mode, certificates = [], tsmFolder = TSM_FOLDER }: EnclaveOptions): Attester {
  if (mode === 'simulation') return softwareAttester(mode);
  if (mode !== 'sev-snp')
    throw wrongOption('mode', `expected "sev-snp" or "simulation", not ${quote(mode)}.`);
  const given = certificates.flatMap((content, position) => {
    try {
      return certificatesIn(content).map(({ raw }) => raw);
    } catch {
      throw wrongOption(
        `certificates[${position}]`,
        'expected the content of a certificate file, in PEM or DER.',
      );
    }
  });
  return snpAttester(tsmFolder, given);
}

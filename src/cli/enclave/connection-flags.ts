import { type Command, Option } from 'commander';
import { SECURITY_LEVELS, type Tcb } from '../../enclave/attestation/claims.js';
import type { Constraints } from '../../enclave/attestation/constraints.js';
import type { EnclaveClient } from '../../enclave/client/enclave-client.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { assignment, commaList, wholeNumber } from '../flags.js';
import type { Terminal } from '../terminal.js';

/** The flags of every command that connects to an enclave. */
export interface ConnectionFlags extends Constraints {
  readonly url?: string;
  readonly key?: string;
  readonly timeoutSeconds?: number;
}

/** Declares {@link ConnectionFlags}, as a group in the help. */
export function addConnectionFlags(command: Command): Command {
  const security = new Option(
    '--security <level>',
    'the lowest to accept; a simulation is insecure (default: secure)',
  );
  return command
    .optionsGroup('The enclave, and what it must prove:')
    .option('--url <url>', "the host's address")
    .option('--key <file>', 'your private key, from "stemma enclave keygen"')
    .option('--measurement <hex>', "the VM's launch measurement")
    .option('--signer <hex>', 'the digest of the key that signed its image')
    .option('--product-id <hex>', "the image's family id")
    .option('--minimum-image-version <n>', 'the lowest security version of the image', wholeNumber)
    .addOption(security.choices(SECURITY_LEVELS))
    .option(
      '--minimum-tcb <part=n,…>',
      'firmware below this is stale, such as snp=24,microcode=219',
      versions,
    )
    .option('--vmpl <n>', "the privilege level of the VM's kernel (default: 0)", wholeNumber)
    .option('--timeout-seconds <n>', 'how long the host may be silent (default: 20)', wholeNumber);
}

function versions(text: string, earlier: Tcb = {}): Tcb {
  const parts = commaList(text).map(assignment);
  return { ...earlier, ...Object.fromEntries(parts.map(([part, version]) => [part, wholeNumber(version)])) };
}

/** The constraints among some flags. */
export function constraintsOf(flags: ConnectionFlags): Constraints {
  const { measurement, signer, productId, minimumImageVersion, security, minimumTcb, vmpl } = flags;
  return { measurement, signer, productId, minimumImageVersion, security, minimumTcb, vmpl };
}

/** Connects as the flags say, for the length of some work. */
export async function withEnclave(
  flags: ConnectionFlags,
  terminal: Terminal,
  use: (enclave: EnclaveClient) => Promise<void>,
): Promise<void> {
  if (flags.url === undefined || flags.key === undefined)
    throw new StemmaError('BAD_OPTION', "Give the host's address with --url, and your key with --key.");
  const { connect } = await import('../../enclave/client/connect.js');
  const { loadKeyFile } = await import('../../enclave/key-files.js');
  const key = await loadKeyFile(flags.key);
  const enclave = await connect(flags.url, {
    key,
    constraints: constraintsOf(flags),
    timeoutSeconds: flags.timeoutSeconds,
  });
  try {
    const { exposure } = enclave.attestation;
    if (exposure) terminal.warn(`The enclave is insecure: ${exposure}.`);
    await use(enclave);
  } finally {
    await enclave.close();
  }
}

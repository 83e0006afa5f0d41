import type { Command } from 'commander';
import { formatTable } from '../../core/text-table.js';
import type { Claims } from '../../enclave/attestation/claims.js';
import { Terminal } from '../terminal.js';
import { addConnectionFlags, type ConnectionFlags, withEnclave } from './connection-flags.js';

/** `stemma enclave keygen` */
export function defineKeygen(command: Command): void {
  command
    .description("Make a client's private key, and print its public key.")
    .argument('<file>', 'the new file for the private key')
    .option('--show', 'print the public key of an existing file instead')
    .action(async (file: string, { show }: { show?: boolean }) => {
      const { createKeyFile, loadKeyFile } = await import('../../enclave/key-files.js');
      await new Terminal().print((await (show ? loadKeyFile : createKeyFile)(file)).publicKey);
    });
}

/** `stemma enclave attest` */
export function defineAttest(command: Command): void {
  command
    .description('Check an enclave against your constraints, and print what it proves.')
    .option('--json', 'print the result as JSON')
    .action((flags: ConnectionFlags & { json?: boolean }) => {
      const terminal = new Terminal();
      return withEnclave(flags, terminal, ({ attestation }) => {
        if (flags.json) return terminal.json(attestation);
        const clients = attestation.clients.map((client) => ['admitted client', client]);
        return terminal.print(
          formatTable([['security', attestation.security], ...claimRows(attestation), ...clients], 2),
        );
      });
    });
  addConnectionFlags(command);
}

/** Claims as the rows of a table, with their values as flags take them. */
export function claimRows({
  mode,
  measurement,
  signers,
  productId,
  imageVersion,
  processor,
  tcb,
}: Claims): string[][] {
  const versions = Object.entries(tcb ?? {}).map(([part, version]) => `${part}=${version}`);
  return [
    ['mode', processor ? `${mode} on ${processor}` : mode],
    ['measurement', measurement],
    ...signers.map((signer) => ['signer', signer]),
    ['product id', productId],
    ['image version', String(imageVersion)],
    ...(tcb ? [['tcb', versions.join(',')]] : []),
  ];
}

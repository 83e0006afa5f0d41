import { type Command, Option } from 'commander';
import { formatTable } from '../../core/text-table.js';
import type { HostOptions } from '../../enclave/host.js';
import type { Limits } from '../../enclave/limits.js';
import type { EnclaveOptions } from '../../enclave/server/start-enclave.js';
import { collect, commaList, wholeNumber } from '../flags.js';
import { Terminal } from '../terminal.js';
import { claimRows } from './keys-and-claims.js';

interface ServeFlags
  extends Pick<EnclaveOptions, 'mode' | 'clients' | 'address' | 'port' | 'tsmFolder'>,
    Partial<Limits> {
  readonly certificate?: readonly string[];
  readonly json?: boolean;
}

const [HOST_PORT, ENCLAVE_PORT] = [7440, 7441];

function addListenFlags(command: Command, port: number): Command {
  return command
    .option('--address <ip>', 'where to listen', '127.0.0.1')
    .option('--port <n>', 'the port, or 0 for any free one', wholeNumber, port)
    .option('--json', 'print one line of JSON once it listens');
}

/** `stemma enclave serve` */
export function defineServe(command: Command): void {
  const mode = new Option('--mode <mode>', 'sev-snp in a confidential VM; a simulation protects nothing');
  command
    .description('Run the enclave.')
    .addOption(mode.choices(['sev-snp', 'simulation']).makeOptionMandatory())
    .requiredOption('--clients <key,key>', 'the public keys of the clients to admit (repeatable)', commaList)
    .option('--certificate <file>', "the chip's certificate, or AMD's chain (repeatable)", collect)
    .option('--tsm-folder <folder>', 'configfs-tsm, if it is not at /sys/kernel/config/tsm/report');
  addListenFlags(command, ENCLAVE_PORT)
    .optionsGroup('Limits for each client:')
    .option('--storage-megabytes <n>', 'uploads and models (default: 1024)', wholeNumber)
    .option('--memory-megabytes <n>', 'all memory, with that of training (default: 4096)', wholeNumber)
    .option('--objects <n>', 'how many uploads and models (default: 1000)', wholeNumber)
    .option('--connections <n>', 'open connections (default: 64)', wholeNumber)
    .option(
      '--idle-seconds <n>',
      'silence until a connection, and then the objects, expire (default: 900)',
      wholeNumber,
    )
    .action(serve);
}

async function serve({
  mode,
  clients,
  address,
  port,
  tsmFolder,
  certificate = [],
  json,
  ...limits
}: ServeFlags): Promise<void> {
  const { startEnclave } = await import('../../enclave/server/start-enclave.js');
  const { readWhole } = await import('../../enclave/key-files.js');
  const certificates = await Promise.all(certificate.map(readWhole));
  const { url, claims } = await startEnclave({
    mode,
    clients,
    address,
    port,
    tsmFolder,
    certificates,
    limits,
  });
  const terminal = new Terminal();
  if (claims.exposure) terminal.warn(`This enclave is insecure: ${claims.exposure}.`);
  if (json) await terminal.json({ url, ...claims });
  else await terminal.print(`The enclave is listening at ${url}\n${formatTable(claimRows(claims), 2)}`);
}

/** `stemma enclave host` */
export function defineHost(command: Command): void {
  command
    .description('Run the host, which relays sealed mail between clients and the enclave.')
    .option('--enclave <url>', "the enclave's address", `http://127.0.0.1:${ENCLAVE_PORT}`);
  addListenFlags(command, HOST_PORT).action(async (flags: HostOptions & { json?: boolean }) => {
    const { url } = await (await import('../../enclave/host.js')).startHost(flags);
    const terminal = new Terminal();
    await (flags.json ? terminal.json({ url }) : terminal.print(`The host is listening at ${url}`));
  });
}

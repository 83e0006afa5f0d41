// Linux (6.7 and later) hands out attestation reports through configfs: a new folder comes with attribute
// files, and what is written to `inblob` is signed into what is read from `outblob`.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import { certificatesIn } from './amd-chain.js';
import type { Attester, Evidence } from './evidence.js';
import { SnpReport } from './snp-report.js';

/** Where Linux puts the interface. */
export const TSM_FOLDER = '/sys/kernel/config/tsm/report';

const ENTRY_NAME = 'stemma';

/** A row of the certificate table: a 16-byte GUID, then an offset and a length. */
const TABLE_ROW_BYTES = 24;

/**
 * An attester that asks the processor.
 *
 * @param certificates In DER. They are sent along with any that the hypervisor supplies.
 */
export function snpAttester(folder: string, certificates: readonly Uint8Array[]): Attester {
  let previous: Promise<unknown> = Promise.resolve();
  return (reportData) => {
    // The entry holds one request at a time.
    const evidence = previous.then(() => requestReport(folder, reportData, certificates));
    previous = evidence.catch(() => undefined);
    return evidence;
  };
}

async function requestReport(
  folder: string,
  reportData: Uint8Array,
  given: readonly Uint8Array[],
): Promise<Evidence> {
  const entry = join(folder, ENTRY_NAME);
  const failure = (problem: string, cause?: unknown): StemmaError =>
    new StemmaError('IO', `No SEV-SNP report can be had. ${problem}`, { place: { file: folder }, cause });
  const failed = (cause: NodeJS.ErrnoException): never => {
    const advice =
      cause.code === 'EACCES'
        ? `Run as root, or create ${entry} and give its files to this user.`
        : 'This needs an SEV-SNP guest with Linux 6.7 or later, configfs mounted and the sev-guest driver loaded.';
    throw failure(`${advice} (${messageOf(cause)})`, cause);
  };

  await mkdir(entry).catch((cause) => cause.code === 'EEXIST' || failed(cause));
  const provider = (await readFile(join(entry, 'provider'), 'utf8').catch(failed)).trim();
  if (provider !== 'sev_guest') throw failure(`The provider of reports here is ${quote(provider)}.`);
  await writeFile(join(entry, 'inblob'), reportData).catch(failed);
  const report = await readFile(join(entry, 'outblob')).catch(failed);
  if (!new SnpReport(report).field('reportData').equals(reportData))
    throw failure(`The report holds other data than was asked for. Is another program using ${entry}?`);
  const table = await readFile(join(entry, 'auxblob')).catch(() => Buffer.alloc(0));
  return { mode: 'sev-snp', report, certificates: [...certificatesInTable(table), ...given] };
}

/** The hypervisor's table also holds things other than certificates. The verifier finds which is which. */
function certificatesInTable(table: Buffer): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (let row = 0; row + TABLE_ROW_BYTES <= table.length; row += TABLE_ROW_BYTES) {
    const [offset, length] = [table.readUInt32LE(row + 16), table.readUInt32LE(row + 20)];
    if (offset === 0) break;
    try {
      found.push(...certificatesIn(table.subarray(offset, offset + length)).map(({ raw }) => raw));
    } catch {
      // Such as a revocation list.
    }
  }
  return found;
}

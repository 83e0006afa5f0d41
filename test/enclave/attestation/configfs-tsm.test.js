import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { certificatesIn } from '../../../src/enclave/attestation/amd-chain.js';
import { snpAttester } from '../../../src/enclave/attestation/configfs-tsm.js';
import { verifySnpReport } from '../../../src/enclave/attestation/verify-snp.js';
import { scratchFolder } from '../../support/scratch.js';
import { hasSharedData } from '../../support/shared-data.js';
import { now, recorded } from './recorded.js';

/** Rows of GUID, offset and length, a row of zeros, and then the entries. */
function certificateTable(entries) {
  const rows = Buffer.alloc(24 * (entries.length + 1));
  let offset = rows.length;
  entries.forEach(({ length }, row) => {
    rows.fill(row + 1, 24 * row, 24 * row + 16);
    rows.writeUInt32LE(offset, 24 * row + 16);
    rows.writeUInt32LE(length, 24 * row + 20);
    offset += length;
  });
  return Buffer.concat([rows, ...entries]);
}

describe.skipIf(!hasSharedData)('the configfs-tsm reader, on a folder that holds a recorded report', () => {
  const scratch = scratchFolder();
  const milan = () => {
    const record = recorded('milan');
    const certificates = record.certificates.flatMap(certificatesIn).map(({ raw }) => raw);
    return { ...record, certificates, now, constraints: { measurement: record.measurement } };
  };

  function folderWith(name, attributes) {
    const all = { provider: 'sev_guest\n', outblob: milan().report, ...attributes };
    for (const [attribute, content] of Object.entries(all))
      scratch.write(`${name}/stemma/${attribute}`, content);
    return scratch.path(name);
  }

  it("writes the report data, and returns the report with the hypervisor's certificates", async () => {
    const { reportData, certificates } = milan();
    const auxblob = certificateTable([Buffer.from('not a certificate'), ...certificates]);
    const evidence = await snpAttester(folderWith('table', { auxblob }), [])(reportData);
    expect(readFileSync(scratch.path('table/stemma/inblob'))).toEqual(reportData);
    expect(verifySnpReport(evidence, milan()).security).toBe('secure');
  });

  it.each([
    ['absent', {}],
    ['empty', { auxblob: '' }],
    ['damaged', { auxblob: Buffer.alloc(100, 0xfe) }],
  ])('uses the given certificates where the table is %s', async (name, attributes) => {
    const { reportData, certificates } = milan();
    const evidence = await snpAttester(folderWith(name, attributes), certificates)(reportData);
    expect(verifySnpReport(evidence, milan()).security).toBe('secure');
  });

  it('refuses a report that holds other data, and then goes on', async () => {
    const attest = snpAttester(folderWith('raced'), []);
    const [wrong, right] = await Promise.allSettled([attest(Buffer.alloc(64)), attest(milan().reportData)]);
    expect(wrong.reason.message).toMatch(/other data than was asked for/);
    expect(right.value.report).toEqual(milan().report);
  });

  it('says what is needed on other hardware', async () => {
    const attest = (folder) => snpAttester(folder, [])(Buffer.alloc(64));
    await expect(attest(folderWith('intel', { provider: 'tdx_guest\n' }))).rejects.toThrow(/"tdx_guest"/);
    await expect(attest(scratch.path('nowhere'))).rejects.toThrow(/needs an SEV-SNP guest/);
  });
});

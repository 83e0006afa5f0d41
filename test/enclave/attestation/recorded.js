// Reports that real SEV-SNP hardware has signed, with the facts that their README gives.
import { readFileSync } from 'node:fs';
import { sharedData } from '../../support/shared-data.js';

export const file = (name) => readFileSync(sharedData('attestation', name));

/** A time at which every recorded certificate is valid. */
export const now = new Date('2025-07-01T00:00:00Z');

const RECORDS = {
  milan: {
    files: ['snp-milan-report.hex', 'snp-milan-vcek.der', 'amd-milan-ask-ark.pem'],
    measurement:
      '7a1e5c266c0108dbc9bb94fa926951320940915d0aafb42464bd88b579ea158d3e1a0dc39b2c60bd95b9c480cd81841f',
  },
  genoa: {
    files: ['snp-genoa-report.bin', 'snp-genoa-vcek.pem', 'amd-genoa-ask-ark.pem'],
    measurement:
      'f57dc09a507c6ecd82369bffb600f0003792f4d99bc26e985ec0c266fc34faf3706faf814c9e61065768a6ff917c89ae',
  },
  debug: {
    files: ['snp-milan-debug-report.bin', 'snp-milan-debug-vcek.der', 'amd-milan-ask-ark.pem'],
    measurement:
      'b07af9620f3b839b47996422ddec6058338951d984e312115131ea82705eaf5b6bdf8a9ece31a5a608eb0cf2e4872b01',
  },
  vlek: {
    files: ['snp-milan-vlek-report.bin', 'snp-milan-vlek.der', 'amd-milan-asvk-ark.pem'],
    measurement:
      '8922ebbdd00ec2c541f36a6e7a82a8773a7accb451ed67bc94e740dbe92c93c4e8c9af857f5ceeb5a493df2a570d7bf0',
  },
};

export function recorded(name) {
  const { files, measurement } = RECORDS[name];
  const [stored, ...certificates] = files.map(file);
  const report = files[0].endsWith('.hex') ? Buffer.from(String(stored).trim(), 'hex') : stored;
  return { report, certificates, measurement, reportData: report.subarray(0x50, 0x90) };
}

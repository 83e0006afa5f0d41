// A chip and certificate chain of the tests' own making, for reports that no recording has: those with chosen
// report data, an ID block, or fields that contradict their certificate.
import { createHash, generateKeyPairSync, sign } from 'node:crypto';

const hex = (text) => Buffer.from(text, 'hex');

function der(tag, ...parts) {
  const content = Buffer.concat(parts);
  const { length } = content;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), content]);
}

const sequence = (...parts) => der(0x30, ...parts);
const integer = (value) => der(2, Buffer.from(value < 128 ? [value] : [0, value]));
const name = (text) => sequence(der(0x31, sequence(hex('0603550403'), der(12, Buffer.from(text)))));
const ECDSA_SHA384 = hex('300a06082a8648ce3d040303');
const AUTHORITY = hex('300f0603551d130101ff040530030101ff');
const amdExtension = (suffix, value) => sequence(der(6, hex(`2b060104019c7801${suffix}`)), der(4, value));

function certify(subject, issuer, extensions) {
  const keys = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  const signed = sequence(
    der(0xa0, integer(2)),
    integer(1),
    ECDSA_SHA384,
    name(issuer?.subject ?? subject),
    sequence(der(0x17, Buffer.from('200101000000Z')), der(0x18, Buffer.from('21000101000000Z'))),
    name(subject),
    keys.publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(...extensions)),
  );
  const signature = sign('sha384', signed, (issuer ?? keys).privateKey);
  return { ...keys, subject, raw: sequence(signed, ECDSA_SHA384, der(3, hex('00'), signature)) };
}

export const MEASUREMENT = 'ab'.repeat(48);

/** `evidence(reportData, changes)` signs a report, with `changes` as hexadecimal text by offset. */
export function imitationChip(family = 'Milan') {
  const versions = {
    '0301': 3,
    '0302': 1,
    '0303': 20,
    '0308': 209,
    ...(family === 'Turin' && { '0309': 7 }),
  };
  const chipId = Buffer.alloc(family === 'Turin' ? 8 : 64, 0xc1);
  const root = certify('ARK-Test', undefined, [AUTHORITY]);
  const intermediate = certify('SEV-Test', root, [AUTHORITY]);
  const leaf = certify('SEV-VCEK', intermediate, [
    ...Object.entries(versions).map(([suffix, version]) => amdExtension(suffix, integer(version))),
    amdExtension('04', chipId),
  ]);
  const usual = {
    0: '03',
    8: '000003',
    52: '01',
    144: MEASUREMENT,
    384: family === 'Turin' ? '07030114000000d1' : '03010000000014d1',
    416: chipId.toString('hex'),
  };
  return {
    roots: { [createHash('sha256').update(root.raw).digest('hex')]: family },
    evidence(reportData, changes = {}) {
      const report = Buffer.alloc(0x4a0);
      for (const [offset, text] of Object.entries({ ...usual, ...changes }))
        report.write(text, +offset, 'hex');
      report.set(reportData, 0x50);
      const pair = sign('sha384', report.subarray(0, 0x2a0), {
        key: leaf.privateKey,
        dsaEncoding: 'ieee-p1363',
      });
      report.set(pair.subarray(0, 48).reverse(), 0x2a0);
      report.set(pair.subarray(48).reverse(), 0x2e8);
      return { mode: 'sev-snp', report, certificates: [leaf.raw, intermediate.raw, root.raw] };
    },
  };
}

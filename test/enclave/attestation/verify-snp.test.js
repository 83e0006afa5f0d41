import { X509Certificate } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { verifySnpReport } from '../../../src/enclave/attestation/verify-snp.js';
import { extensionsOf, integerIn } from '../../../src/enclave/attestation/x509-extensions.js';
import { hasSharedData } from '../../support/shared-data.js';
import { imitationChip, MEASUREMENT } from './imitation-chip.js';
import { file, now, recorded } from './recorded.js';

const refusal = (pattern) =>
  expect.objectContaining({ code: 'UNTRUSTED', message: expect.stringMatching(pattern) });

function flipped(bytes, bit) {
  const copy = Buffer.from(bytes);
  copy[bit >> 3] ^= 1 << (bit & 7);
  return copy;
}

describe.skipIf(!hasSharedData)('recorded SEV-SNP reports', () => {
  function verify(name, { constraints, ...changes } = {}) {
    const record = { ...recorded(name), now, ...changes };
    return verifySnpReport(record, {
      ...record,
      constraints: { measurement: record.measurement, ...constraints },
    });
  }

  it.each([
    ['milan', 'Milan', { bootLoader: 3, tee: 0, snp: 8, microcode: 0x73 }],
    ['genoa', 'Genoa', { bootLoader: 10, tee: 0, snp: 0x17, microcode: 0x54 }],
  ])('accepts the %s report', (name, processor, tcb) => {
    const { measurement } = recorded(name);
    expect(verify(name)).toMatchObject({ security: 'secure', processor, tcb, measurement, vmpl: 0 });
  });

  it('takes certificates in any order, and among others', () => {
    const certificates = [...recorded('genoa').certificates, ...recorded('milan').certificates].reverse();
    expect(verify('milan', { certificates }).processor).toBe('Milan');
  });

  it('refuses the debug report unless insecure is allowed', () => {
    expect(() => verify('debug')).toThrow(refusal(/allows debugging/));
    expect(() => verify('debug', { constraints: { security: 'stale' } })).toThrow(
      refusal(/allows debugging/),
    );
    expect(verify('debug', { constraints: { security: 'insecure' } }).security).toBe('insecure');
  });

  it("accepts a cloud provider's key, at the privilege level that the client states", () => {
    expect(() => verify('vlek')).toThrow(refusal(/VMPL\) 1, not 0/));
    expect(verify('vlek', { constraints: { vmpl: 1 } }).tcb.microcode).toBe(0xd9);
  });

  it('refuses a certificate outside its dates', () => {
    const at = (name, date) => () => verify(name, { now: new Date(date), constraints: { vmpl: 1 } });
    expect(at('vlek', '2025-12-11')).toThrow(refusal(/SEV-VLEK expired on 2025-12-10/));
    expect(at('milan', '2030-04-04')).toThrow(refusal(/SEV-VCEK expired on 2030-04-03/));
    expect(at('genoa', '2025-01-01')).toThrow(refusal(/not valid before 2025-01-24/));
    expect(at('milan', 'no date')).toThrow(refusal(/not valid/));
  });

  it('refuses a wrong measurement, signer or nonce', () => {
    expect(() => verify('milan', { measurement: recorded('genoa').measurement })).toThrow(
      refusal(/measurement/),
    );
    expect(() => verify('milan', { constraints: { signer: '0'.repeat(96) } })).toThrow(refusal(/by nobody/));
    const reportData = flipped(recorded('milan').reportData, 511);
    expect(() => verify('milan', { reportData })).toThrow(refusal(/nonce/));
  });

  it('calls firmware below the minimum stale', () => {
    const minimumTcb = { snp: 9, microcode: 0x73 };
    expect(() => verify('milan', { constraints: { minimumTcb } })).toThrow(
      refusal(/snp has version 8, below 9/),
    );
    expect(verify('milan', { constraints: { minimumTcb, security: 'stale' } }).security).toBe('stale');
    expect(verify('milan', { constraints: { minimumTcb: { snp: 8, fmc: 1 } } }).security).toBe('secure');
  });

  it("refuses another chip's certificate, another family's chain, and an incomplete chain", () => {
    const [leaf, chain] = recorded('milan').certificates;
    const withoutRoot = new X509Certificate(chain).raw;
    const using =
      (...certificates) =>
      () =>
        verify('milan', { certificates });
    expect(using(file('snp-milan-debug-vcek.der'), chain)).toThrow(refusal(/signature/));
    expect(using(leaf, file('amd-genoa-ask-ark.pem'))).toThrow(refusal(/ASK or ASVK/));
    expect(using(leaf, withoutRoot)).toThrow(refusal(/AMD's roots/));
    expect(using()).toThrow(refusal(/is missing/));
  });

  // With the weakest constraints, so that nothing but the check of integrity can refuse.
  const acceptedOf = (bits, evidenceWith) =>
    bits.filter((bit) => {
      const evidence = evidenceWith(bit);
      const reportData = evidence.report.subarray(0x50, 0x90);
      try {
        return verifySnpReport(evidence, { now, reportData, constraints: { security: 'insecure', vmpl: 3 } });
      } catch (error) {
        return error.code !== 'UNTRUSTED';
      }
    });
  /** One bit in 61, which visits every position in a byte. EVERY_BIT=1 tries them all, in some minutes. */
  const step = process.env.EVERY_BIT ? 1 : 61;
  const bitsOf = ({ length }) => Array.from({ length: Math.ceil((length * 8) / step) }, (_, at) => at * step);

  it.each(['milan', 'genoa'])('refuses the %s report with a bit flipped anywhere', { timeout: 0 }, (name) => {
    const { report, certificates } = recorded(name);
    expect(acceptedOf([0], () => ({ report, certificates }))).toEqual([0]);
    expect(acceptedOf(bitsOf(report), (bit) => ({ report: flipped(report, bit), certificates }))).toEqual([]);
  });

  it("refuses the chip's certificate with a bit flipped anywhere", { timeout: 0 }, () => {
    const { report, certificates } = recorded('milan');
    const [leaf, chain] = certificates;
    expect(
      acceptedOf(bitsOf(leaf), (bit) => ({ report, certificates: [flipped(leaf, bit), chain] })),
    ).toEqual([]);
  });

  it("reads the extensions of a Turin chip's certificate", () => {
    const extensions = extensionsOf(new X509Certificate(file('snp-turin-vcek.der')));
    expect(integerIn(extensions.get('1.3.6.1.4.1.3704.1.3.8'))).toBe(9);
    expect(extensions.get('1.3.6.1.4.1.3704.1.4').toString('hex')).toBe('1e550a8ee5cf9f4d');
  });
});

describe('reports of an imitation chip', () => {
  const chip = imitationChip();
  const reportData = Buffer.alloc(64, 7);
  const verify = (changes, constraints = { measurement: MEASUREMENT }, { evidence, roots } = chip) =>
    verifySnpReport(evidence(reportData, changes), { reportData, constraints, roots });

  it("are refused under AMD's roots, however well formed", () => {
    expect(verify({}).security).toBe('secure');
    expect(() => verify({}, undefined, { evidence: chip.evidence })).toThrow(refusal(/AMD's roots/));
  });

  it.each([
    [
      'newer firmware than its certificate',
      { 384: '03010000000015d1' },
      /snp version 21, and its certificate 20/,
    ],
    ["another chip's id", { 416: 'ff' }, /another chip/],
    ['another kind of key', { 72: '04' }, /kind of key/],
    ['a migration agent', { 8: '000007' }, /migration agent/],
    ['an unknown version', { 0: '09' }, /version 9/],
  ])('are refused with %s', (_, changes, reason) => {
    expect(() => verify(changes)).toThrow(refusal(reason));
  });

  it('are held to a signer, product id and image version', () => {
    const [idKey, authorKey] = ['11'.repeat(48), '22'.repeat(48)];
    const block = { 4: '05', 31: '2a', 224: idKey, 272: authorKey };
    const wanted = { signer: idKey, productId: '2A', minimumImageVersion: 5 };
    expect(verify(block, wanted).signers).toEqual([idKey, authorKey]);
    expect(verify(block, { ...wanted, signer: authorKey }).security).toBe('secure');
    expect(() => verify(block, { ...wanted, signer: '33'.repeat(48) })).toThrow(refusal(/signed by/));
    expect(() => verify(block, { ...wanted, productId: '2b' })).toThrow(refusal(/product id/));
    expect(() => verify(block, { ...wanted, minimumImageVersion: 6 })).toThrow(refusal(/version 5, below 6/));
  });

  it("are read in Turin's layout under a Turin root", () => {
    const { tcb } = verify({}, undefined, imitationChip('Turin'));
    expect(tcb).toEqual({ fmc: 7, bootLoader: 3, tee: 1, snp: 20, microcode: 209 });
  });

  it.each([
    [{}, /"measurement" or "signer"/],
    [{ signer: '11'.repeat(48) }, /productId: give it too/],
    [{ measurment: MEASUREMENT }, /Did you mean "measurement"/],
    [{ measurement: '' }, /96 hexadecimal digits/],
    [{ measurement: MEASUREMENT, security: 'Insecure' }, /constraints.security/],
    [{ measurement: MEASUREMENT, minimumTcb: { microcod: 3 } }, /Did you mean "microcode"/],
  ])('are not judged by the loose constraints %j', (constraints, problem) => {
    expect(() => verify({}, constraints)).toThrow(problem);
  });

  it('are refused when the report or a certificate is any other bytes', () => {
    const good = chip.evidence(reportData);
    const options = { reportData, constraints: { security: 'insecure' }, roots: chip.roots };
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 1300, size: 'max' }), (bytes) => {
        expect(() => verifySnpReport({ ...good, report: bytes }, options)).toThrow(refusal(/./));
        expect(() => verifySnpReport({ ...good, certificates: [bytes] }, options)).toThrow(refusal(/./));
      }),
    );
  });
});

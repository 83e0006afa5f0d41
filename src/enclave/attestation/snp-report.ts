// The attestation report of AMD's SEV Secure Nested Paging Firmware ABI. Its integers are little-endian.
import { verify, type X509Certificate } from 'node:crypto';
import { type Tcb, untrusted } from './claims.js';

const REPORT_BYTES = 0x4a0;

/** The start and end of each field that is read. */
const FIELDS = {
  version: [0x000, 0x004],
  imageVersion: [0x004, 0x008],
  policy: [0x008, 0x010],
  familyId: [0x010, 0x020],
  vmpl: [0x030, 0x034],
  algorithm: [0x034, 0x038],
  keyInfo: [0x048, 0x04c],
  reportData: [0x050, 0x090],
  measurement: [0x090, 0x0c0],
  idKeyDigest: [0x0e0, 0x110],
  authorKeyDigest: [0x110, 0x140],
  reportedTcb: [0x180, 0x188],
  chipId: [0x1a0, 0x1e0],
  signed: [0x000, 0x2a0],
  r: [0x2a0, 0x2d0],
  afterR: [0x2d0, 0x2e8],
  s: [0x2e8, 0x318],
  afterS: [0x318, REPORT_BYTES],
} as const;

const [OLDEST_VERSION, NEWEST_VERSION] = [2, 5];
const ECDSA_P384_SHA384 = 1;
const POLICY_MIGRATION_AGENT = 1 << 18;
const POLICY_DEBUG = 1 << 19;

/** Whether a field is unset. */
export const isZero = (bytes: Uint8Array): boolean => bytes.every((byte) => byte === 0);

/** A report whose form is right. Nothing in it is to be believed until {@link isSignedBy} holds. */
export class SnpReport {
  readonly #bytes: Buffer;

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.from(bytes);
    if (bytes.length !== REPORT_BYTES)
      throw untrusted(`its report has ${bytes.length} bytes, and one from SEV-SNP has ${REPORT_BYTES}.`);
    const version = this.number('version');
    if (version < OLDEST_VERSION || version > NEWEST_VERSION)
      throw untrusted(
        `its report has version ${version}, and ${OLDEST_VERSION} to ${NEWEST_VERSION} are known.`,
      );
    if (this.number('algorithm') !== ECDSA_P384_SHA384)
      throw untrusted('its report is signed in an unknown way.');
    // The signature cannot cover the padding around itself.
    if (!isZero(this.field('afterR')) || !isZero(this.field('afterS')))
      throw untrusted('its report was changed after it was signed.');
  }

  field(name: keyof typeof FIELDS): Buffer {
    return this.#bytes.subarray(...FIELDS[name]);
  }

  /** The low 32 bits of a field. */
  number(name: keyof typeof FIELDS): number {
    return this.field(name).readUInt32LE();
  }

  /** Whether the key is the chip's own or one that AMD has issued to a cloud provider. */
  get signingKey(): 'VCEK' | 'VLEK' | undefined {
    return (['VCEK', 'VLEK'] as const)[(this.number('keyInfo') >> 2) & 7];
  }

  /** What the launch policy lets the host do to the VM's memory. */
  get exposure(): string | undefined {
    const policy = this.number('policy');
    if (policy & POLICY_DEBUG) return 'it allows debugging, so its host can read its memory';
    if (policy & POLICY_MIGRATION_AGENT) return 'it allows a migration agent, which can export its memory';
    return undefined;
  }

  /** The digests of the keys that signed the ID block. Without one, the fields are zero. */
  get signers(): string[] {
    const digests = [this.field('idKeyDigest'), this.field('authorKeyDigest')];
    return digests.filter((digest) => !isZero(digest)).map((digest) => digest.toString('hex'));
  }

  tcb(processor: string): Tcb {
    const bytes = this.field('reportedTcb');
    return processor === 'Turin'
      ? { fmc: bytes[0], bootLoader: bytes[1], tee: bytes[2], snp: bytes[3], microcode: bytes[7] }
      : { bootLoader: bytes[0], tee: bytes[1], snp: bytes[6], microcode: bytes[7] };
  }

  isSignedBy({ publicKey: key }: X509Certificate): boolean {
    if (key.asymmetricKeyDetails?.namedCurve !== 'secp384r1') return false;
    const signature = Buffer.concat([this.field('r').toReversed(), this.field('s').toReversed()]);
    return verify('sha384', this.field('signed'), { key, dsaEncoding: 'ieee-p1363' }, signature);
  }
}

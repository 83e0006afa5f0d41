import { createHash, X509Certificate } from 'node:crypto';
import { untrusted } from './claims.js';

/** The processor family of each of AMD's root certificates (ARK), by the SHA-256 of its DER form. */
export const AMD_ROOTS: Readonly<Record<string, string>> = {
  '69d063b45344d26a2e94e1f4210de49ef555308287d4c174445c95639a540bcd': 'Milan',
  '4c6598d19c18719c5dfd4a7d335f674e5bfe1d8f800cea2cf270c10d103db2f1': 'Genoa',
  '1f084161a44bb6d93778a904877d4819cafa5d05ef4193b2ded9dd9c73dd3f6a': 'Turin',
};

const MOST_CERTIFICATES = 32;
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The certificates in a file's content: one in DER, or any number in PEM. Throws if there are none. */
export function certificatesIn(content: Uint8Array | string): X509Certificate[] {
  const blocks = Buffer.from(content).toString('latin1').match(PEM_CERTIFICATE) ?? [content];
  return blocks.map((block) => new X509Certificate(block));
}

/** The certificates of some evidence, which anyone may have supplied. */
export function parseCertificates(contents: readonly (Uint8Array | string)[]): X509Certificate[] {
  let certificates: X509Certificate[];
  try {
    certificates = contents.flatMap(certificatesIn);
    // A key is decoded only when it is first asked for.
    for (const { publicKey } of certificates) void publicKey;
  } catch {
    throw untrusted('one of its certificates is damaged.');
  }
  if (certificates.length > MOST_CERTIFICATES)
    throw untrusted(`it has over ${MOST_CERTIFICATES} certificates.`);
  return certificates;
}

/**
 * Checks that a chip's certificate (VCEK or VLEK) is signed by an intermediate (ASK or ASVK) that a pinned root
 * has signed, and that all three are valid at a time. Returns the root's processor family.
 */
export function verifyChain(
  leaf: X509Certificate,
  others: readonly X509Certificate[],
  now: Date,
  roots: typeof AMD_ROOTS,
): string {
  const familyOf = ({ raw }: X509Certificate): string | undefined =>
    roots[createHash('sha256').update(raw).digest('hex')];
  const issuerOf = (
    subject: X509Certificate,
    among: readonly X509Certificate[],
  ): X509Certificate | undefined =>
    among.find(
      (issuer) => issuer.ca && issuer.subject === subject.issuer && subject.verify(issuer.publicKey),
    );

  const intermediate = issuerOf(leaf, others);
  if (!intermediate) throw untrusted("no certificate of AMD's (ASK or ASVK) vouches for the chip's key.");
  const root = issuerOf(intermediate, others.filter(familyOf));
  if (!root) throw untrusted("its certificates do not lead to one of AMD's roots (ARK).");
  for (const certificate of [leaf, intermediate, root]) checkDates(certificate, now);
  return familyOf(root) as string;
}

function checkDates({ subject, validFrom, validTo }: X509Certificate, now: Date): void {
  const [from, to] = [new Date(validFrom), new Date(validTo)];
  if (from <= now && now <= to) return;
  const name = /^CN=(.*)$/m.exec(subject)?.[1];
  throw untrusted(
    now > to
      ? `the certificate ${name} expired on ${to.toISOString()}.`
      : `the certificate ${name} is not valid before ${from.toISOString()}. Check this computer's clock.`,
  );
}

import { requireInstance } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { readOptions, wrongOption } from '../../core/components/validation.js';
import { suggest } from '../../core/suggest.js';
import { quote } from '../../errors/stemma-error.js';
import {
  type Claims,
  SECURITY_LEVELS,
  type SecurityLevel,
  TCB_PARTS,
  type Tcb,
  untrusted,
} from './claims.js';

/** What a client demands of an enclave. Unless `security` is `insecure`, give `measurement` or `signer`. */
export interface Constraints {
  /** The launch measurement, as 96 hexadecimal digits. */
  readonly measurement?: string;
  /** The SHA-384 of the key that signed the image, likewise. It needs `productId`. */
  readonly signer?: string;
  /** The image's family id, as up to 32 hexadecimal digits. */
  readonly productId?: string;
  /** The lowest security version of the image, by which a signer retires old ones. */
  readonly minimumImageVersion?: number;
  /** The lowest level to accept. Default `secure`. */
  readonly security?: SecurityLevel;
  /** Firmware older than this is `stale`. */
  readonly minimumTcb?: Tcb;
  /** The privilege level at which the enclave's kernel runs. Default 0. */
  readonly vmpl?: number;
}

/** Claims that have met a client's constraints. */
export interface Verdict extends Claims {
  readonly security: SecurityLevel;
}

const declared = {
  measurement: option.string({ optional: true }),
  signer: option.string({ optional: true }),
  productId: option.string({ optional: true }),
  minimumImageVersion: option.integer({ optional: true, min: 0 }),
  security: option.choice(SECURITY_LEVELS, { optional: true }),
  minimumTcb: option.record(option.integer({ min: 0, max: 255 }), { optional: true }),
  vmpl: option.integer({ optional: true, min: 0, max: 3 }),
};

/** Checks constraints and spells them as claims are spelt. A misspelt one must never pass for an absent one. */
export function readConstraints(given: Constraints): Constraints {
  const read: Constraints = readOptions(declared, given, 'constraints', requireInstance);
  const { measurement, signer, productId, security, minimumTcb = {} } = read;
  for (const part of Object.keys(minimumTcb)) {
    if (!TCB_PARTS.includes(part as never))
      throw wrongOption(`constraints.minimumTcb.${part}`, `unknown part. ${suggest(part, TCB_PARTS)}`);
  }
  if (security !== 'insecure' && measurement === undefined && signer === undefined) {
    throw wrongOption(
      'constraints',
      'give the "measurement" or "signer" of the image that you trust, or any code could answer. ' +
        'To try a simulation, set "security" to "insecure".',
    );
  }
  if (security !== 'insecure' && measurement === undefined && productId === undefined)
    throw wrongOption('constraints.productId', 'give it too, or any image of that signer could answer.');
  return {
    ...read,
    measurement: hexadecimal('measurement', measurement, 96, 96),
    signer: hexadecimal('signer', signer, 96, 96),
    productId: hexadecimal('productId', productId, 1, 32),
  };
}

function hexadecimal(
  name: string,
  text: string | undefined,
  fewest: number,
  most: number,
): string | undefined {
  const digits = text?.trim().replace(/^0x/, '').toLowerCase();
  if (digits === undefined) return undefined;
  if (new RegExp(`^[0-9a-f]{${fewest},${most}}$`).test(digits)) return digits.padStart(most, '0');
  const count = fewest === most ? most : `up to ${most}`;
  throw wrongOption(`constraints.${name}`, `expected ${count} hexadecimal digits, not ${quote(text)}.`);
}

/** Holds claims to constraints from {@link readConstraints}, and to the report data that the client expects. */
export function judge(claims: Claims, constraints: Constraints, reportData: Uint8Array): Verdict {
  const { measurement, signer, productId, minimumImageVersion = 0, vmpl = 0 } = constraints;
  if (claims.reportData !== Buffer.from(reportData).toString('hex')) {
    throw untrusted(
      'its evidence was not made for this nonce, key and list of clients. ' +
        'Something on the way has replayed or changed it.',
    );
  }
  const { level, reason } = securityOf(claims, constraints.minimumTcb);
  if (SECURITY_LEVELS.indexOf(level) < SECURITY_LEVELS.indexOf(constraints.security ?? 'secure'))
    throw untrusted(`${reason}. To accept that, set "security" to "${level}".`);
  if (measurement !== undefined && claims.measurement !== measurement)
    throw untrusted(`its measurement is ${claims.measurement}, not ${measurement}.`);
  if (signer !== undefined && !claims.signers.includes(signer))
    throw untrusted(`its image is signed by ${claims.signers.join(' and ') || 'nobody'}, not by ${signer}.`);
  if (productId !== undefined && claims.productId !== productId)
    throw untrusted(`its product id is ${claims.productId}, not ${productId}.`);
  if (claims.imageVersion < minimumImageVersion)
    throw untrusted(`its image has version ${claims.imageVersion}, below ${minimumImageVersion}.`);
  if (claims.vmpl !== undefined && claims.vmpl > vmpl)
    throw untrusted(`its report comes from privilege level (VMPL) ${claims.vmpl}, not ${vmpl}.`);
  return { ...claims, security: level };
}

function securityOf({ exposure, tcb }: Claims, minimum: Tcb = {}): { level: SecurityLevel; reason?: string } {
  if (exposure || !tcb) return { level: 'insecure', reason: exposure };
  // A part that the processor does not have cannot be out of date.
  const old = TCB_PARTS.find((part) => (tcb[part] ?? Number.POSITIVE_INFINITY) < (minimum[part] ?? 0));
  if (!old) return { level: 'secure' };
  return {
    level: 'stale',
    reason: `its firmware is stale: ${old} has version ${tcb[old]}, below ${minimum[old]}`,
  };
}

import { requireInstance } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import { readOptions } from '../core/components/validation.js';

export const MEBIBYTE = 1 << 20;

/** The most content of one mail. Longer letters are spread over several. */
export const MOST_MAIL_CONTENT = 4 * MEBIBYTE;

/** The most that one HTTP body can hold: a full mail and its seal. */
export const MOST_BODY_BYTES = MOST_MAIL_CONTENT + 1024;

/** The most bytes of one request or response. Uploads and downloads take as many as they need. */
export const MOST_LETTER_BYTES = 32 * MEBIBYTE;

/** The most calls under way on one connection. The client holds back any more. */
export const MOST_CALLS = 16;

/** The most client keys that an enclave can be started with. */
export const MOST_CLIENTS = 1000;

/** The limits that an enclave's operator can set. Each applies to every client key on its own. */
export interface Limits {
  /** The size of a client's uploads and models together, in MiB. Default 1,024. */
  readonly storageMegabytes: number;
  /** The memory of a client's process, with its storage and its work, in MiB. Default 4,096. */
  readonly memoryMegabytes: number;
  /** How many uploads and models a client can hold. Default 1,000. */
  readonly objects: number;
  /** How many connections a client can have open. Default 64. */
  readonly connections: number;
  /** A connection that is silent this long ends, and a client without one loses its objects. Default 900. */
  readonly idleSeconds: number;
}

const declared = {
  storageMegabytes: option.integer({ default: 1024, min: 1 }),
  memoryMegabytes: option.integer({ default: 4096, min: 128 }),
  objects: option.integer({ default: 1000, min: 1 }),
  connections: option.integer({ default: 64, min: 1 }),
  idleSeconds: option.number({ default: 900, min: 0.1, max: 7 * 86_400 }),
};

/** Checks limits, and fills in the defaults. */
export function readLimits(given: Partial<Limits> = {}): Limits {
  return readOptions(declared, given, 'limits', requireInstance) as unknown as Limits;
}

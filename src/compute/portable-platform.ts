import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Platform, Sha256 } from './platform.js';

/** The platform of browsers and edge functions: one thread, and no Node import. */
export const platform: Platform = {
  runtime: 'portable',
  threads: 1,
  sha256(): Sha256 {
    const hash = sha256.create();
    return { update: (bytes) => void hash.update(bytes), hex: () => bytesToHex(hash.digest()) };
  },
  nextTurn: () => new Promise((resolve) => setTimeout(resolve)),
  startWorker: () => undefined,
};

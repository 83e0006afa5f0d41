import type { WorkerLink } from './worker-protocol.js';

/** A running SHA-256. */
export interface Sha256 {
  update(bytes: Uint8Array): void;
  /** Ends the hash, and returns it in lower-case hexadecimal. */
  hex(): string;
}

/** What differs between Node and other runtimes. The package's `#platform` import picks one. */
export interface Platform {
  /** The runtime and its version, for provenance. */
  readonly runtime: string;
  /** How many threads to use when the caller does not say. */
  readonly threads: number;
  sha256(): Sha256;
  /** Resolves after timers, messages and input have had a turn. */
  nextTurn(): Promise<void>;
  /** Starts a worker thread, or returns nothing where there are none. `plugins` are modules of users' classes. */
  startWorker(plugins?: readonly string[]): WorkerLink | undefined;
}

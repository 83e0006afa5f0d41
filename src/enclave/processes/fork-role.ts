import { type ChildProcess, fork } from 'node:child_process';
import { createRequire } from 'node:module';
import { StemmaError } from '../../errors/stemma-error.js';
import type { HostOptions } from '../host.js';
import type { Limits } from '../limits.js';
import type { EnclaveOptions } from '../server/start-enclave.js';

/** What a child process is to be. It is the first message that the child gets. */
export type Role =
  | { readonly role: 'compartment'; readonly limits: Limits }
  | { readonly role: 'enclave'; readonly options: EnclaveOptions }
  | { readonly role: 'host'; readonly options: HostOptions };

/**
 * Starts a process that ends when this one does. It has no output to log to, and inherits no flag or variable
 * that could make Node write a report or a snapshot.
 */
export function forkRole(role: Role, execArgv: string[] = []): ChildProcess {
  const child = fork(findScript(), {
    execArgv,
    env: {},
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    serialization: 'advanced',
  });
  // A process that could not be started has no channel, and says so by an error event.
  child.send?.(role, () => undefined);
  return child;
}

function findScript(): string {
  try {
    return createRequire(import.meta.url).resolve('#enclave');
  } catch (cause) {
    throw new StemmaError(
      'UNSUPPORTED',
      'An enclave runs only from the installed package, not from a bundle.',
      { cause },
    );
  }
}

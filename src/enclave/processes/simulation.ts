import type { ChildProcess } from 'node:child_process';
import { type SentError, unpackError } from '../../errors/sent-error.js';
import { StemmaError } from '../../errors/stemma-error.js';
import type { Constraints } from '../attestation/constraints.js';
import type { Server } from '../mail/listen.js';
import type { EnclaveOptions, EnclaveServer } from '../server/start-enclave.js';
import { forkRole, type Role } from './fork-role.js';

/** A host and an enclave on this machine. `url` is the host's. */
export interface Simulation extends Server {
  /** Constraints that this simulation meets, and no other. */
  readonly constraints: Constraints;
  /** The ids of the two processes. */
  readonly pids: { readonly host: number; readonly enclave: number };
}

/**
 * Starts a host and a simulated enclave as processes on loopback, which end with this one at the latest.
 *
 * @example
 * const key = createClientKey();
 * const { url, constraints, close } = await startSimulation({ clients: [key.publicKey] });
 * const enclave = await connect(url, { key, constraints });
 */
export async function startSimulation({
  clients,
  limits,
}: Pick<EnclaveOptions, 'clients' | 'limits'>): Promise<Simulation> {
  const children: ChildProcess[] = [];
  const close = async (): Promise<void> => void (await Promise.all(children.map(end)));
  const start = <Started>(role: Role): Promise<Started & { pid: number }> => {
    const child = forkRole(role);
    children.push(child);
    return started(child, role);
  };
  try {
    const enclave = await start<EnclaveServer>({
      role: 'enclave',
      options: { mode: 'simulation', clients, limits },
    });
    const host = await start<Server>({ role: 'host', options: { enclave: enclave.url } });
    const { measurement, signers, productId } = enclave.claims;
    const constraints = { security: 'insecure', measurement, signer: signers[0], productId } as const;
    return { url: host.url, constraints, pids: { host: host.pid, enclave: enclave.pid }, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function started<Started>(child: ChildProcess, { role }: Role): Promise<Started & { pid: number }> {
  return new Promise((resolve, reject) => {
    const failed = (cause: unknown): void =>
      reject(new StemmaError('IO', `The ${role} did not start.`, { cause }));
    child.on('error', failed).on('exit', failed);
    child.once('message', (message: Started & { error?: SentError }) =>
      message.error ? reject(unpackError(message.error)) : resolve({ ...message, pid: child.pid as number }),
    );
  });
}

function end(child: ChildProcess): Promise<unknown> {
  return new Promise((resolve) => child.once('exit', resolve).kill('SIGKILL') || resolve(undefined));
}

import { softwareAttester } from './attestation/software-evidence.js';
import { connectThrough } from './client/connect.js';
import type { EnclaveClient } from './client/enclave-client.js';
import type { Limits } from './limits.js';
import { createClientKey } from './mail/keys.js';
import type { CompartmentStarter } from './server/compartment.js';
import { Enclave } from './server/enclave.js';

/**
 * A client of an enclave that lives in this process, for tests. Mail is sealed as ever, but there is no host,
 * no socket and no protection.
 */
export async function connectMock({
  limits,
}: {
  readonly limits?: Partial<Limits>;
} = {}): Promise<EnclaveClient> {
  // It brings in all of the library, which other clients do without.
  const { Executor } = await import('./server/executor.js');
  const startCompartment: CompartmentStarter = (checked, { onLetter }) => {
    const executor = new Executor(checked, onLetter);
    // As from a process, no answer comes before `send` has returned.
    return {
      backlog: 0,
      send: (letter) => void setImmediate(() => executor.receive(letter)),
      stop: () => executor.stop(),
    };
  };
  const key = createClientKey();
  const enclave = new Enclave({
    clients: [key.publicKey],
    limits,
    attester: softwareAttester('mock'),
    startCompartment,
  });
  return connectThrough(enclave, { key, constraints: { security: 'insecure' } });
}

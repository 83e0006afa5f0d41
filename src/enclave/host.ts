import { type Courier, httpCourier } from './mail/courier.js';
import { type ListenOptions, listen, type Server } from './mail/listen.js';
import { Refusal } from './mail/refusal.js';

/** Options of {@link startHost}. */
export interface HostOptions extends ListenOptions {
  /** The URL at which the enclave listens. */
  readonly enclave: string;
}

/** Less than a client waits, so that the client hears which of the two is silent. */
const ENCLAVE_TIMEOUT_SECONDS = 15;

/**
 * Starts a host, which passes sealed mail between clients and an enclave. It holds no key and no state, and
 * nobody has to trust it.
 */
export async function startHost(options: HostOptions): Promise<Server> {
  const enclave = await httpCourier(options.enclave, ENCLAVE_TIMEOUT_SECONDS);
  const relay: Courier = {
    deliver: (route, body) =>
      enclave.deliver(route, body).catch((error) => {
        throw error instanceof Refusal ? error : new Refusal('enclaveDown');
      }),
    close: enclave.close,
  };
  return listen(relay, options);
}

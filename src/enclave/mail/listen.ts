import { once } from 'node:events';
import type { Server as HttpServer, IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import { MEBIBYTE, MOST_BODY_BYTES } from '../limits.js';
import { type Courier, ROUTE_PREFIX } from './courier.js';
import { Refusal } from './refusal.js';

/** Where a server listens. */
export interface ListenOptions {
  /** Default 127.0.0.1, which no other machine can reach. */
  readonly address?: string;
  /** By default any free port. */
  readonly port?: number;
}

/** A host or an enclave that is listening. */
export interface Server {
  readonly url: string;
  /** Stops at once. Calls that are under way fail. */
  close(): Promise<void>;
}

const MOST_SOCKETS = 1024;

/** Anyone who can reach the port can send bodies, so all that are held at once share one allowance. */
const MOST_HELD_BYTES = 256 * MEBIBYTE;

const TIMEOUTS = {
  headersTimeout: 10_000,
  requestTimeout: 120_000,
  keepAliveTimeout: 30_000,
  connectionsCheckingInterval: 2000,
};

/** Offers a courier over HTTP, and closes it with the server. It logs nothing. */
export async function listen(
  courier: Courier,
  { address = '127.0.0.1', port = 0 }: ListenOptions,
): Promise<Server> {
  if (typeof address !== 'string' || address === '')
    throw new StemmaError('BAD_OPTION', `address: expected a name or an IP address, not ${quote(address)}.`);
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new StemmaError('BAD_OPTION', `port: expected a whole number up to 65535, not ${quote(port)}.`);
  const server = await createServer(courier);
  server.maxConnections = MOST_SOCKETS;
  await once(server.listen(port, address), 'listening').catch((cause) => {
    const problem = cause.code === 'EADDRINUSE' ? 'It is in use. Choose another.' : `${messageOf(cause)}.`;
    throw new StemmaError('IO', `Cannot listen on port ${port} of ${address}. ${problem}`, { cause });
  });
  // Running out of file descriptors, say, costs one socket and not the server.
  server.on('error', () => undefined);
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`,
    async close() {
      courier.close();
      await new Promise((closed) => server.close(closed).closeAllConnections());
    },
  };
}

async function createServer(courier: Courier): Promise<HttpServer> {
  // A client has no use for these, and starts sooner without them.
  const [{ Hono }, { createAdaptorServer }] = await Promise.all([
    import('hono'),
    import('@hono/node-server'),
  ]);
  let held = 0;

  async function relay(route: string, incoming: IncomingMessage): Promise<Buffer> {
    if (Number(incoming.headers['content-length']) > MOST_BODY_BYTES) throw new Refusal('oversized');
    const chunks: Buffer[] = [];
    let length = 0;
    try {
      for await (const chunk of incoming.iterator({ destroyOnReturn: false })) {
        length += chunk.length;
        held += chunk.length;
        if (length > MOST_BODY_BYTES) throw new Refusal('oversized');
        if (held > MOST_HELD_BYTES) throw new Refusal('busy');
        chunks.push(chunk);
      }
      return await courier.deliver(route, Buffer.concat(chunks.splice(0)));
    } finally {
      held -= length;
    }
  }

  const app = new Hono<{ Bindings: { incoming: IncomingMessage } }>()
    .post(`/${ROUTE_PREFIX}:route{[a-z]+(?:/[0-9a-f]+)?}`, async ({ req, env }) => {
      const reply = (await relay(req.param('route'), env.incoming)) as Buffer<ArrayBuffer>;
      const headers = { 'content-type': 'application/octet-stream', 'content-length': String(reply.length) };
      return new Response(reply, { headers });
    })
    .notFound(() => refuse(new Refusal('misdirected')))
    .onError((error) => refuse(error instanceof Refusal ? error : new Refusal('failed')));
  return createAdaptorServer({
    fetch: app.fetch,
    overrideGlobalObjects: false,
    serverOptions: TIMEOUTS,
  }) as HttpServer;
}

function refuse({ status }: Refusal): Response {
  return new Response(null, { status });
}

import type { IncomingMessage } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import { MOST_BODY_BYTES } from '../limits.js';
import { Refusal } from './refusal.js';

/**
 * Carries a body towards the enclave and brings back the reply, or rejects with a {@link Refusal}. The enclave
 * is one itself, and so is a link to it over HTTP.
 */
export interface Courier {
  /** @internal Users need not have Node's types. */
  deliver(route: string, body: Buffer): Promise<Buffer>;
  close(): void;
}

/** What precedes every route in a URL. It changes when the protocol does. */
export const ROUTE_PREFIX = 'stemma/v1/';

const BUSY_WAIT_MILLISECONDS = 200;

/** A courier to the server at a URL. It gives up on a server that is silent, or busy, for `timeoutSeconds`. */
export async function httpCourier(url: string | URL, timeoutSeconds: number): Promise<Courier> {
  const base = readUrl(url);
  const { Agent, request } = await (base.protocol === 'https:' ? import('node:https') : import('node:http'));
  const agent = new Agent({ keepAlive: true });
  const timeout = timeoutSeconds * 1000;

  const post = (route: string, body: Buffer): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      const headers = { 'content-type': 'application/octet-stream', 'content-length': body.length };
      const sent = request(new URL(ROUTE_PREFIX + route, base), { method: 'POST', agent, headers, timeout });
      let answered = false;
      sent.on('response', (response) => {
        answered = true;
        readReply(response).then(resolve, reject);
      });
      sent.on('timeout', () => sent.destroy(new Error(`no answer in ${timeoutSeconds} seconds`)));
      sent.on('error', (error: NodeJS.ErrnoException) => {
        // The server may have closed an idle socket just now. Mail that did arrive is refused the second time.
        const stale = sent.reusedSocket && !answered && ['ECONNRESET', 'EPIPE'].includes(error.code ?? '');
        if (stale) resolve(post(route, body));
        else reject(error);
      });
      sent.end(body);
    });

  return {
    async deliver(route, body) {
      for (const deadline = performance.now() + timeout; ; await delay(BUSY_WAIT_MILLISECONDS)) {
        try {
          return await post(route, body);
        } catch (error) {
          if (!(error instanceof StemmaError)) throw unreachable(base, error);
          if (!(error instanceof Refusal && error.reason === 'busy' && performance.now() < deadline))
            throw error;
        }
      }
    },
    close: () => agent.destroy(),
  };
}

function readUrl(url: string | URL): URL {
  const base = URL.canParse(String(url)) ? new URL(url) : undefined;
  if (!base || !['http:', 'https:'].includes(base.protocol))
    throw new StemmaError(
      'BAD_OPTION',
      `Expected a URL that starts with http:// or https://, not ${quote(url)}.`,
    );
  if (!base.pathname.endsWith('/')) base.pathname += '/';
  return base;
}

async function readReply(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response) {
    length += chunk.length;
    if (length > MOST_BODY_BYTES) throw new Refusal('malformed');
    chunks.push(chunk);
  }
  if (response.statusCode !== 200) throw Refusal.of(response.statusCode ?? 0);
  return Buffer.concat(chunks);
}

function unreachable({ origin }: URL, cause: unknown): StemmaError {
  const problem = messageOf(cause) || (cause as NodeJS.ErrnoException).code;
  return new StemmaError(
    'IO',
    `The host at ${origin} does not answer (${problem}). It may have stopped, or be dropping mail.`,
    { cause },
  );
}

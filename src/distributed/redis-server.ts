import { isIP } from 'node:net';
import { wrongOption } from '../core/components/validation.js';
import { messageOf, StemmaError } from '../errors/stemma-error.js';
import { loadPackages, type Redis } from './packages.js';

/** People paste passwords that hold `@`, `/` or `#` unescaped, so the credentials run to the last `@`. */
const REDIS_URL = /^(rediss?):\/\/(?:(.*)@)?([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(\d{0,5}))?$/is;

const DEFAULT_PORT = 6379;
const CONNECT_SECONDS = 5;

const NETWORK_PROBLEMS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there. Check the host and the port, and that Redis is running.',
  ECONNRESET: 'it dropped the connection. If it expects TLS, the URL must start with rediss://.',
  ENOTFOUND: 'its host is unknown. Check the name.',
  EAI_AGAIN: 'its host cannot be looked up. Check the name and the network.',
};

/** A Redis server and the way to log in to it. Its password is in no property, message or cause. */
export class RedisServer {
  /** The URL without credentials. */
  readonly name: string;
  readonly #address: { readonly host: string; readonly password?: string } & Record<string, unknown>;

  constructor(url: string) {
    const [, scheme, credentials = '', host, port = DEFAULT_PORT, db] =
      REDIS_URL.exec(String(url).trim()) ?? [];
    // A URL that is not understood is not repeated, since any part of it may be the password.
    if (!scheme || Number(port) < 1 || Number(port) > 65_535)
      throw wrongOption('redis', 'expected a URL like redis://:password@host:6379/0, or rediss://… for TLS.');
    const colon = credentials.indexOf(':');
    const bareHost = host.replace(/^\[|\]$/g, '');
    this.name = `${scheme}://${host}:${port}${db ? `/${db}` : ''}`;
    this.#address = {
      host: bareHost,
      port: Number(port),
      db: Number(db || 0),
      username: unescaped(credentials.slice(0, Math.max(colon, 0))) || undefined,
      password: unescaped(credentials.slice(colon + 1)) || process.env.STEMMA_REDIS_PASSWORD || undefined,
      // Hosted servers choose their certificate by the name, which may not be an address.
      tls:
        scheme.toLowerCase() === 'rediss' ? { servername: isIP(bareHost) ? undefined : bareHost } : undefined,
    };
  }

  /**
   * Connects, or fails within seconds.
   *
   * @param options Those of ioredis. Any `retryStrategy` applies only once the first connection is made.
   */
  async connect(
    options: { retryStrategy?(attempt: number): number; commandTimeout?: number } = {},
  ): Promise<Redis> {
    const { Redis } = await loadPackages();
    let connected = false;
    const redis = new Redis({
      ...this.#address,
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      // Closing waits this long for a silent server to close its end too.
      disconnectTimeout: 100,
      retryStrategy: (attempt: number) => (connected && options.retryStrategy?.(attempt)) || null,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        const silence = new Error(
          `it gave no answer in ${CONNECT_SECONDS} seconds. Check the host and the port.`,
        );
        timer = setTimeout(reject, CONNECT_SECONDS * 1000, silence);
        redis.on('error', reject);
        redis.connect().then(resolve, reject);
      });
      connected = true;
      return redis;
    } catch (error) {
      redis.disconnect();
      throw new StemmaError('IO', `Redis at ${this.name} cannot be reached: ${this.explain(error)}`);
    } finally {
      clearTimeout(timer);
    }
  }

  /** What went wrong, as the end of a sentence. The client's own errors hold the command, password and all. */
  explain(error: unknown): string {
    const { password } = this.#address;
    const message = messageOf(error);
    if (/^(NOAUTH|WRONGPASS)/.test(message)) {
      return password
        ? 'it refuses the user or the password.'
        : 'it needs a password. Set STEMMA_REDIS_PASSWORD, or put it in the URL.';
    }
    const known = NETWORK_PROBLEMS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
    return known ?? (password ? message.replaceAll(password, '…') : message).replace(/\.?\s*$/, '.');
  }
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A percent sign that starts no escape is part of a password that was never escaped.
    return text;
  }
}

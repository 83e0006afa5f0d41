import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Run } from '../../compute/run.js';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import type { HubSettings } from './hub-settings.js';

/** A file of a model on the Hugging Face Hub. */
export interface HubFile {
  /** Such as `Xenova/all-MiniLM-L6-v2`. */
  readonly repository: string;
  /** A branch, tag or commit. */
  readonly revision: string;
  readonly file: string;
}

const MOST_REDIRECTS = 10;

/** Whether a revision is a commit, and not a branch or tag. */
export function isCommit(revision: string): boolean {
  return /^[0-9a-f]{40}$/.test(revision);
}

/** Downloads a file to `path`, and returns the commit that it belongs to. */
export async function download(
  wanted: HubFile,
  path: string,
  settings: HubSettings,
  run: Run,
): Promise<string> {
  const silence = new AbortController();
  const timer = setTimeout(
    () => silence.abort(new Error(`no answer for ${settings.timeoutSeconds} seconds`)),
    1000 * settings.timeoutSeconds,
  );
  const signal = AbortSignal.any(run.signal ? [silence.signal, run.signal] : [silence.signal]);
  try {
    const token = await settings.token();
    const headers = { 'accept-encoding': 'identity', ...(token && { authorization: `Bearer ${token}` }) };
    const { commit, size, sha256 } = await describe(wanted, settings.endpoint, { headers, signal });
    // `fetch` drops the token when it follows a redirect to another origin, such as the Hub's file server.
    const response = await fetch(urlOf({ ...wanted, revision: commit }, settings.endpoint), {
      headers,
      signal,
    });
    if (!response.ok) throw refused(wanted, response.status);
    const arrived = await save(response, path, (done) => {
      timer.refresh();
      run.progress(`downloading ${wanted.file}`, done, size);
    });
    if (arrived.size !== (size ?? arrived.size)) throw new Error(`${arrived.size} of ${size} bytes arrived`);
    if (arrived.sha256 !== (sha256 ?? arrived.sha256)) throw new Error('what arrived has the wrong SHA-256');
    return commit;
  } catch (error) {
    run.signal?.throwIfAborted();
    throw error instanceof StemmaError ? error : failed(wanted, error);
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

interface Content {
  readonly size: number;
  readonly sha256: string;
}

/** Asks about a file with HEAD, as Hugging Face's clients do. Some mirrors name the commit in no other answer. */
async function describe(
  wanted: HubFile,
  endpoint: string,
  request: RequestInit,
): Promise<Partial<Content> & { readonly commit: string }> {
  let url = urlOf(wanted, endpoint);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const { headers, ok, status } = await fetch(url, { ...request, method: 'HEAD', redirect: 'manual' });
    if (status >= 400) throw refused(wanted, status);
    const commit = headers.get('x-repo-commit') ?? '';
    if (isCommit(commit)) {
      const size = Number(headers.get('x-linked-size') ?? (ok ? headers.get('content-length') : 0));
      // The Hub tags a large file with its SHA-256, and a small one with a Git hash.
      const tag = headers.get('x-linked-etag') ?? headers.get('etag') ?? '';
      return { commit, size: size || undefined, sha256: /\b[0-9a-f]{64}\b/.exec(tag)?.[0] };
    }
    // A model that has been renamed redirects within the Hub.
    const next = new URL(headers.get('location') ?? url, url);
    if (ok || next.origin !== url.origin) throw new Error('the server does not answer as the Hub does');
    url = next;
  }
  throw new Error('the server redirects in a circle');
}

function urlOf({ repository, revision, file }: HubFile, endpoint: string): URL {
  if (!URL.canParse(endpoint)) throw new Error('HF_ENDPOINT is not a URL');
  const path = [revision, ...file.split('/')].map(encodeURIComponent).join('/');
  const url = new URL(`${endpoint}/${repository}/resolve/${path}`);
  if (url.username || url.password) throw new Error('HF_ENDPOINT holds a login, which belongs in HF_TOKEN');
  return url;
}

/** Writes a response's body to a file. */
async function save(response: Response, path: string, onBytes: (done: number) => void): Promise<Content> {
  const hash = createHash('sha256');
  let size = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      hash.update(chunk);
      size += chunk.length;
      onBytes(size);
      yield chunk;
    }
  }
  await pipeline(counted, createWriteStream(path, { flush: true }));
  return { size, sha256: hash.digest('hex') };
}

function refused({ repository, revision, file }: HubFile, status: number): Error {
  if (![401, 403, 404].includes(status)) return new Error(`the server answers with status ${status}`);
  const advice =
    status === 404
      ? 'Check the name and the revision. The model must have an ONNX export, as those under "Xenova/" do.'
      : 'Check the name. If the model is private or gated, set HF_TOKEN.';
  return new StemmaError(
    'IO',
    `${quote(repository)} is not a local path, and Hugging Face does not give ${quote(file)} for it ` +
      `at the revision ${quote(revision)} (status ${status}). ${advice}`,
  );
}

function failed({ repository, file }: HubFile, cause: unknown): StemmaError {
  // The message of a failed fetch is only "fetch failed".
  const reason = messageOf(cause instanceof TypeError ? (cause.cause ?? cause) : cause);
  return new StemmaError(
    'IO',
    `${quote(file)} of ${quote(repository)} could not be downloaded (${reason}). ` +
      'Try again, set HF_ENDPOINT to a mirror, or give the path of a local copy.',
    { cause },
  );
}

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
    const { response, header } = await request(wanted, settings, signal);
    const commit = header('x-repo-commit') ?? '';
    if (!/^[0-9a-f]{40}$/.test(commit)) throw new Error('the server does not answer as the Hub does');
    const total = Number(header('x-linked-size') ?? response.headers.get('content-length')) || undefined;
    const sha256 = await save(response, path, (done) => {
      timer.refresh();
      run.progress(`downloading ${wanted.file}`, done, total && Math.max(total, done));
    });
    // The Hub tags a large file with its SHA-256, and a small one with a Git hash.
    const announced = /\b[0-9a-f]{64}\b/.exec(header('x-linked-etag') ?? header('etag') ?? '')?.[0];
    if ((announced ?? sha256) !== sha256) throw new Error('what arrived has the wrong SHA-256');
    return commit;
  } catch (error) {
    run.signal?.throwIfAborted();
    throw error instanceof StemmaError ? error : failed(wanted, error);
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

interface Answer {
  readonly response: Response;
  /** A header of the first response that has it. The Hub's headers come with its redirect to a file server. */
  header(name: string): string | undefined;
}

async function request(wanted: HubFile, settings: HubSettings, signal: AbortSignal): Promise<Answer> {
  const file = wanted.file.split('/').map(encodeURIComponent).join('/');
  const revision = encodeURIComponent(wanted.revision);
  if (!URL.canParse(settings.endpoint)) throw new Error('HF_ENDPOINT is not a URL');
  let url = new URL(`${settings.endpoint}/${wanted.repository}/resolve/${revision}/${file}`);
  if (url.username || url.password) throw new Error('HF_ENDPOINT holds a login, which belongs in HF_TOKEN');
  const [hub, token] = [url.origin, await settings.token()];
  const seen: Headers[] = [];
  while (seen.length <= MOST_REDIRECTS) {
    const headers = new Headers({ 'accept-encoding': 'identity' });
    if (token && url.origin === hub) headers.set('authorization', `Bearer ${token}`);
    const response = await fetch(url, { headers, signal, redirect: 'manual' });
    seen.push(response.headers);
    if (response.ok) {
      return { response, header: (name) => seen.find((own) => own.has(name))?.get(name) ?? undefined };
    }
    await response.body?.cancel();
    const location = response.headers.get('location');
    if (location === null || response.status >= 400) throw refused(wanted, response.status);
    url = new URL(location, url);
  }
  throw new Error('the server redirects in a circle');
}

/** Writes a response's body to a file, and returns its SHA-256. */
async function save(response: Response, path: string, onBytes: (done: number) => void): Promise<string> {
  const hash = createHash('sha256');
  async function* counted(): AsyncGenerator<Uint8Array> {
    let done = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      hash.update(chunk);
      done += chunk.length;
      onBytes(done);
      yield chunk;
    }
  }
  await pipeline(counted, createWriteStream(path, { flush: true }));
  return hash.digest('hex');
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

import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { Run } from '../../../src/compute/run.js';
import { cachedHubFile } from '../../../src/node/embeddings/hub-cache.js';
import { hubSettings } from '../../../src/node/embeddings/hub-settings.js';
import { BertFeaturizer } from '../../../src/node/embeddings/index.js';
import { canEncode } from '../../support/encoders.js';
import { scratchFolder } from '../../support/scratch.js';
import { toyGraph, toyTokenizer } from './toy-encoder.js';

const scratch = scratchFolder();
const COMMIT = '0123456789'.repeat(4);
const wanted = { repository: 'owner/name', revision: 'main', file: 'onnx/model.onnx' };
let caches = 0;

afterEach(() => vi.unstubAllEnvs());

/** A server on loopback that lasts for one test and keeps its requests. */
async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    answer(response, request);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}

const settingsFor = (hub, more) =>
  hubSettings({ HF_ENDPOINT: `${hub.url}/`, HF_HOME: scratch.path(`home-${caches++}`), ...more });

const send = (response, content, headers) =>
  response.writeHead(200, { 'x-repo-commit': COMMIT, ...headers }).end(content);

test("downloads once, with progress, into the layout of Hugging Face's cache", async () => {
  const hub = await serve((response) => send(response, 'weights', { 'content-length': 7 }));
  const settings = settingsFor(hub);
  const progress = [];
  const found = await cachedHubFile(wanted, new Run({ onProgress: (step) => progress.push(step) }), settings);
  const folder = join(settings.cache, 'models--owner--name');
  expect(found).toEqual({ commit: COMMIT, path: join(folder, 'snapshots', COMMIT, 'onnx/model.onnx') });
  expect(readFileSync(found.path, 'utf8')).toBe('weights');
  expect(readFileSync(join(folder, 'refs/main'), 'utf8')).toBe(COMMIT);
  expect(progress.at(-1)).toEqual({ stage: 'downloading onnx/model.onnx', done: 7, total: 7 });
  expect(await cachedHubFile(wanted, new Run(), settings)).toEqual(found);
  expect(
    await cachedHubFile({ ...wanted, revision: COMMIT }, new Run(), { ...settings, offline: true }),
  ).toEqual(found);
  expect(hub.requests.map(({ method, url }) => `${method} ${url}`)).toEqual([
    'HEAD /owner/name/resolve/main/onnx/model.onnx',
    `GET /owner/name/resolve/${COMMIT}/onnx/model.onnx`,
  ]);
});

test('follows a renamed model, on a mirror that names the commit only in answer to HEAD', async () => {
  const hub = await serve((response, { method, url }) => {
    if (url.startsWith('/owner')) response.writeHead(307, { location: url.replace('owner', 'new') }).end();
    else if (method === 'HEAD') send(response);
    else response.end('weights');
  });
  const { path, commit } = await cachedHubFile(wanted, new Run(), settingsFor(hub));
  expect([readFileSync(path, 'utf8'), commit]).toEqual(['weights', COMMIT]);
});

test('follows a redirect to a file server, which does not get the token', async () => {
  const files = await serve((response) =>
    response.writeHead(200, { etag: `"${'f'.repeat(64)}"` }).end('weights'),
  );
  const tag = `"${createHash('sha256').update('weights').digest('hex')}"`;
  const hub = await serve((response) =>
    response.writeHead(302, { location: files.url, 'x-repo-commit': COMMIT, 'x-linked-etag': tag }).end(),
  );
  const { path } = await cachedHubFile(wanted, new Run(), settingsFor(hub, { HF_TOKEN: 'made-up' }));
  expect(readFileSync(path, 'utf8')).toBe('weights');
  expect(hub.requests[0].headers.authorization).toBe('Bearer made-up');
  expect(files.requests[0].headers.authorization).toBeUndefined();
});

/** Answers HEAD in full, and GET with half of the body. */
function sendHalf(response, then) {
  response.writeHead(200, { 'x-repo-commit': COMMIT, 'content-length': 8 });
  if (response.req.method === 'HEAD') response.end();
  else response.write('half', then);
}

test.each([
  ['a missing file', (response) => response.writeHead(404).end(), /must have an ONNX export/],
  ['a private model', (response) => response.writeHead(401).end(), /set HF_TOKEN/],
  ['a fault of the server', (response) => response.writeHead(503).end(), /status 503.*Try again/],
  ['a login page', (response) => response.end('<html>'), /does not answer as the Hub does/],
  ['endless redirects', (response) => response.writeHead(307, { location: '/again' }).end(), /in a circle/],
  ['altered content', (response) => send(response, 'x', { etag: `"${'0'.repeat(64)}"` }), /wrong SHA-256/],
  ['a broken connection', (response) => sendHalf(response, () => response.destroy()), /could not be/],
  ['silence', (response) => sendHalf(response), /no answer for 0.5 seconds/],
])('reports %s and caches nothing', async (name, answer, message) => {
  const settings = settingsFor(await serve(answer), name === 'silence' && { HF_HUB_DOWNLOAD_TIMEOUT: '0.5' });
  const error = await cachedHubFile(wanted, new Run(), settings).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'IO', message: expect.stringMatching(message) });
  expect(readdirSync(settings.cache)).toEqual([]);
});

test("stops with the signal's reason", async () => {
  const settings = settingsFor(await serve((response) => sendHalf(response)));
  const control = new AbortController();
  const run = new Run({ signal: control.signal, onProgress: () => control.abort(new Error('enough')) });
  await expect(cachedHubFile(wanted, run, settings)).rejects.toThrow(/^enough$/);
  expect(readdirSync(settings.cache)).toEqual([]);
});

test('asks for nothing when offline, or for a name that would leave the cache', async () => {
  const hub = await serve((response) => send(response, 'weights'));
  const offline = cachedHubFile(wanted, new Run(), settingsFor(hub, { HF_HUB_OFFLINE: '1' }));
  await expect(offline).rejects.toThrow(/downloads are switched off/);
  for (const change of [{ file: '../model.onnx' }, { file: 'a\\b' }, { revision: 'a/../../b' }]) {
    await expect(cachedHubFile({ ...wanted, ...change }, new Run(), settingsFor(hub))).rejects.toThrow(
      /cannot be/,
    );
  }
  expect(hub.requests).toEqual([]);
});

test("reads Hugging Face's variables in their order of precedence", async () => {
  expect(hubSettings({}).cache).toBe(join(homedir(), '.cache/huggingface/hub'));
  expect(hubSettings({ XDG_CACHE_HOME: 'xdg' }).cache).toBe(join('xdg/huggingface/hub'));
  expect(hubSettings({ XDG_CACHE_HOME: 'xdg', HF_HOME: '~/hf' }).cache).toBe(join(homedir(), 'hf/hub'));
  expect(hubSettings({ HF_HOME: 'hf', HF_HUB_CACHE: 'models' }).cache).toBe('models');
  scratch.write('login/token', 'saved\n');
  const HF_HOME = scratch.path('login');
  expect(await hubSettings({ HF_HOME }).token()).toBe('saved');
  expect(await hubSettings({ HF_HOME, HF_TOKEN: 'given' }).token()).toBe('given');
  expect(await hubSettings({ HF_HOME, HF_HUB_DISABLE_IMPLICIT_TOKEN: 'True' }).token()).toBeUndefined();
});

test.skipIf(!canEncode)('a featurizer takes both files from one commit, and records it', async () => {
  const hub = await serve((response, { url }) =>
    send(response, url.endsWith('.json') ? toyTokenizer() : toyGraph()),
  );
  vi.stubEnv('HF_ENDPOINT', hub.url);
  vi.stubEnv('HF_HUB_CACHE', scratch.path('featurizer'));
  vi.stubEnv('HF_HUB_DISABLE_IMPLICIT_TOKEN', '1');
  vi.stubEnv('HF_HUB_OFFLINE', '0');
  const pinned = await new BertFeaturizer({ model: 'owner/toy' }).pin(new Run());
  expect(pinned.toJSON()).toMatchObject({ model: 'owner/toy', revision: COMMIT });
  expect(hub.requests.filter(({ method }) => method === 'GET').map(({ url }) => url)).toEqual([
    `/owner/toy/resolve/${COMMIT}/onnx/model.onnx`,
    `/owner/toy/resolve/${COMMIT}/tokenizer.json`,
  ]);
});

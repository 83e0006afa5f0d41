import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  connect,
  createClientKey,
  startEnclave,
  startHost,
  startSimulation,
} from '../../src/enclave/index.js';
import { train } from '../../src/index.js';
import { messages, startEndlessTraining } from './examples.js';

async function simulation(count = 1, limits = {}) {
  const keys = Array.from({ length: count }, createClientKey);
  const started = await startSimulation({ clients: keys.map(({ publicKey }) => publicKey), limits });
  onTestFinished(started.close);
  // Far longer than a test may take, so that no error here can come from waiting.
  const options = { constraints: started.constraints, timeoutSeconds: 3600 };
  return { ...started, connect: (client = 0) => connect(started.url, { key: keys[client], ...options }) };
}

/** Training on a pattern that backtracks for ever. It resolves with `{ outcome }` once the recipe has been read. */
function startStuckTraining(client) {
  const tokenizer = { type: 'pattern-tokenizer', pattern: '(a+)+b', matches: 'tokens' };
  const recipe = { featurizer: { type: 'token-pipeline', tokenizer } };
  const data = ['x', 'y'].map((output) => ({ input: 'a'.repeat(60), output }));
  return new Promise((resolve, reject) => {
    const outcome = client
      .train(data, { recipe, onNote: () => resolve({ outcome }) })
      .catch((error) => error);
    outcome.then(reject);
  });
}

describe('in the middle of a job', () => {
  it.each([
    ['host', /The host at .* does not answer/],
    ['enclave', /The host cannot reach the enclave, which may have stopped/],
  ])('killing the %s fails that job and later calls, without a timeout', async (victim, message) => {
    const { connect, pids } = await simulation();
    const client = await connect();
    const { outcome } = await startEndlessTraining(client);
    process.kill(pids[victim], 'SIGKILL');
    expect(await outcome).toMatchObject({ code: 'IO', message: expect.stringMatching(message) });
    await expect(client.list()).rejects.toThrow(message);
    await client.close();
  });

  it('a client whose recipe never yields holds up nobody else, and can clear its way out', async () => {
    const { connect } = await simulation(2);
    const [stuck, other] = [await connect(0), await connect(1)];
    const { outcome } = await startStuckTraining(stuck);
    expect((await (await other.train(messages())).predict('card')).label).toBe('billing');
    await stuck.clear();
    expect((await outcome).message).toMatch(/objects were cleared/);
    expect(await stuck.list()).toEqual([]);
  });

  it.runIf(process.platform === 'linux')("even a stuck client's process ends with the enclave", async () => {
    const { connect, pids } = await simulation();
    await startStuckTraining(await connect());
    const child = Number(readFileSync(`/proc/${pids.enclave}/task/${pids.enclave}/children`, 'utf8'));
    // A process that has ended has no command line, whether or not it has been reaped.
    const commandLine = () => readFile(`/proc/${child}/cmdline`, 'utf8').catch(() => '');
    expect(await commandLine()).toContain('enclave.js');
    process.kill(pids.enclave, 'SIGKILL');
    await expect.poll(commandLine, { timeout: 60_000 }).toBe('');
  });

  it.runIf(process.platform === 'linux')(
    'a client that passes its memory is told so, and starts afresh',
    async () => {
      const client = await (await simulation(1, { memoryMegabytes: 128 })).connect();
      const source = { type: 'gaussian-anomalies', examples: 1e7, features: 2000 };
      await expect(client.train({ recipe: { source } })).rejects.toMatchObject({
        code: 'LIMIT',
        message: expect.stringMatching(/128 MiB of memory/),
      });
      expect((await client.describe('svm')).type).toBe('linear-svm');
    },
  );
});

it('twenty clients at once each get their own right answers', async () => {
  const { connect } = await simulation(20);
  const fingerprints = await Promise.all(
    Array.from({ length: 20 }, async (_, position) => {
      const data = messages(30 + position, position).map(({ input, output }) => ({
        input,
        output: output + position,
      }));
      const client = await connect(position);
      const [remote, local] = [await client.train(data), await train(data)];
      expect(remote.fingerprint).toBe(local.fingerprint);
      expect(await remote.predict('a slow server')).toEqual(local.predict('a slow server'));
      expect(await client.list()).toHaveLength(1);
      await client.close();
      return remote.fingerprint;
    }),
  );
  expect(new Set(fingerprints).size).toBe(20);
});

describe('a client key', () => {
  it('has a limited number of connections, which share its objects', async () => {
    const { connect } = await simulation(1, { connections: 2 });
    const [first, second] = [await connect(), await connect()];
    await expect(connect()).rejects.toMatchObject({
      code: 'LIMIT',
      message: expect.stringMatching(/Close one/),
    });
    const { id } = await first.upload(messages());
    await first.close();
    await second.close();
    expect((await (await connect()).findUpload(id)).id).toBe(id);
  });

  it('loses an idle connection, and then its objects', async () => {
    const { connect } = await simulation(1, { idleSeconds: 1 });
    const client = await connect();
    await client.upload(messages());
    await vi.waitFor(async () => {
      await delay(2500);
      await expect(client.list()).rejects.toThrow(/idle too long/);
    }, 60_000);
    await delay(1000);
    expect(await (await connect()).list()).toEqual([]);
  });
});

describe('a server', () => {
  const clients = [createClientKey().publicKey];

  it('listens on loopback unless told otherwise, and says when its port is taken', async () => {
    const enclave = await startEnclave({ mode: 'simulation', clients });
    const host = await startHost({ enclave: enclave.url });
    onTestFinished(() => Promise.all([host.close(), enclave.close()]));
    expect([enclave.url, host.url].map((url) => new URL(url).hostname)).toEqual(['127.0.0.1', '127.0.0.1']);
    await expect(startHost({ enclave: enclave.url, port: Number(new URL(host.url).port) })).rejects.toThrow(
      /in use/,
    );
  });

  it.each([
    [{ mode: undefined }, /mode: expected "sev-snp" or "simulation"/],
    [{ clients: [] }, /1 to 1000 clients/],
    [
      { clients: [createClientKey()] },
      /^clients: expected a public key of 64 hexadecimal digits, not a private key\.$/,
    ],
    [{ limits: { objets: 5 } }, /Did you mean "objects"/],
    [{ address: '' }, /address: expected/],
  ])('refuses to start with bad options (%#)', async (options, problem) => {
    await expect(startEnclave({ mode: 'simulation', clients, ...options })).rejects.toThrow(problem);
  });

  it("passes on a simulation's error", async () => {
    await expect(startSimulation({ clients: ['abc'] })).rejects.toMatchObject({ code: 'BAD_OPTION' });
  });
});

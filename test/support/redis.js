import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { commandPath } from './command.js';

const absent = (error) => (process.env.CI ? Promise.reject(error) : undefined);
const optional = (name) => import(/* @vite-ignore */ name).catch(absent);

/** The optional peers, which only CI must have. */
export const [bullmq, ioredis] = [await optional('bullmq'), await optional('ioredis')];
export const hasPeers = Boolean(bullmq && ioredis);

/** The server that `source .ci/servers` starts. */
export const redisUrl = process.env.STEMMA_TEST_REDIS;
if (process.env.CI && !redisUrl) throw new Error('CI needs the URL of a Redis server in STEMMA_TEST_REDIS.');

/** Waits until a check passes. */
export const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 10 });

/** Starts the built command, which is killed when the test ends if it is still running. */
export function startCommand(args, env = {}) {
  const child = spawn(process.execPath, [commandPath, ...args], { env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  return { child, output, ended };
}

/** A queue of the test's own, with a view of what lies in it. */
export function testQueue() {
  const name = `test-${randomUUID()}`;
  const redis = new ioredis.Redis(redisUrl);
  const queue = new bullmq.Queue(name, { connection: redis, prefix: 'stemma' });
  onTestFinished(async () => {
    await queue.obliterate({ force: true });
    await queue.close();
    redis.disconnect();
  });
  return {
    name,
    redis,
    queue,
    flags: ['--redis', redisUrl, '--queue', name],
    parcels: () => redis.keys(`stemma:${name}:parcel:*`),
    /** Starts a real worker process, and waits until it serves. */
    async startWorker({ url = redisUrl, lease = 10, more = [] } = {}) {
      const flags = ['--redis', url, '--queue', name, '--threads', '1', '--lease-seconds', String(lease)];
      const worker = startCommand(['worker', ...flags, ...more]);
      await eventually(
        () => worker.output.stderr.includes('Serving') || Promise.reject(worker.output.stderr),
      );
      return worker;
    },
  };
}

/** A loopback server that lasts until the test ends. `cut` drops its connections. */
export async function listen(onConnection = () => undefined) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => undefined));
    onConnection(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => sockets.forEach((socket) => void socket.destroy());
  const close = () => new Promise((resolve) => server.close(resolve) && cut());
  onTestFinished(close);
  return { port: server.address().port, cut, close };
}

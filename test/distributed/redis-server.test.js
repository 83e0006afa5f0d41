import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { connectWorkers, serveQueue } from '../../src/distributed/index.js';
import { hasPeers, listen, startCommand } from '../support/redis.js';

const PASSWORD = 'hunter2';
const urlOf = (port) => `redis://:${PASSWORD}@127.0.0.1:${port}`;

/** The error of some work, none of whose properties or causes holds the password. */
async function failureOf(work) {
  const error = await work.then(
    () => expect.unreachable(),
    (thrown) => thrown,
  );
  expect(inspect(error, { depth: 10, showHidden: true })).not.toContain(PASSWORD);
  return error;
}

async function closedPort() {
  const { port, close } = await listen();
  await close();
  return port;
}

describe.skipIf(!hasPeers)('a Redis that cannot be reached', () => {
  it('is an error for clients and workers, where nothing listens', async () => {
    const port = await closedPort();
    for (const start of [connectWorkers, serveQueue]) {
      expect(await failureOf(start(urlOf(port)))).toMatchObject({
        code: 'IO',
        message: expect.stringContaining(
          `Redis at redis://127.0.0.1:${port} cannot be reached: nothing listens`,
        ),
      });
    }
  });

  it('stops a command before it reads any data', async () => {
    const { status, stderr } = await startCommand([
      'tune',
      'absent.csv',
      '--redis',
      urlOf(await closedPort()),
    ]).ended;
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: Redis at .* nothing listens[^\n]*\n$/),
    ]);
    expect(stderr).not.toContain(PASSWORD);
  });

  it('ends a worker whose server never answers', async () => {
    const { port } = await listen();
    const { status, stderr } = await startCommand(['worker', '--redis', urlOf(port)]).ended;
    expect([status, stderr]).toEqual([1, expect.stringContaining('no answer in 5 seconds')]);
  });

  it('is an error if the server is not Redis, or repeats the password', async () => {
    for (const reply of [
      'HTTP/1.1 400 Bad Request\r\n\r\n',
      `-ERR unknown command, with args '${PASSWORD}'\r\n`,
    ]) {
      const { port } = await listen((socket) => socket.once('data', () => socket.end(reply)));
      expect((await failureOf(connectWorkers(urlOf(port)))).code).toBe('IO');
    }
  });
});

describe('an address that is wrong', () => {
  it.each([
    `:${PASSWORD}@`,
    `redis://:${PASSWORD}`,
    `redis://:${PASSWORD}@`,
    `?password=${PASSWORD}`,
    '',
    undefined,
  ])('is refused without being repeated: %s', async (url) => {
    expect(await failureOf(connectWorkers(url))).toMatchObject({
      code: 'BAD_OPTION',
      message: expect.stringContaining('redis://'),
    });
  });

  it('is not repeated with a misspelt flag', async () => {
    const { status, stderr } = await startCommand(['tune', `--redsi=${urlOf(await closedPort())}`]).ended;
    expect([status, stderr]).toEqual([2, expect.not.stringContaining(PASSWORD)]);
  });
});

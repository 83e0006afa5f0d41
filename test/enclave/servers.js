// Servers for the tests. Each is started here, on a free port of loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTcpServer, connect as openSocket } from 'node:net';
import { createInterface } from 'node:readline';
import { commandPath } from '../support/command.js';

/** Runs `stemma enclave serve …` or `host …`, and resolves with what it prints once it listens. */
export async function startCommand(args, options = {}) {
  const child = spawn(process.execPath, [commandPath, 'enclave', ...args, '--port', '0', '--json'], options);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const exited = once(child, 'close');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof line !== 'string') throw new Error(output);
  return {
    ...JSON.parse(line),
    pid: child.pid,
    output: () => output,
    close: () => child.kill('SIGKILL') && exited,
  };
}

async function listening(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

/** A wire to `url` that records every byte in both directions. */
export async function startTap(url) {
  const streams = [];
  const server = createTcpServer((near) => {
    const far = openSocket(new URL(url).port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      const chunks = [];
      streams.push(chunks);
      from
        .on('data', (chunk) => chunks.push(chunk))
        .on('error', () => to.destroy())
        .pipe(to);
    }
  });
  return { ...(await listening(server)), recording: () => Buffer.concat(streams.flat()) };
}

/** Posts a body as a client would, and gives the status and the reply. */
export async function post(url, route, body) {
  const response = await fetch(`${url}/stemma/v1/${route}`, { method: 'POST', body, duplex: 'half' });
  return { status: response.status, body: Buffer.from(await response.arrayBuffer()) };
}

/**
 * A relay to `url`. While `relay.meddle` is set, it gets `{ action, route, body, pass }` and returns the reply,
 * or nothing to leave the client waiting. `pass(body?, route?)` posts onwards.
 */
export async function startRelay(url) {
  const relay = { meddle: undefined };
  const server = createServer(async (request, response) => {
    const route = request.url.replace('/stemma/v1/', '');
    const body = Buffer.concat(await request.toArray());
    const pass = (sent = body, to = route) => post(url, to, sent);
    const reply = await (relay.meddle
      ? relay.meddle({ action: route.split('/')[0], route, body, pass })
      : pass());
    if (reply) response.writeHead(reply.status).end(reply.body);
  });
  return Object.assign(relay, await listening(server));
}

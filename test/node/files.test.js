import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeFileSafely } from '../../src/node/files.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

it('leaves the old file whole, and nothing else, when a write fails halfway', async () => {
  const path = scratch.write('fails/model', 'old');
  function* pieces() {
    yield 'new';
    throw new Error('Halfway.');
  }
  await expect(writeFileSafely(path, pieces())).rejects.toThrow('Halfway.');
  expect([readFileSync(path, 'utf8'), readdirSync(scratch.path('fails'))]).toEqual(['old', ['model']]);
});

it('leaves the old file whole when the process is killed in a write', async () => {
  const path = scratch.write('killed/model', 'old');
  const script = `
    import { writeFileSafely } from '${new URL('../../dist/node/files.js', import.meta.url)}';
    await writeFileSafely(process.argv[1], (function* () { yield 'new'; process.kill(process.pid, 'SIGKILL'); })());`;
  const [, signal] = await once(spawn(process.execPath, ['--input-type=module', '-e', script, path]), 'exit');
  expect([signal, readFileSync(path, 'utf8')]).toEqual(['SIGKILL', 'old']);
});

it('writes through a link, and keeps a private file private', async () => {
  const path = scratch.write('linked/real', 'old');
  chmodSync(path, 0o600);
  symlinkSync(path, scratch.path('linked/link'));
  await writeFileSafely(scratch.path('linked/link'), ['n', Buffer.from('ew')]);
  expect([
    readFileSync(path, 'utf8'),
    readlinkSync(scratch.path('linked/link')),
    statSync(path).mode & 0o777,
  ]).toEqual(['new', path, 0o600]);
});

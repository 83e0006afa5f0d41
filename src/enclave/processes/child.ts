// The script of every process that `forkRole` starts. Each role loads only its own code.
import { Worker } from 'node:worker_threads';
import { packError } from '../../errors/sent-error.js';
import type { Letter } from '../protocol/letters.js';
import type { Role } from './fork-role.js';

const tell = (message: object): void => void process.send?.(message, () => undefined);

process.on('disconnect', () => process.exit());
process.once('message', (role: Role) => {
  if (role.role !== 'compartment')
    return void serve(role).then(tell, (error) => tell({ error: packError(error) }));
  endWithParent();
  const executor = import('../server/executor.js').then(({ Executor }) => new Executor(role.limits, tell));
  process.on('message', async (letter: Letter) => (await executor).receive(letter));
});

async function serve(role: Exclude<Role, { role: 'compartment' }>): Promise<object> {
  const { close, ...started } =
    role.role === 'host'
      ? await (await import('../host.js')).startHost(role.options)
      : await (await import('../server/start-enclave.js')).startEnclave(role.options);
  return started;
}

/** A thread that is stuck in a client's work never hears of the disconnection, so another keeps watch. */
function endWithParent(): void {
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 500)`;
  new Worker(watch, { eval: true, execArgv: [] }).unref();
}

import type { Command } from 'commander';
import type { EnclaveClient } from '../../enclave/client/enclave-client.js';
import type { TutorialStep } from '../../enclave/tutorials/run-tutorials.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { Terminal } from '../terminal.js';
import { addConnectionFlags, type ConnectionFlags, constraintsOf, withEnclave } from './connection-flags.js';

interface TutorialFlags extends ConnectionFlags {
  readonly compare?: boolean;
  readonly json?: boolean;
}

/** `stemma enclave tutorials` */
export function defineTutorials(command: Command): void {
  command
    .description(
      'Run five tutorials in an enclave. Without --url, start a host and a simulated enclave for them.',
    )
    .argument('[folder]', 'holds Iris, red wine quality and MNIST; without it, data is generated')
    .option('--compare', 'run them locally too, and fail if any result differs')
    .option('--json', 'print a line of JSON for each step')
    .action(run);
  addConnectionFlags(command);
}

async function run(folder: string | undefined, flags: TutorialFlags): Promise<void> {
  const terminal = new Terminal();
  const { generateTutorialData, openTutorialData } = await import('../../enclave/tutorials/tutorial-data.js');
  const { runTutorials } = await import('../../enclave/tutorials/run-tutorials.js');
  const data = folder === undefined ? generateTutorialData() : await openTutorialData(folder);
  if (folder === undefined) terminal.note('No folder is given, so the data is generated.');
  const use = (enclave: EnclaveClient): Promise<void> =>
    show(runTutorials(enclave, data, flags), flags, terminal);
  if (flags.url !== undefined) return withEnclave(flags, terminal, use);

  if ([flags.key, ...Object.values(constraintsOf(flags))].some((value) => value !== undefined))
    throw new StemmaError(
      'BAD_OPTION',
      'A key and constraints are for an enclave that is running. Give its --url.',
    );
  const { connect, createClientKey, startSimulation } = await import('../../enclave/index.js');
  const key = createClientKey();
  const { url, constraints, pids, close } = await startSimulation({ clients: [key.publicKey] });
  try {
    terminal.note(
      `Started a host (process ${pids.host}) and a simulated enclave (process ${pids.enclave}) at ${url}.`,
    );
    const enclave = await connect(url, { key, constraints });
    await use(enclave).finally(() => enclave.close());
  } finally {
    await close();
  }
}

async function show(
  steps: AsyncIterable<TutorialStep>,
  { json, compare }: TutorialFlags,
  terminal: Terminal,
): Promise<void> {
  const differing: string[] = [];
  for await (const step of steps) {
    const { tutorial, title, text, fingerprint, sameAsLocal } = step;
    if (sameAsLocal === false) differing.push(`${tutorial}: ${title}`);
    const lines = [
      `== ${tutorial}: ${title}`,
      ...(fingerprint ? [`fingerprint ${fingerprint}\n`] : []),
      text,
      '',
    ];
    await (json ? terminal.json(step) : terminal.print(lines.join('\n')));
  }
  if (differing.length > 0)
    throw new StemmaError(
      'TRAINING_FAILED',
      `These steps differ from local runs:\n  ${differing.join('\n  ')}`,
    );
  if (compare) terminal.note('Every step gave the same result as a local run.');
}

import type { Command } from 'commander';
import type { Source } from '../../core/data/source.js';
import type { Model } from '../../core/model/model.js';
import { nodeCatalog } from '../../node/catalog.js';
import { reproduce } from '../../node/reproduce.js';
import { formatDifferences } from '../difference-lines.js';
import { addDataFlags, type DataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { summaryJson } from '../summary.js';

interface ReproduceFlags extends DataFlags {
  readonly data?: string;
  readonly from?: string;
}

/** `stemma reproduce` */
export function define(command: Command): void {
  command
    .description('Train a model again from its provenance, and confirm its fingerprint.')
    .argument('<model>', 'a model file')
    .option('--data <data>', 'the training data, if it has moved or needs a password')
    .option('--from <model>', 'an ancestor to start from, for a model that was continued or compressed')
    .action(run);
  addDataFlags(command);
}

async function run(path: string, flags: ReproduceFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal, components } = invocation;
  const original = await invocation.loadModel(path);
  const data = flags.data === undefined ? undefined : await moved(original, flags.data, invocation);
  const { reproduced, model, differences } = await reproduce(original, {
    ...invocation.options,
    components,
    data,
    from: flags.from === undefined ? undefined : await invocation.loadModel(flags.from),
  });
  const cause = differences.some(({ path }) => path.endsWith('.sha256'))
    ? 'The data has changed.'
    : 'The same data and recipe gave another model.';
  if (flags.json)
    await terminal.json({
      ...summaryJson(model),
      reproduced,
      expected: original.fingerprint,
      differences,
    });
  else if (reproduced) await terminal.print(`Reproduced. The fingerprint is ${model.fingerprint}.`);
  if (reproduced) return;
  const fingerprints = { path: 'fingerprint', first: original.fingerprint, second: model.fingerprint };
  terminal.warn(
    `Not reproduced. ${cause}\n${formatDifferences([...differences, fingerprints], 'recorded', 'now')}`,
  );
  process.exitCode = 1;
}

/** The recorded source at a new address, so that it is read as it was. */
function moved(model: Model, address: string, invocation: Invocation): Source | Promise<Source> {
  const { source } = model.provenance.data;
  const name = ['path', 'database'].find((option) => option in source);
  if (!name) return invocation.openData(address, { model });
  return nodeCatalog()
    .with(invocation.components)
    .build<Source>({ ...source, [name]: address }, { kind: 'source' });
}

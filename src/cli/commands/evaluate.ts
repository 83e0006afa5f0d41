import type { Command } from 'commander';
import { evaluate } from '../../evaluate/evaluate.js';
import { addDataFlags, type DataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { summaryJson } from '../summary.js';

/** `stemma evaluate` */
export function define(command: Command): void {
  command
    .description('Measure a model on data with known answers.')
    .argument('<model>', 'a model file')
    .argument('<data>', 'a folder of class folders, a file, a database, or - for standard input')
    .action(run);
  addDataFlags(command);
}

async function run(modelPath: string, dataPath: string, flags: DataFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const model = await invocation.loadModel(modelPath);
  const data = await invocation.openData(dataPath, { model });
  const evaluation = await evaluate(model, data, { ...invocation.options, keepInputs: false });
  const { examples, skipped } = evaluation.provenance.data;
  if (flags.json) await invocation.terminal.json({ ...summaryJson(model, evaluation), examples, skipped });
  else await invocation.terminal.print(String(evaluation));
}

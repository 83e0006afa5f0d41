import type { Command } from 'commander';
import { evaluate } from '../../evaluate/evaluate.js';
import { writeFileSafely } from '../../node/files.js';
import { addDataFlags, collect, type DataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { requireModelFirst } from '../paths.js';
import { summaryJson } from '../summary.js';

interface EvaluateFlags extends DataFlags {
  readonly html?: string;
  readonly target?: readonly string[];
}

/** `stemma evaluate` */
export function define(command: Command): void {
  command
    .description('Measure a model on data with known answers.')
    .argument('<model>', 'a model file')
    .argument('<data>', 'a folder of class folders, a file, a database, or - for standard input')
    .option('--target <column>', 'the column of the answers, if it is not that of training', collect)
    .option('--html <file>', 'also write a report with charts and the worst mistakes')
    .action(run);
  addDataFlags(command);
}

async function run(modelPath: string, dataPath: string, flags: EvaluateFlags): Promise<void> {
  const { html, target } = flags;
  requireModelFirst(modelPath, dataPath);
  const invocation = await Invocation.start(flags);
  invocation.expectOutput(html, 'results');
  const model = await invocation.loadModel(modelPath);
  const data = await invocation.openData(dataPath, { model });
  // A detector's evaluation prints where its strangest examples are.
  const keepInputs = html !== undefined || model.task === 'anomaly';
  const evaluation = await evaluate(model, data, { ...invocation.options, keepInputs, target });
  if (html !== undefined) {
    const { evaluationReport } = await import('../../report/evaluation-report.js');
    await writeFileSafely(html, [await evaluationReport(evaluation, { model })]);
    invocation.terminal.note(`Wrote ${html}.`);
  }
  const { examples, skipped } = evaluation.provenance.data;
  if (flags.json) await invocation.terminal.json({ ...summaryJson(model, evaluation), examples, skipped });
  else await invocation.terminal.print(String(evaluation));
}

import { type Command, Option } from 'commander';
import { exportOnnx } from '../../interop/onnx/export-onnx.js';
import { writeFileSafely } from '../../node/files.js';
import { addCommonFlags, type CommonFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { summaryJson } from '../summary.js';

interface ExportFlags extends CommonFlags {
  readonly onnx: string;
  readonly precision: '32' | '64';
}

/** `stemma export` */
export function define(command: Command): void {
  const precision = new Option('--precision <bits>', 'of every number; 32 suits runtimes that lack float64');
  command
    .description('Write a linear model or trees, with the fitted transformations, as an ONNX model.')
    .argument('<model>', 'a model file')
    .requiredOption('--onnx <file>', 'the file to write')
    .addOption(precision.choices(['32', '64']).default('64'))
    .action(run);
  addCommonFlags(command);
}

async function run(path: string, flags: ExportFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  invocation.expectOutput(flags.onnx, 'results');
  const model = await invocation.loadModel(path);
  const precision = flags.precision === '32' ? 32 : 64;
  await writeFileSafely(flags.onnx, [exportOnnx(model, { precision })]);
  invocation.terminal.note(
    `Saved ${flags.onnx}. Its input "features" takes rows of ${model.features.size} float${precision} numbers, which its ` +
      `metadata "stemma.features" names. The featurizer, "${model.space.featurizer.type}", is not part of the graph.`,
  );
  if (flags.json) await invocation.terminal.json({ ...summaryJson(model), onnx: flags.onnx, precision });
}

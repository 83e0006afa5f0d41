import type { Command } from 'commander';
import type { Source } from '../../core/data/source.js';
import type { EnclaveClient } from '../../enclave/client/enclave-client.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { saveModel } from '../../node/model-files.js';
import { planTraining } from '../../workflow/plan-training.js';
import type { Recipe } from '../../workflow/recipe.js';
import { addDataFlags } from '../flags.js';
import { Invocation } from '../invocation.js';
import { addRecipeFlags, openTraining, type RecipeFlags } from '../recipe-flags.js';
import { savedLine, summaryJson, summaryLine } from '../summary.js';
import { addConnectionFlags, type ConnectionFlags, withEnclave } from './connection-flags.js';

interface TrainFlags extends RecipeFlags, ConnectionFlags {
  readonly out?: string;
  readonly test?: string;
  readonly validation?: string;
}

/** `stemma enclave train` */
export function defineTrain(command: Command): void {
  command
    .description('Upload data, train a model in the enclave, download it, and leave nothing there.')
    .argument('[data]', 'a folder of class folders, a file, a database, or - for standard input')
    .option('-o, --out <model>', 'download the model to this file')
    .option('--test <data>', 'evaluate the model on this data, in the enclave')
    .option('--validation <data>', 'held-out data, for learners that stop early')
    .action(async (path: string | undefined, flags: TrainFlags) => {
      const invocation = await Invocation.start(flags);
      invocation.expectOutput(flags.out, 'a model');
      await withEnclave(flags, invocation.terminal, (enclave) => run(enclave, path, flags, invocation));
    });
  addDataFlags(addRecipeFlags(addConnectionFlags(command)));
}

async function run(
  enclave: EnclaveClient,
  path: string | undefined,
  flags: TrainFlags,
  invocation: Invocation,
): Promise<void> {
  const { terminal } = invocation;
  const { source, options } = await openTraining(path, flags, invocation);
  const { catalog, components, recipe, ...choices } = options;
  const open = async (other: string | undefined): Promise<Source | undefined> => {
    if (other === undefined) return undefined;
    // The plan that the enclave will make too settles doubts about the file, as in local training.
    const { task, featurizer } = await planTraining(source, { ...options, onNote: undefined });
    const inputKind = await source.inputKind();
    return invocation.openData(other, { task, inputKind, columns: featurizer.columns, labels: undefined });
  };
  const [test, validation] = [await open(flags.test), await open(flags.validation)];

  // Ctrl-C cancels the call, so that the enclave stops working and the uploads are deleted.
  const interruption = new AbortController();
  const { signal } = interruption;
  process.once('SIGINT', () => interruption.abort(new StemmaError('IO', 'Interrupted.')));

  // A recipe's own source has been opened here, and goes as the data.
  const sent = recipe && ({ ...recipe, source: undefined } as Recipe);
  const model = await enclave.train(source, { ...choices, recipe: sent, validation, signal });
  try {
    if (flags.out !== undefined)
      await saveModel(await model.download({ ...terminal.listeners, signal }), flags.out);
    if (!flags.json) await terminal.print(`Trained ${summaryLine(model)}`);
    terminal.note(savedLine(flags.out));
    const evaluation = test && (await model.evaluate(test, { ...invocation.options, signal }));
    if (flags.json) await terminal.json(summaryJson(model, evaluation));
    else if (evaluation) await terminal.print(`\n${evaluation}`);
  } finally {
    await model.delete();
  }
}

import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { formatTable } from '../../core/text-table.js';
import { quote } from '../../errors/stemma-error.js';
import { saveModel } from '../../node/model-files.js';
import { compareProvenance, type Difference, redactProvenance } from '../../workflow/provenance.js';
import { recipeOf } from '../../workflow/recipe.js';
import { describeModel } from '../describe-model.js';
import { addDataFlags } from '../flags.js';
import { inspectData } from '../inspect-data.js';
import { Invocation } from '../invocation.js';
import { addRecipeFlags, type RecipeFlags } from '../recipe-flags.js';
import { summaryJson } from '../summary.js';

interface InspectFlags extends RecipeFlags {
  readonly recipe?: boolean;
  readonly compare?: string;
  readonly redact?: string;
}

/** `stemma inspect` */
export function define(command: Command): void {
  command
    .description('Show how a model was made, or how data would be read.')
    .argument('<path>', 'a model file, or data')
    .option('--recipe', "print the model's recipe, for --config")
    .option('--compare <model>', "list how another model's provenance differs")
    .option('--redact <model>', 'save a copy in which all that is known of the data is replaced by a hash')
    .action(run);
  addDataFlags(addRecipeFlags(command));
}

async function run(path: string, flags: InspectFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal } = invocation;
  if (!(flags.recipe || flags.compare || flags.redact || isModelFile(path)))
    return inspectData(path, flags, invocation);
  let model = await invocation.loadModel(path);
  if (flags.recipe)
    return terminal.print(JSON.stringify(recipeOf(model.provenance), null, flags.json ? 0 : 2));
  if (flags.compare !== undefined) {
    const differences = compareProvenance(
      model.provenance,
      (await invocation.loadModel(flags.compare)).provenance,
    );
    return flags.json
      ? terminal.json({ differences })
      : terminal.print(formatDifferences(differences, path, flags.compare));
  }
  if (flags.redact !== undefined) {
    model = redactProvenance(model);
    await saveModel(model, flags.redact);
    terminal.note(`Saved ${flags.redact}.`);
  }
  await (flags.json
    ? terminal.json({ ...summaryJson(model), provenance: model.provenance })
    : terminal.print(describeModel(model)));
}

/** Differences in provenance as a table, under the names of their two sides. */
export function formatDifferences(differences: readonly Difference[], first: string, second: string): string {
  if (differences.length === 0) return 'The provenances are the same.';
  const show = (value: unknown): string => (value === undefined ? '(none)' : quote(value));
  return formatTable(
    [['', first, second], ...differences.map((found) => [found.path, show(found.first), show(found.second)])],
    3,
  );
}

/** By its name or its first bytes, so that a damaged model is refused as one instead of being read as data. */
function isModelFile(path: string): boolean {
  if (/\.(stemma|safetensors)$/i.test(path)) return true;
  try {
    if (!statSync(path).isFile()) return false;
    const [start, descriptor] = [Buffer.alloc(23), openSync(path, 'r')];
    readSync(descriptor, start);
    closeSync(descriptor);
    return start.includes('{"__metadata__"');
  } catch {
    return false;
  }
}

import type { Command } from 'commander';
import { saveModel } from '../../node/model-files.js';
import { planTraining } from '../../workflow/plan-training.js';
import { compareProvenance, redactProvenance } from '../../workflow/provenance.js';
import { recipeOf } from '../../workflow/recipe.js';
import { describeModel } from '../describe-model.js';
import { formatDifferences } from '../difference-lines.js';
import { addDataFlags } from '../flags.js';
import { inspectData } from '../inspect-data.js';
import { Invocation } from '../invocation.js';
import { isModelFile } from '../paths.js';
import { addRecipeFlags, openTraining, type RecipeFlags } from '../recipe-flags.js';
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
    .option('--recipe', 'print the recipe of the model, or the one inferred for the data, for --config')
    .option('--compare <model>', "list how another model's provenance differs")
    .option('--redact <model>', 'save a copy in which all that is known of the data is replaced by a hash')
    .action(run);
  addDataFlags(addRecipeFlags(command));
}

async function run(path: string, flags: InspectFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const { terminal } = invocation;
  const printRecipe = (recipe: object): Promise<void> =>
    terminal.print(JSON.stringify(recipe, null, flags.json ? 0 : 2));
  if (!(flags.compare || flags.redact || isModelFile(path))) {
    if (!flags.recipe) return inspectData(path, flags, invocation);
    const { source, options } = await openTraining(path, flags, invocation);
    const { task, featurizer, transformations, trainer } = await planTraining(source, options);
    return printRecipe({ task, source, featurizer, transformations, trainer });
  }
  let model = await invocation.loadModel(path);
  if (flags.recipe) return printRecipe(recipeOf(model.provenance));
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

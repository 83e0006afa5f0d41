import { countLabels } from '../core/data/outputs.js';
import { formatCount, formatTable } from '../core/text-table.js';
import { planTraining } from '../workflow/plan-training.js';
import { readByPlan } from '../workflow/train.js';
import type { Invocation } from './invocation.js';
import { openTraining, type RecipeFlags } from './recipe-flags.js';

/** `stemma inspect DATA`: what training would make of the data. */
export async function inspectData(path: string, flags: RecipeFlags, invocation: Invocation): Promise<void> {
  const { source, options } = await openTraining(path, flags, invocation);
  const { task, size, features, examples } = await readByPlan(
    source,
    await planTraining(source, options),
    options,
  );
  const { outputs } = examples;
  const labels =
    outputs.form === 'label'
      ? Array.from(countLabels(outputs), (count, id) => ({ label: outputs.names[id], count }))
      : [];
  if (flags.json) return invocation.terminal.json({ task, examples: size, features: features.size, labels });
  const balance = formatTable(labels.map(({ label, count }) => [label, formatCount(count)]));
  await invocation.terminal.print(
    `${formatCount(size)} examples, ${formatCount(features.size)} features.\n\n${balance}`,
  );
}

import { countOf, formatCount, formatTable } from '../core/text-table.js';
import { type DataReport, inspectData as reportOn } from '../workflow/inspect-data.js';
import type { Invocation } from './invocation.js';
import { openTraining, type RecipeFlags } from './recipe-flags.js';

/** Longer lists are cut. `--json` has them whole. */
const MOST_LINES = 60;

/** `stemma inspect DATA`: what training would make of the data. */
export async function inspectData(path: string, flags: RecipeFlags, invocation: Invocation): Promise<void> {
  const { source, options } = await openTraining(path, flags, invocation);
  const report = await reportOn(source, options);
  await (flags.json ? invocation.terminal.json(report) : invocation.terminal.print(describe(report)));
}

function describe({
  task,
  examples,
  features,
  columns,
  labels = [],
  targets = [],
  sampleFeatures,
}: DataReport): string {
  const purpose = task
    ? `The task is ${task}.`
    : columns
      ? 'Name a column with --target to see its labels.'
      : 'There are no labels.';
  // In tagging the labels are those of tokens, which outnumber the examples.
  const total = task === 'tag' ? labels.reduce((sum, { count }) => sum + count, 0) : examples;
  return [
    `${countOf(examples, 'example')}, ${countOf(features, 'feature')}. ${purpose}`,
    section(
      ['column', 'type', 'missing', ''],
      (columns ?? []).map(({ name, type, missing, remarks }) => [
        name,
        type,
        formatCount(missing),
        remarks.join('; '),
      ]),
      4,
    ),
    section(
      ['label', 'count', 'share'],
      labels.map(({ label, count }) => [label, formatCount(count), `${((100 * count) / total).toFixed(1)}%`]),
    ),
    section(
      ['target', 'min', 'mean', 'max'],
      targets.map(({ name, min, mean, max }) => [name, ...[min, mean, max].map(short)]),
    ),
    section(
      [`feature of the first ${task === 'tag' ? 'token' : 'example'}`, 'value'],
      sampleFeatures.map(({ name, value }) => [name, short(value)]),
    ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function section(heading: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): string {
  if (rows.length === 0) return '';
  const more =
    rows.length > MOST_LINES ? `\nand ${formatCount(rows.length - MOST_LINES)} more, which --json lists` : '';
  return formatTable([heading, ...rows.slice(0, MOST_LINES)], textColumns) + more;
}

function short(value: number): string {
  return Number.isNaN(value)
    ? 'missing'
    : String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

import type { Command } from 'commander';
import { formatTable } from '../../core/text-table.js';
import { nodeCatalog } from '../../node/catalog.js';
import { type Description, describeClass } from '../../workflow/describe.js';
import { typeOfLearner } from '../../workflow/learner.js';
import { addCommonFlags, type CommonFlags } from '../flags.js';
import { Invocation } from '../invocation.js';

/** `stemma describe` */
export function define(command: Command): void {
  command
    .description('List the components that a recipe can name, or the options of one.')
    .argument('[type]', 'a type such as linear-svm, or a kind such as trainer')
    .action(run);
  addCommonFlags(command);
}

async function run(name: string | undefined, flags: CommonFlags): Promise<void> {
  const { terminal, components } = await Invocation.start(flags);
  const catalog = nodeCatalog().with(components);
  const listed = catalog.classes(name && kindOf(name)).map(describeClass);
  if (listed.length > 0) return flags.json ? terminal.json(listed) : terminal.print(formatList(listed));
  const description = describeClass(catalog.classOf(typeOfLearner(name as string), { path: 'describe' }));
  await (flags.json ? terminal.json(description) : terminal.print(formatOptions(description)));
}

/** A kind as people ask for it, such as `learners`. */
function kindOf(name: string): string {
  return name.replace(/s$/, '').replace(/^learner$/, 'trainer');
}

function formatList(descriptions: readonly Description[]): string {
  const kinds = [...new Set(descriptions.map(({ kind }) => kind))].sort();
  const section = (kind: string): string =>
    `${kind}\n${formatTable(
      descriptions.filter((found) => found.kind === kind).map(({ type, help }) => [`  ${type}`, help]),
      2,
    )}`;
  return kinds.map(section).join('\n\n');
}

function formatOptions({ type, kind, help, options }: Description): string {
  const paragraphs = options.map((option) => {
    const fallback = /^(required|optional)$/.test(option.default)
      ? option.default
      : `default ${option.default}`;
    return `  ${option.name}: ${option.values}; ${fallback}\n      ${option.help}`;
  });
  return [
    `${type} (${kind}): ${help}`,
    '',
    ...(options.length > 0 ? paragraphs : ['  It has no options.']),
  ].join('\n');
}

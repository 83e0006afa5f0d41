// The pages of the manual that are made from the declarations of components and commands.
import { createProgram } from '../../dist/cli/main.js';
import { nodeCatalog } from '../../dist/node/catalog.js';
import { describeClass } from '../../dist/workflow/describe.js';

const GENERATED = '<!-- `npm run docs` writes this page. -->';

const cell = (text) => text.replaceAll('|', '\\|').replace(/[<*]/g, '\\$&');
const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const page = (...blocks) => `${[GENERATED, ...blocks.flat(Number.POSITIVE_INFINITY)].join('\n\n')}\n`;
const contents = (names) => names.map((name) => `[${name}](#${name.replaceAll(' ', '-')})`).join(' · ');

const byType = (a, b) => (a.definition.type < b.definition.type ? -1 : 1);

function componentBlocks(Class) {
  const { type, help, options } = describeClass(Class);
  const rows = options.map((option) => [
    code(option.name),
    cell(option.values),
    /^(required|optional)$/.test(option.default) ? option.default : code(option.default),
    cell(option.help),
  ]);
  return [
    `### ${type}`,
    help,
    rows.length > 0 ? table(['Option', 'Values', 'Default', 'Meaning'], rows) : [],
  ];
}

/** Every built-in component with its options. */
export function optionsPage() {
  const catalog = nodeCatalog();
  const kinds = [...new Set(catalog.classes().map(({ kind }) => kind))].sort();
  return page(
    '# Components and their options',
    'A [recipe](recipes.md) names a component by its type. Its class takes the same options, and ' +
      '`stemma describe TYPE` prints them.',
    contents(kinds),
    kinds.map((kind) => [`## ${kind}`, catalog.classes(kind).sort(byType).map(componentBlocks)]),
  );
}

const withDescendants = (command) => command.commands.flatMap((sub) => [sub, ...withDescendants(sub)]);
const fullName = (command) => (command.parent ? `${fullName(command.parent)} ${command.name()}` : 'stemma');
const groupOf = (option) => option.helpGroupHeading?.replace(/( \(.*)?:$/, '');

/** Every command with its flags. A group of flags that several commands have in full is listed once. */
export async function commandsPage() {
  const program = await createProgram();
  const help = program.createHelp();
  const commands = withDescendants(program);
  const flagRows = (options) =>
    options.map((option) => [code(option.flags), cell(help.optionDescription(option))]);
  const inGroup = (command, group) => command.options.filter((option) => groupOf(option) === group);
  const train = commands.find((command) => command.name() === 'train');
  const groups = [...new Set(train.options.map(groupOf))].filter(Boolean);
  const hasAll = (command, group) =>
    String(flagRows(inGroup(command, group))) === String(flagRows(inGroup(train, group)));

  const commandBlocks = (command) => {
    const shared = groups.filter((group) => hasAll(command, group));
    const rows = [
      ...command.registeredArguments.map((argument) => [code(argument.name()), cell(argument.description)]),
      ...flagRows(command.options.filter((option) => !option.hidden && !shared.includes(groupOf(option)))),
    ];
    return [
      `## ${fullName(command)}`,
      `\`${help.commandUsage(command)}\``,
      command.description(),
      rows.length > 0 ? table(['Argument', 'Meaning'], rows) : [],
      shared.length > 0 ? `Also: ${contents(shared.map((group) => group.toLowerCase()))}` : [],
    ];
  };
  return page(
    '# Commands and their flags',
    '[The command line](command-line.md) describes output and exit codes.',
    contents(commands.map(fullName)),
    commands.map(commandBlocks),
    groups.map((group) => [`## ${group}`, table(['Flag', 'Meaning'], flagRows(inGroup(train, group)))]),
  );
}

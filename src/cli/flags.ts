import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Json } from '../core/json.js';
import type { FormatOptions } from '../formats/detect.js';
import type { Settings } from '../workflow/settings.js';

/** The flags that every command takes. */
export interface CommonFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly plugin?: readonly string[];
}

/** The flags of every command that reads data. */
export interface DataFlags
  extends CommonFlags,
    Pick<
      FormatOptions,
      'format' | 'header' | 'encoding' | 'delimiter' | 'sheet' | 'labels' | 'decimalMark' | 'dateOrder'
    > {
  readonly query?: string;
  readonly skipBadRows?: boolean;
  readonly threads?: number;
}

/** Declares {@link CommonFlags}. Call it last, as it starts a group in the help. */
export function addCommonFlags(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--json', 'print the result as JSON')
    .option('--quiet', 'print no notes or progress, only warnings')
    .option('--plugin <file>', 'a module that exports your own components (repeatable)', collect);
}

/** Declares {@link DataFlags}. Call it last, as it starts a group in the help. */
export function addDataFlags(command: Command): Command {
  command
    .optionsGroup('Reading data:')
    .option('--format <name>', 'the format, such as csv or jsonl, if it is not detected')
    .option('--header <a,b,c>', 'the column names of a table that has none', commaList)
    .option('--encoding <name>', 'the character encoding, if it is not detected')
    .option('--delimiter <character>', 'what separates cells, if it is not detected', (text) =>
      /^(\\t|tab)$/.test(text) ? '\t' : text,
    )
    .addOption(
      new Option('--decimal-mark <mark>', 'for numbers such as 1,234, if it is not detected').choices([
        '.',
        ',',
      ]),
    )
    .addOption(
      new Option('--date-order <order>', 'for dates such as 01/02/2024, if it is not detected').choices([
        'day-first',
        'month-first',
      ]),
    )
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--labels <file>', 'the labels that go with an IDX file')
    .option('--query <sql>', 'the query or table, if the data is a database')
    .option('--skip-bad-rows', 'skip and count bad rows instead of stopping at the first');
  return addCommonFlags(command).option(
    '--threads <n>',
    'threads to use (default: one per core, up to 8)',
    wholeNumber,
  );
}

/** Reads a flag's value as a whole number of at least 0. */
export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** Reads `a,b,c`, and adds to what earlier uses of the flag gave. */
export function commaList(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

/** Gathers the values of a flag that can be repeated. */
export function collect(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Splits `name=value` at the equals sign before a JSON object, list or string, or else at the last one. */
export function assignment(text: string): [string, string] {
  const json = text.search(/=[{["]/);
  const at = json < 0 ? text.lastIndexOf('=') : json;
  if (at < 1) throw new InvalidArgumentError('Write it as name=value.');
  return [text.slice(0, at), text.slice(at + 1)];
}

/** Gathers `option=value` flags. */
export function settingsFlag(text: string, earlier: Settings = {}): Settings {
  const [name, value] = assignment(text);
  return { ...earlier, [name]: jsonOrText(value) };
}

/** A value as it is typed after an equals sign: JSON if it is that, and otherwise a string. */
export function jsonOrText(text: string): Json {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

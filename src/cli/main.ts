import { Command, CommanderError } from 'commander';
import { printable } from '../core/text-table.js';
import { VERSION } from '../core/version.js';
import { messageOf, StemmaError } from '../errors/stemma-error.js';

/** Each command's file. Only the one that is asked for is loaded. */
const COMMANDS: Readonly<Record<string, () => Promise<{ define(command: Command): void }>>> = {
  train: () => import('./commands/train.js'),
  'cross-validate': () => import('./commands/cross-validate.js'),
  tune: () => import('./commands/tune.js'),
  evaluate: () => import('./commands/evaluate.js'),
  predict: () => import('./commands/predict.js'),
  explain: () => import('./commands/explain.js'),
  inspect: () => import('./commands/inspect.js'),
  tokenize: () => import('./commands/tokenize.js'),
  describe: () => import('./commands/describe.js'),
  reproduce: () => import('./commands/reproduce.js'),
  compress: () => import('./commands/compress.js'),
  export: () => import('./commands/export.js'),
  import: () => import('./commands/import.js'),
  enclave: () => import('./commands/enclave.js'),
  worker: () => import('./commands/worker.js'),
};

const BAD_INPUT = 1;
const BAD_USAGE = 2;

/** The program with one command, or with all of them if that one does not exist. */
export async function createProgram(wanted = ''): Promise<Command> {
  const program = new Command('stemma')
    .description('Classical machine learning on text, tables and tagged sequences.')
    .version(VERSION)
    .option('--debug', 'show the stack trace of an error')
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (message, write) => write(printable(withoutCredentials(message), 'line-ends')),
    })
    .showHelpAfterError('Add --help to see the usage.');
  for (const name of Object.hasOwn(COMMANDS, wanted) ? [wanted] : Object.keys(COMMANDS)) {
    (await COMMANDS[name]()).define(program.command(name));
  }
  return program;
}

/** Runs the command line, and returns the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  // A reader such as `head` may close the pipe early, which is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : report(error, args)),
  );
  // Nor may work stop because nobody reads its notes any more.
  process.stderr.on('error', () => undefined);
  try {
    await (await createProgram(args[0])).parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    return report(error, args);
  }
}

/** A usage error repeats what was typed, which may be the URL of a server. */
function withoutCredentials(message: string): string {
  return message.replace(/:\/\/.*@/g, '://');
}

function report(error: unknown, args: readonly string[]): number {
  const known = error instanceof StemmaError;
  const debug = args.includes('--debug');
  const text = debug && error instanceof Error ? String(error.stack) : messageOf(error);
  const clearLine = process.stderr.isTTY ? '\r\x1b[K' : '';
  process.stderr.write(
    `${clearLine}error: ${printable(text, 'line-ends')}${known || debug ? '' : ' (--debug shows where.)'}\n`,
  );
  return known && error.code === 'BAD_OPTION' ? BAD_USAGE : BAD_INPUT;
}

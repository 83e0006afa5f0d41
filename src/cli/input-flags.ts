import { type Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../errors/stemma-error.js';

/** The flags that give one input on the command line. */
export interface InputFlags {
  readonly text?: string;
  readonly row?: object;
}

/** Declares {@link InputFlags}. */
export function addInputFlags(command: Command): Command {
  return command
    .addOption(new Option('--text <text>', 'one text').argParser(once).conflicts('row'))
    .option('--row <json>', 'one row, as a JSON object with a property for each column', parseRow);
}

function once(text: string, earlier: unknown): string {
  if (earlier !== undefined)
    throw new InvalidArgumentError('Give this flag once, or put the inputs in a file.');
  return text;
}

function parseRow(text: string, earlier: unknown): object {
  once(text, earlier);
  let row: unknown;
  try {
    row = JSON.parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`It is not JSON: ${messageOf(error)}.`);
  }
  if (typeof row === 'object' && row !== null) return row;
  throw new InvalidArgumentError('Give an object, such as {"age": 30}.');
}

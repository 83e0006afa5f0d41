import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { StemmaError } from '../errors/stemma-error.js';

/** By its name or its first bytes, so that a damaged model is refused as one instead of being read as data. */
export function isModelFile(path: string): boolean {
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

/** Whether two paths lead to one ordinary file, by any links. `-` is what standard input reads. */
export function isSameFile(input: string, output: string): boolean {
  try {
    const exact = { bigint: true } as const;
    const [one, other] = [
      input === '-' ? fstatSync(0, exact) : statSync(input, exact),
      statSync(output, exact),
    ];
    return one.isFile() && one.dev === other.dev && one.ino === other.ino;
  } catch {
    return false;
  }
}

/** Refuses the arguments `MODEL DATA` if they are the wrong way round. */
export function requireModelFirst(model: string, data: string | undefined): void {
  if (data !== undefined && isModelFile(data) && !isModelFile(model))
    throw new StemmaError('BAD_OPTION', 'Give the model first, and then the data.');
}

/** Reads the value of `--test` or `--validation`, which other tools take as a share of the data. */
export function heldOutPath(path: string): string {
  if (!/^(0?\.\d+|\d+%)$/.test(path) || existsSync(path)) return path;
  throw new InvalidArgumentError('Give a path. Without this flag, a part of the data is held out for you.');
}

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './shared-data.js';

export const commandPath = join(projectRoot, 'dist/bundle/stemma.js');

/** Runs the built command. `options` are those of `spawnSync`, such as `input` and `cwd`. */
export function stemma(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [commandPath, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the built command with `--json`, and returns the lines it printed, parsed. Throws if it fails. */
export function stemmaJson(args, options = {}) {
  const { status, stdout, stderr } = stemma([...args, '--json'], options);
  if (status !== 0) throw new Error(`stemma ${args.join(' ')} exited with ${status}:\n${stderr}`);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

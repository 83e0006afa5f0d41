import type { Command } from 'commander';
import { crossValidate } from '../../workflow/selection/cross-validate.js';
import type { FoldOptions } from '../../workflow/selection/splitter.js';
import { addDataFlags } from '../flags.js';
import { addFoldFlags, foldOptions } from '../fold-flags.js';
import { Invocation } from '../invocation.js';
import { addRecipeFlags, openTraining, type RecipeFlags } from '../recipe-flags.js';
import { addRedisFlags, type RedisFlags, redisOptions } from '../redis-flags.js';

/** `stemma cross-validate` */
export function define(command: Command): void {
  command
    .description('Measure a recipe by training on some of the data and testing on the rest, in turn.')
    .argument('[data]', 'a folder of class folders, a file, a database, or - for standard input')
    .action(run);
  addDataFlags(addRedisFlags(addRecipeFlags(addFoldFlags(command))));
}

async function run(path: string | undefined, flags: RecipeFlags & FoldOptions & RedisFlags): Promise<void> {
  const invocation = await Invocation.start(flags);
  const sharing = await redisOptions(flags);
  const { source, options } = await openTraining(path, flags, invocation);
  const result = await crossValidate(source, { ...options, ...foldOptions(flags), ...sharing });
  await (flags.json ? invocation.terminal.json(result) : invocation.terminal.print(String(result)));
}

import { type Command, Option } from 'commander';
import { SPLITS } from '../workflow/selection/folds.js';
import type { FoldOptions } from '../workflow/selection/splitter.js';
import { wholeNumber } from './flags.js';

/** Declares a flag for each of {@link FoldOptions}. */
export function addFoldFlags(command: Command): Command {
  return command
    .optionsGroup('Folds:')
    .option('--folds <n>', 'how many (default: 5)', wholeNumber)
    .option('--group <column>', 'keep the rows that share a value in this column together')
    .option('--time <column>', 'learn from earlier rows and test on later ones, by these dates or numbers')
    .addOption(
      new Option('--split <kind>', 'by default stratified for labels, and otherwise random').choices(SPLITS),
    );
}

/** The library's options among the flags. */
export function foldOptions({ folds, split, group, time }: FoldOptions): FoldOptions {
  return { folds, split, group, time };
}

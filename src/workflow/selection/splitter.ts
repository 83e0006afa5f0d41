import { ColumnFinder } from '../../columnar/column-names.js';
import { ObjectRows } from '../../columnar/object-rows.js';
import { Run } from '../../compute/run.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Dataset } from '../../core/data/dataset.js';
import { countLabels, type LabelOutputs } from '../../core/data/outputs.js';
import type { Source } from '../../core/data/source.js';
import { suggest } from '../../core/suggest.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import { firstBatch } from '../first-look.js';
import type { PlanningOptions } from '../plan-training.js';
import {
  checkFoldCount,
  dealtFolds,
  type Folds,
  groupedFolds,
  SPLITS,
  type Split,
  timeOrderedFolds,
} from './folds.js';
import { SplitColumn } from './split-column.js';
import { strataOf, stratifiesByDefault } from './strata.js';

/** How examples are divided into folds. */
export interface FoldOptions {
  /** How many. Default 5. */
  readonly folds?: number;
  /**
   * By default what `group` or `time` implies, or else `stratified` for labels and `random` for other tasks.
   * Without `time`, `time-ordered` takes the order of the data.
   */
  readonly split?: Split;
  /** A column, or a name in the examples' metadata. Examples with one value in it stay in one fold. */
  readonly group?: string;
  /** A column or metadata of dates or numbers. Each fold learns from the past and is tested on what follows. */
  readonly time?: string;
}

/** The number of folds and the seed for a user who gives none. */
export const [DEFAULT_FOLDS, DEFAULT_SEED] = [5, 42];

/** Divides the examples of a source as the user asked. */
export class Splitter {
  readonly #count: number;
  readonly #split: Split | undefined;

  constructor(
    private readonly source: Source,
    private readonly options: FoldOptions & PlanningOptions,
  ) {
    this.#count = options.folds ?? DEFAULT_FOLDS;
    checkFoldCount(this.#count);
    this.#split = chosenSplit(options);
  }

  /** The options to plan by. A fold never meets a group that it has seen, so the group's column is not a feature. */
  async planningOptions(): Promise<PlanningOptions> {
    const { source, options } = this;
    const { group, columns, recipe, ignore = [] } = options;
    if (group === undefined || columns || recipe?.featurizer || (await source.inputKind()) !== 'table')
      return options;
    const [first] = await firstBatch(source);
    const isColumn =
      first && new ColumnFinder(new ObjectRows().rowOf(first.input).header.names).find(group) >= 0;
    return isColumn ? { ...options, ignore: [ignore, group].flat() } : options;
  }

  /** The folds of a dataset that was read from the source. */
  async foldsOf(data: Dataset): Promise<Folds> {
    const { source, options } = this;
    const { group, time, seed = DEFAULT_SEED } = options;
    if (this.#split === 'time-ordered') {
      const times =
        time === undefined
          ? range(data.size)
          : await new SplitColumn(time, 'time').times(source, data, options);
      return timeOrderedFolds(times, this.#count);
    }
    const stratified =
      this.#split === 'stratified' || (this.#split !== 'random' && stratifiesByDefault(data.task));
    const strata = stratified ? strataOf(data) : undefined;
    const folds =
      group === undefined
        ? dealtFolds(data.size, this.#count, seed, strata)
        : groupedFolds(
            await new SplitColumn(group, 'group').groups(source, data, options),
            this.#count,
            seed,
            strata,
          );
    if (data.task === 'classify') this.#warnOfRareLabels(data.examples.outputs as LabelOutputs);
    return folds;
  }

  #warnOfRareLabels(outputs: LabelOutputs): void {
    const counts = countLabels(outputs);
    const rare = outputs.names.filter((_, label) => counts[label] < this.#count);
    if (rare.length === 0) return;
    new Run(this.options).warn(
      `These labels have fewer examples than there are folds, so some folds do not test them: ${quoteList(rare)}.`,
    );
  }
}

function chosenSplit({ split, group, time }: FoldOptions): Split | undefined {
  if (split !== undefined && !SPLITS.includes(split))
    throw wrongOption('split', `${quote(split)} is unknown. ${suggest(String(split), SPLITS)}`);
  for (const [name, column] of Object.entries({ group, time })) {
    if (column !== undefined && typeof column !== 'string')
      throw wrongOption(name, `expected the name of a column, not ${quote(column)}.`);
  }
  if (group !== undefined && time !== undefined)
    throw wrongOption('time', 'folds go by groups or by time, so give only one of "group" and "time".');
  if (split === 'grouped' && group === undefined)
    throw wrongOption('split', 'grouped folds need the column of the groups (--group).');
  const implied = group !== undefined ? 'grouped' : time !== undefined ? 'time-ordered' : undefined;
  if (split && implied && split !== implied)
    throw wrongOption('split', `the column that is given makes the folds ${implied}, not ${split}.`);
  return split ?? implied;
}

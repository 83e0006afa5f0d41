import type { Run } from '../compute/run.js';
import type { Source } from '../core/data/source.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Transformation } from '../core/features/transformation.js';
import type { Trainer } from '../core/model/trainer.js';
import type { Task } from '../core/tasks.js';

/** What a user can say about their data instead of writing a recipe. Whatever is left out is inferred. */
export interface PlanOptions {
  readonly task?: Task;
  /** The column to predict, or several for regression. */
  readonly target?: string | readonly string[];
  /** The columns to learn from. By default, all that are of use. */
  readonly columns?: readonly string[];
  /** Columns to leave out. */
  readonly ignore?: readonly string[];
  /** The types of columns by name, such as `{ zip: 'category' }`. */
  readonly types?: Readonly<Record<string, string>>;
  /** The column that holds each example's weight. */
  readonly weight?: string;
  /** The longest run of words that is a feature of a text. Default 1. */
  readonly ngram?: number;
}

/** What a {@link Planner} is given. */
export interface PlanRequest extends PlanOptions {
  readonly source: Source;
  /** The trainer that the user chose. The plan must keep it, and suit its tasks and needs. */
  readonly trainer?: Trainer;
  /** The featurizer that the user chose for text, if the source is a table. */
  readonly text?: Featurizer<string>;
  readonly skipBadRows: boolean;
  /** Takes a note for each thing that is inferred. */
  readonly run: Run;
}

/** All that training needs besides data. */
export interface Plan {
  readonly task: Task;
  readonly featurizer: Featurizer;
  readonly transformations: readonly Transformation[];
  readonly trainer: Trainer;
}

/** Chooses the default recipe for one kind of input, after a look at the start of the data. */
export type Planner = (request: PlanRequest) => Promise<Plan>;

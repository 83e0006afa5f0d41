import type { Run } from '../../compute/run.js';
import { wrongOption } from '../../core/components/validation.js';
import { isAnomalyMark } from '../../core/data/read-output.js';
import { isSupervised, type RowTask } from '../../core/tasks.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { ColumnFinder } from '../column-names.js';
import { FloatExtractor } from '../field-extractors.js';
import type { ResponseProcessor } from '../responses/response-processor.js';
import { type ColumnChoice, chooseColumn, decimalMarkOf, readType } from './choose-column.js';
import { hardlyRecur, inferType, meanWords, type Verdict } from './column-type.js';
import { TableConventions, warnOfMixedUnits } from './conventions.js';
import { leakTest } from './leaks.js';
import type { TableSample } from './sample-table.js';
import { ColumnSurvey } from './survey.js';
import { findObviousTarget, inferTask, responseFor } from './target.js';

/** What the user has said of a table. */
export interface TableWishes {
  readonly task?: RowTask;
  /** The tasks of the trainer that was chosen. */
  readonly tasks?: readonly string[];
  readonly target?: string | readonly string[];
  readonly columns?: readonly string[];
  readonly ignore?: readonly string[];
  readonly types?: Readonly<Record<string, string>>;
  readonly weight?: string;
}

/** How a table is read. */
export interface TableChoices {
  readonly sample: TableSample;
  /** Absent if neither it nor a target is known. */
  readonly task: RowTask | undefined;
  readonly response: ResponseProcessor | undefined;
  readonly weight: FloatExtractor | undefined;
  /** Every column but those of the response and the weight, in the table's order. */
  readonly columns: readonly ColumnChoice[];
}

/** Chooses the target, the task and the type of each column, as far as the user has not. It notes the first two. */
export function inferTable(sample: TableSample, wishes: TableWishes, run: Run): TableChoices {
  const table = Array.from(sample.columns.keys(), (name) => new ColumnSurvey(name, sample));
  const { targets: named, weight, ignored, types } = resolveNames(table, wishes);
  const targets =
    named.length > 0
      ? named
      : obviousTargets(
          table.filter((survey) => survey !== weight && !ignored.has(survey)),
          wishes,
          run,
        );
  const task =
    wishes.task ?? (targets.length > 0 ? chooseTask(targets, types.get(targets[0]), wishes, run) : undefined);
  const conventions = new TableConventions(table);
  const markOf = (survey: ColumnSurvey): '.' | ',' | undefined =>
    decimalMarkOf(survey, types.get(survey), conventions, run);
  const response = task && targets.length > 0 ? responseFor(task, targets, markOf, run) : undefined;

  const inputs = table.filter((survey) => survey !== weight && !targets.includes(survey));
  const verdicts = inputs.map((survey) => types.get(survey) ?? inferType(survey));
  const columns = withLoneText(inputs, verdicts).map((verdict, column) =>
    chooseColumn(inputs[column], verdict, conventions, run),
  );
  for (const column of columns) if (!types.has(column.survey)) warnOfMixedUnits(column.survey, run);
  if (task === 'classify' || task === 'regress') warnOfLeaks(columns, targets, task === 'regress', run);
  return {
    sample,
    task,
    response,
    columns,
    weight: weight && new FloatExtractor({ column: weight.name, decimalMark: markOf(weight) }),
  };
}

interface NamedColumns {
  readonly targets: readonly ColumnSurvey[];
  readonly weight: ColumnSurvey | undefined;
  readonly ignored: ReadonlySet<ColumnSurvey>;
  readonly types: ReadonlyMap<ColumnSurvey, Verdict>;
}

/** Finds the columns that the user named, and turns `columns` and `ignore` into types. */
function resolveNames(table: readonly ColumnSurvey[], wishes: TableWishes): NamedColumns {
  const finder = new ColumnFinder(table.map(({ name }) => name));
  const find = (column: string, role = 'The column'): ColumnSurvey =>
    table[finder.find(finder.require(String(column), role))];
  const targets = [
    ...new Set([wishes.target ?? []].flat().map((column) => find(column, 'The target column'))),
  ];
  const weight = wishes.weight === undefined ? undefined : find(wishes.weight, 'The weight column');
  if (weight && targets.includes(weight)) {
    throw new StemmaError(
      'BAD_OPTION',
      `The column ${quote(weight.name)} cannot be both the target and the weight.`,
    );
  }
  const types = new Map(
    Object.entries(wishes.types ?? {}).map(([column, type]) => [find(column), readType(column, type)]),
  );
  const wanted = wishes.columns && new Set([wishes.columns].flat().map((column) => find(column)));
  const ignored = new Set([wishes.ignore ?? []].flat().map((column) => find(column)));
  for (const survey of table) {
    if (targets.includes(survey)) continue;
    if (ignored.has(survey)) types.set(survey, { type: 'ignore', reason: 'as given' });
    else if (wanted?.has(survey) === false)
      types.set(survey, { type: 'ignore', reason: 'not among the chosen columns' });
    else if (wanted && !types.has(survey) && inferType(survey).type === 'ignore')
      types.set(survey, despiteIdentifier(survey));
  }
  return { targets, weight, ignored, types };
}

/** The type of a column that looks like an identifier, and that the user wants all the same. */
function despiteIdentifier(survey: ColumnSurvey): Verdict {
  return { type: survey.numbers.unreadableRows === 0 ? 'number' : 'text', reason: 'chosen' };
}

function obviousTargets(table: readonly ColumnSurvey[], { task }: TableWishes, run: Run): ColumnSurvey[] {
  if (table[0]?.sample.outputs.some((output) => output !== undefined)) return [];
  const unsupervised = task !== undefined && !isSupervised(task);
  const target = findObviousTarget(table, unsupervised);
  if (!target || (task === 'anomaly' && !marksAnomalies(target))) return [];
  run.note(
    unsupervised
      ? `The column ${quote(target.name)} is kept for evaluation, and not learned from.`
      : `The target is ${quote(target.name)}.`,
  );
  return [target];
}

/** A few other cells are mistakes, to be refused. With more, a column called "class" is about something else. */
function marksAnomalies(survey: ColumnSurvey): boolean {
  const texts = survey.texts();
  return survey.rowsWith(texts.filter(isAnomalyMark)) >= 0.9 * survey.rowsWith(texts);
}

function chooseTask(
  targets: readonly ColumnSurvey[],
  given: Verdict | undefined,
  { tasks }: TableWishes,
  run: Run,
): RowTask {
  const [inferred, reason] = inferTask(targets, given?.type === 'ignore' ? undefined : given?.type);
  const task = !tasks || tasks.includes(inferred) ? inferred : (tasks[0] as RowTask);
  const [{ name, counts, size }] = targets;
  if (task === 'classify' && inferred === 'regress' && counts.size > size / 2) {
    throw wrongOption(
      'learner',
      `it classifies, and the target ${quote(name)} is a quantity. Choose one for regression, such as "linear-sgd" ` +
        'or "gradient-boosting", or give the task "classify".',
    );
  }
  run.note(`The task is ${task}: ${task === inferred ? reason : 'that is what the learner does'}.`);
  return task;
}

/** Where one column of words is all that there is to learn from, new rows can only be judged by reading it as text. */
function withLoneText(inputs: readonly ColumnSurvey[], verdicts: readonly Verdict[]): readonly Verdict[] {
  const used = [...verdicts.keys()].filter((column) => verdicts[column].type !== 'ignore');
  const identifiers = [...verdicts.keys()].filter(
    (column) => verdicts[column].reason === 'an identifier' && inputs[column].numbers.readable === 0,
  );
  const [lone, second] = used.length > 0 ? used : identifiers;
  if (lone === undefined || second !== undefined || verdicts[lone].reason === 'as given') return verdicts;
  const survey = inputs[lone];
  const areNames = survey.numbers.readable === 0 && hardlyRecur(survey.counts.size, survey.size);
  const isText = verdicts[lone].type === 'category' && (meanWords(survey) >= 1.5 || areNames);
  return used.length === 0 || isText
    ? verdicts.with(lone, { type: 'text', reason: 'the only column to learn from' })
    : verdicts;
}

function warnOfLeaks(
  columns: readonly ColumnChoice[],
  targets: readonly ColumnSurvey[],
  regress: boolean,
  run: Run,
): void {
  for (const target of targets) {
    const leaks = leakTest(target, regress);
    for (const { survey } of columns.filter((column) => leaks(column.survey, column.type)).slice(0, 10)) {
      run.warn(
        `The column ${quote(survey.name)} gives the target ${quote(target.name)} away: alone, it predicts it almost perfectly. ` +
          'If it will not be known when you predict, this is a leak: ignore the column.',
      );
    }
  }
}

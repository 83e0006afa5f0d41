import type { FieldProcessor } from '../columnar/fields/field-processor.js';
import { TextFieldProcessor } from '../columnar/fields/text-field.js';
import { type ColumnChoice, missingRows, type Needs } from '../columnar/infer/choose-column.js';
import { type ColumnType, meanWords } from '../columnar/infer/column-type.js';
import { describeChoices } from '../columnar/infer/describe-choices.js';
import { inferTable, type TableChoices } from '../columnar/infer/infer-table.js';
import { sampleTable } from '../columnar/infer/sample-table.js';
import { RowProcessor } from '../columnar/row-processor.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Transformation } from '../core/features/transformation.js';
import type { Trainer } from '../core/model/trainer.js';
import { literalPattern } from '../core/patterns.js';
import { isSupervised, type RowTask } from '../core/tasks.js';
import { quoteList, StemmaError } from '../errors/stemma-error.js';
import { TrimTransformation } from '../transform/count-transformations.js';
import { ImputeTransformation } from '../transform/numeric-transformations.js';
import { StandardiseTransformation } from '../transform/scaling.js';
import { defaultTrainer } from './default-trainer.js';
import { taskOfOutputs } from './first-look.js';
import type { Plan, PlanRequest } from './plan.js';
import { countsFor, defaultTextPipeline, SINGLE_WORD, tfIdf } from './plan-text.js';

/** A category column with more values than this loses those that occur only once. */
const MANY_CATEGORIES = 100;

/** More number columns than this are matched by the end of their features' names, to keep the pattern short. */
const MOST_NAMED = 100;

/** The default recipe for a table: inferred columns, and whatever scaling and imputation the trainer needs. */
export async function planTable(request: PlanRequest): Promise<Plan> {
  const { run } = request;
  const choices = await chooseForTable(request);
  const task = choices.task ?? (await taskWithoutTarget(choices, request));
  if (choices.columns.length > 0) run.note(describeChoices(choices.columns));
  const used = choices.columns.filter(({ type }) => type !== 'ignore');
  if (!choices.response && isSupervised(task)) requireOutputs(choices);
  if (used.length === 0) {
    throw new StemmaError(
      'BAD_DATA',
      'The table has no column to learn from. Check its delimiter, or give a column a type.',
    );
  }
  if (request.ngram !== undefined && ofType(used, 'text').length === 0)
    run.warn('The option "ngram" is not used: no column is text.');

  const mostlyText = isMostlyText(used);
  const onlyText = used.every(({ type }) => type === 'text');
  const trainer =
    request.trainer ?? (await defaultTrainer({ task, mostlyText, onlyText, source: request.source }));
  const transformations = [...forWords(used, trainer, request), ...forNumbers(used, trainer)];
  return { task, featurizer: rowProcessorFor(choices, trainer, request), transformations, trainer };
}

/** Looks at a table, and chooses how to read it. */
export async function chooseForTable(request: PlanRequest): Promise<TableChoices> {
  const { source, skipBadRows, trainer, run } = request;
  // A classifier's task waits for a look at the target, which may be a quantity that it does not suit.
  const implied =
    trainer?.tasks.length === 1 && trainer.tasks[0] !== 'classify' ? trainer.tasks[0] : undefined;
  const task = (request.task ?? implied) as RowTask | undefined;
  if (task && !request.task) run.note(`The task is ${task}: that is what the learner does.`);
  return inferTable(
    await sampleTable(source, skipBadRows, run, [request.target ?? []].flat()),
    { ...request, task, tasks: trainer?.tasks },
    run,
  );
}

function rowProcessorFor(
  { columns, response, weight, sample }: TableChoices,
  needs: Needs,
  request: PlanRequest,
): RowProcessor {
  const used = columns.filter(({ type }) => type !== 'ignore');
  return new RowProcessor({
    fields: Object.fromEntries(
      used.map((column) => [column.survey.name, processorFor(column, needs, request)]),
    ),
    response,
    weight,
    optionalColumns: used
      .filter((column) => missingRows(column) > 0 || sample.sporadic.has(column.survey.name))
      .map(({ survey }) => survey.name),
    header: [...sample.columns.keys()],
  });
}

/** The field processor of a column that is not ignored. */
export function processorFor(column: ColumnChoice, needs: Needs, request: PlanRequest): FieldProcessor {
  return (
    column.processorFor?.(needs) ?? new TextFieldProcessor({ pipeline: pipelineFor(column, needs, request) })
  );
}

function taskWithoutTarget(choices: TableChoices, request: PlanRequest): Promise<Plan['task']> {
  requireOutputs(choices);
  return taskOfOutputs(request);
}

function requireOutputs({ sample }: TableChoices): void {
  if (sample.outputs.some((output) => output !== undefined)) return;
  throw new StemmaError(
    'BAD_OPTION',
    `Name the column to predict as the target (--target). The columns are ${quoteList([...sample.columns.keys()], 30)}.`,
  );
}

function pipelineFor(
  { survey }: ColumnChoice,
  needs: Needs,
  { text, ngram }: PlanRequest,
): Featurizer<string> {
  if (text) return text;
  const singleWords = meanWords(survey) < SINGLE_WORD && survey.counts.size > survey.size / 2;
  return countsFor(needs, defaultTextPipeline(ngram, singleWords));
}

/** Whether a row has at least twice as many words as it has other cells that vary. */
function isMostlyText(columns: readonly ColumnChoice[]): boolean {
  const texts = ofType(columns, 'text');
  const words = texts.reduce((sum, { survey }) => sum + meanWords(survey), 0);
  const others = columns.filter(({ type, survey }) => type !== 'text' && survey.counts.size > 1);
  return texts.length > 0 && words >= 2 * others.length;
}

function forWords(columns: readonly ColumnChoice[], needs: Needs, { text }: PlanRequest): Transformation[] {
  // A pipeline that the user chose need not give counts, and so is left as it is.
  const texts = text ? [] : ofType(columns, 'text');
  if (texts.length === 1 && columns.length === 1) return tfIdf(needs);
  const weighed = needs.needsScaling || isMostlyText(columns);
  const varied = ofType(columns, 'category', 'tags').filter(
    ({ survey }) => survey.counts.size > MANY_CATEGORIES,
  );
  const trimmed = weighed ? varied : [...varied, ...texts];
  return [
    ...(trimmed.length > 0 ? [new TrimTransformation({ features: featuresOf(trimmed) })] : []),
    ...(weighed ? texts.flatMap((column) => tfIdf(needs, featuresOf([column]))) : []),
  ];
}

function forNumbers(columns: readonly ColumnChoice[], trainer: Trainer): Transformation[] {
  const numbers = ofType(columns, 'number');
  const others = ofType(columns, 'date', 'vector');
  const patterns = [
    ...(numbers.length > 0 ? [`${numbers.length > MOST_NAMED ? '.*' : anyOf(numbers)}@value`] : []),
    ...(others.length > 0 ? [`${anyOf(others)}@[^=]*`] : []),
  ];
  if (patterns.length === 0) return [];
  // It is optional, as a detector takes only categories from a date.
  const features = `(${patterns.join('|')})?`;
  return [
    ...(trainer.acceptsMissing ? [] : [new ImputeTransformation({ features })]),
    ...(trainer.needsScaling ? [new StandardiseTransformation({ features })] : []),
  ];
}

function ofType(columns: readonly ColumnChoice[], ...types: ColumnType[]): ColumnChoice[] {
  return columns.filter(({ type }) => types.includes(type));
}

/** A pattern for all the features of some columns. It is optional, as a fold of the data may hold none of them. */
function featuresOf(columns: readonly ColumnChoice[]): string {
  return `(${anyOf(columns)}@.*)?`;
}

/** A pattern that matches the name of any of some columns. */
function anyOf(columns: readonly ColumnChoice[]): string {
  const names = columns.map(({ survey }) => literalPattern(survey.name)).sort();
  return names.length === 1 ? names[0] : `(${names.join('|')})`;
}

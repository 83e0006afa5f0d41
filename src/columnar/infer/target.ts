import type { Run } from '../../compute/run.js';
import type { RowTask } from '../../core/tasks.js';
import { formatCount } from '../../core/text-table.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import type { DecimalMark } from '../../formats/spelling/numbers.js';
import { NUMBER_MARKERS } from '../cells.js';
import { foldName } from '../column-names.js';
import {
  LabelResponseProcessor,
  MultiLabelResponseProcessor,
  readFlag,
} from '../responses/label-responses.js';
import { RegressionResponseProcessor } from '../responses/number-responses.js';
import type { ResponseProcessor } from '../responses/response-processor.js';
import { type ColumnType, inferType, isMostly, separatorOf, spacedName } from './column-type.js';
import type { ColumnSurvey } from './survey.js';

/** The names that mark a column as the target, the surest first. */
const TARGET_NAMES = ['label', 'labels', 'target', 'class'];

/** Whole numbers with more different values than this are quantities, unless something says that they are labels. */
export const MOST_NUMBERED_CLASSES = 20;

/** The names of a column whose numbers are labels, however many there are. */
const LABEL_NAME = /(^|[^a-z])(label|class|category|intent|topic|type|code|id)$/i;

/** The column to predict, where its name says so or it is all that stands beside a text. */
export function findObviousTarget(
  table: readonly ColumnSurvey[],
  byNameOnly: boolean,
): ColumnSurvey | undefined {
  const named = TARGET_NAMES.flatMap((name) => table.filter((survey) => foldName(survey.name) === name));
  if (named.length > 0 || byNameOnly || table.length > 3) return named[0];
  const types = table.map((survey) => inferType(survey).type);
  const others = table.filter((_, column) => types[column] !== 'text' && types[column] !== 'ignore');
  return others.length === 1 && types.filter((type) => type === 'text').length === 1 ? others[0] : undefined;
}

/**
 * The task that some target columns suggest, with the reason.
 *
 * @param given The type that the user gave the first of them.
 */
export function inferTask(
  targets: readonly ColumnSurvey[],
  given: ColumnType | undefined,
): [RowTask, string] {
  const [target] = targets;
  if (targets.length > 1) {
    const areFlags =
      given !== 'number' && targets.every(({ cells }) => cells.every((cell) => readFlag(cell) !== undefined));
    return areFlags
      ? ['multi-label', 'each target says yes or no']
      : ['regress', 'there are several targets'];
  }
  if (given === 'tags' || holdsLists(target)) return ['multi-label', 'the target holds lists'];
  if (given) return [given === 'number' ? 'regress' : 'classify', `the target's type is ${given}`];
  const { numbers } = target;
  if (!isMostly(target, numbers))
    return ['classify', `the target has ${formatCount(target.counts.size)} labels`];
  const distinct = new Set(numbers.values).size;
  const whole = numbers.values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const recur = whole && numbers.rows >= 2 * distinct;
  if (distinct <= 2 || (recur && distinct <= MOST_NUMBERED_CLASSES)) {
    const doubt = distinct > 2 ? '. If they are quantities, choose the task "regress"' : '';
    return ['classify', `the target has only ${distinct} different numbers${doubt}`];
  }
  if (recur && LABEL_NAME.test(spacedName(target.name)))
    return [
      'classify',
      `by its name the target's numbers are labels. If they are quantities, choose the task "regress"`,
    ];
  return [
    'regress',
    `the target is a number${recur ? '. If its numbers are labels, choose the task "classify"' : ''}`,
  ];
}

/** The response processor of a task for some target columns. */
export function responseFor(
  task: RowTask,
  targets: readonly ColumnSurvey[],
  decimalMarkOf: (survey: ColumnSurvey) => DecimalMark | undefined,
  run: Run,
): ResponseProcessor {
  const [target] = targets;
  const columns = targets.map(({ name }) => name);
  if (task === 'regress') {
    targets.forEach(requireNumbers);
    const units = targets.flatMap((survey) => survey.units ?? []);
    return new RegressionResponseProcessor({
      columns,
      decimalMark: targets.map(decimalMarkOf).find(Boolean),
      units: units.length > 0 ? units : undefined,
    });
  }
  if (task === 'multi-label') {
    return new MultiLabelResponseProcessor(
      targets.length > 1 ? { columns } : { column: target.name, separator: labelSeparatorOf(target, run) },
    );
  }
  if (targets.length > 1) {
    throw new StemmaError(
      'BAD_OPTION',
      `The task ${quote(task)} takes one target, not ${quoteList(columns)}.`,
    );
  }
  if (task === 'classify') warnOfOddLabels(target, run);
  return new LabelResponseProcessor({ column: target.name, missing: markersIn(target, run) });
}

function requireNumbers({ name, numbers }: ColumnSurvey): void {
  if (numbers.readable > 0 || numbers.rows === 0) return;
  throw new StemmaError(
    'BAD_DATA',
    `The target ${quote(name)} holds no numbers, but the likes of ${quote(numbers.texts[0])}. ` +
      'To predict those, make it the only target, with the task "classify".',
  );
}

function holdsLists({ cells, counts }: ColumnSurvey): boolean {
  if (cells.some((cell) => Array.isArray(cell) && cell.length !== 1)) return true;
  return counts.size > 0 && [...counts.keys()].every((text) => /^\[(["'].*["'])?\]$/s.test(text));
}

/** A space parts labels only where nothing else does, and a few words make up many different cells. */
function labelSeparatorOf(target: ColumnSurvey, run: Run): string {
  const [separator, cells] = [separatorOf(target), [...target.counts.keys()]];
  const areLists =
    target.cells.some(Array.isArray) || cells.some((cell) => cell.includes(separator) || /^[[{]/.test(cell));
  if (areLists) return separator;
  if (2 * new Set(cells.flatMap((cell) => cell.split(' '))).size <= cells.length) {
    run.note(`The labels in ${quote(target.name)} are parted by spaces.`);
    return ' ';
  }
  if (cells.length > 0)
    run.warn(
      `Each cell of ${quote(target.name)}, such as ${quote(cells[0])}, is read as one label. Part several by commas.`,
    );
  return separator;
}

/** Among numbers NA is a missing target. Among words it can be a label, such as North America. */
function markersIn(target: ColumnSurvey, run: Run): string[] {
  const { numbers, counts } = target;
  const markers = [...counts.keys()].filter((text) => NUMBER_MARKERS.includes(text.toLowerCase()));
  if (numbers.rows > 0 && numbers.unreadableRows === 0) return markers;
  const doubtful = markers.filter((text) => !/^(none|unknown|missing|nil|-)$/i.test(text));
  if (doubtful.length > 0) {
    run.warn(
      `The target holds ${quoteList(doubtful)}, which is learned as a label. Empty those cells if it means unknown.`,
    );
  }
  return [];
}

function warnOfOddLabels(target: ColumnSurvey, run: Run): void {
  const { name, counts, size } = target;
  const separator = separatorOf(target);
  const combined = [...counts.keys()].find(
    (text) => text.includes(separator) && text.split(separator).every((part) => counts.has(part.trim())),
  );
  if (combined !== undefined && !isMostly(target, target.numbers)) {
    run.warn(
      `The target ${quote(combined)} is learned as one label. If it is several, choose the task "multi-label".`,
    );
  } else if (size >= 20 && counts.size > size / 2) {
    run.warn(
      `The target ${quote(name)} has ${formatCount(counts.size)} labels in ${formatCount(size)} rows. Check that it is the right column.`,
    );
  }
}

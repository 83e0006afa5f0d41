import { CATEGORY_MARKERS, isMarked, NUMBER_MARKERS } from '../columnar/cells.js';
import { ColumnFinder } from '../columnar/column-names.js';
import type { TableChoices } from '../columnar/infer/infer-table.js';
import { ObjectRows } from '../columnar/object-rows.js';
import { RowProcessor } from '../columnar/row-processor.js';
import { Run } from '../compute/run.js';
import { Dataset } from '../core/data/dataset.js';
import { countLabels, isKnown, type Outputs } from '../core/data/outputs.js';
import { Reading } from '../core/data/reading.js';
import type { Row } from '../core/data/row.js';
import type { Sample, Source } from '../core/data/source.js';
import { rowCount } from '../core/data/sparse-rows.js';
import type { Feature } from '../core/features/feature-sink.js';
import type { Task } from '../core/tasks.js';
import { firstBatch } from './first-look.js';
import { chooseForTable } from './plan-table.js';
import { type PlanningOptions, planTraining } from './plan-training.js';

/** One column of a table, over all of its rows. */
export interface ColumnReport {
  readonly name: string;
  /** A column type such as `number`, or else its role: `target`, `weight` or `metadata`. */
  readonly type: string;
  readonly missing: number;
  readonly remarks: readonly string[];
}

/** What training would make of some data. */
export interface DataReport {
  /** Absent if the data has no outputs and no task was given. */
  readonly task?: Task;
  readonly examples: number;
  readonly features: number;
  readonly columns?: readonly ColumnReport[];
  readonly labels?: readonly { readonly label: string; readonly count: number }[];
  readonly targets?: readonly {
    readonly name: string;
    readonly min: number;
    readonly mean: number;
    readonly max: number;
  }[];
  /** The first features of the first example, or of its first token, before any change of values. */
  readonly sampleFeatures: readonly Feature[];
}

const SAMPLE_FEATURES = 20;

/** Reads data as training would, and reports on it. It needs no target. */
export async function inspectData(source: Source, given: PlanningOptions): Promise<DataReport> {
  // The report says all that the notes of planning would.
  const options: PlanningOptions = {
    ...given,
    onNote: (note) => void (note.level === 'warning' && given.onNote?.(note)),
  };
  const { recipe, skipBadRows = false } = options;
  const infers = (await source.inputKind()) === 'table' && !recipe?.featurizer;
  const target = options.target ?? recipe?.target;
  const choices = infers
    ? await chooseForTable({ ...options, target, source, skipBadRows, run: new Run(options) })
    : undefined;
  const hasTask = [options.task, choices?.task, recipe?.task, recipe?.featurizer].some(Boolean);
  const isLabelled = hasTask || (await firstBatch(source)).some(({ output }) => output !== undefined);
  const { task, featurizer, transformations } = await planTraining(
    source,
    isLabelled
      ? options
      : {
          ...options,
          task: (await source.inputKind()) === 'sequence' ? 'tag' : 'cluster',
          learner: undefined,
        },
  );
  const selections = transformations.filter((transformation) => !transformation.fit);
  const data = await Dataset.from(source, featurizer, { ...options, task, transformations: selections });
  const first = data.size > 0 ? data.example(0) : undefined;
  const settled = data.space.featurizer;
  return {
    task: isLabelled ? task : undefined,
    examples: data.size,
    features: data.features.size,
    columns:
      settled instanceof RowProcessor ? await reportColumns(source, settled, choices, options) : undefined,
    ...reportOutputs(task, data.examples.outputs, rowCount(data.examples.rows)),
    sampleFeatures: spread(first?.tokens?.[0] ?? first?.features ?? []),
  };
}

/** A few features, taken from every column before any column gives a second. */
function spread(features: readonly Feature[]): Feature[] {
  const taken = new Map<string, number>();
  const ranks = features.map(({ name }) => {
    const column = name.slice(0, name.indexOf('@') + 1);
    taken.set(column, (taken.get(column) ?? 0) + 1);
    return taken.get(column) as number;
  });
  const chosen = [...features.keys()].sort((a, b) => ranks[a] - ranks[b]).slice(0, SAMPLE_FEATURES);
  return chosen.sort((a, b) => a - b).map((position) => features[position]);
}

function reportOutputs(task: Task, outputs: Outputs, rows: number): Pick<DataReport, 'labels' | 'targets'> {
  const { names } = outputs;
  if (outputs.form === 'label') {
    return { labels: Array.from(countLabels(outputs), (count, id) => ({ label: names[id], count })) };
  }
  const summaries = names.map((name, position) => {
    let [min, max, sum, count] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
    for (let row = 0; row < rows; row++) {
      if (!isKnown(outputs, row)) continue;
      const value = outputs.values[row * names.length + position];
      [min, max, sum, count] = [Math.min(min, value), Math.max(max, value), sum + value, count + 1];
    }
    return { name, min, mean: sum / count, max, sum };
  });
  return task === 'regress'
    ? { targets: summaries.map(({ sum, ...summary }) => summary) }
    : { labels: summaries.map(({ name, sum }) => ({ label: name, count: sum })) };
}

async function reportColumns(
  source: Source,
  processor: RowProcessor,
  choices: TableChoices | undefined,
  { skipBadRows, signal }: PlanningOptions,
): Promise<ColumnReport[]> {
  const header = choices ? [...choices.sample.columns.keys()] : processor.options.header;
  const inferred = new Map(choices?.columns.map((column) => [column.survey.name, column]));
  const roles = rolesOf(processor, header);
  const columns = new Map(
    header.map((name) => {
      const type = inferred.get(name)?.type ?? roles.get(name) ?? 'ignore';
      const isQuantity =
        ['number', 'date', 'weight'].includes(type) || (type === 'target' && processor.task === 'regress');
      const usual = isQuantity ? NUMBER_MARKERS : type === 'category' ? CATEGORY_MARKERS : [];
      return [name, { type, markers: inferred.get(name)?.markers ?? usual, filled: 0 }];
    }),
  );
  const objects = new ObjectRows();
  let rows = 0;
  for await (const batch of source.read(new Reading({ skipBadRows, signal }))) {
    const usable = skipBadRows ? batch.filter((sample) => isUsable(processor, sample as Sample<Row>)) : batch;
    for (const { input } of usable) {
      const row = objects.rowOf(input);
      row.header.names.forEach((name, position) => {
        const column = columns.get(name);
        if (column && !isMarked(row.cells[position], column.markers)) column.filled++;
      });
    }
    rows += usable.length;
  }
  return Array.from(columns, ([name, { type, filled }]) => ({
    name,
    type,
    missing: rows - filled,
    remarks: inferred.get(name)?.remarks ?? [],
  }));
}

function isUsable(processor: RowProcessor, sample: Sample<Row>): boolean {
  try {
    processor.annotate(sample);
    processor.features(sample.input);
    return true;
  } catch {
    return false;
  }
}

/** What a row processor does with each column that it reads, under the header's own names. */
function rolesOf(processor: RowProcessor, header: readonly string[]): Map<string, string> {
  const { response, weight, metadata } = processor.options;
  const finder = new ColumnFinder(header);
  const as = (role: string, columns: readonly string[] = []): [string, string][] =>
    columns.map((column) => [header[finder.find(column)], role]);
  return new Map([
    ...as(
      'metadata',
      Object.values(metadata).flatMap(({ columns }) => columns),
    ),
    ...as('weight', weight?.columns),
    ...processor.columns.flatMap((column) =>
      as(processor.processorOf(column)?.type.replace(/-field$/, '') ?? '', [column]),
    ),
    ...as('target', response?.columns),
  ]);
}

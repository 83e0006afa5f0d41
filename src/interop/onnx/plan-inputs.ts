import { VectorFeaturizer } from '../../columnar/vector-featurizer.js';
import { type Data, sourceOf } from '../../core/data/memory-source.js';
import { Reading } from '../../core/data/reading.js';
import { TableRow } from '../../core/data/row.js';
import type { NamedVector } from '../../core/data/source.js';
import type { Featurizer } from '../../core/features/featurizer.js';
import type { Task } from '../../core/tasks.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import {
  type ImportOptions,
  type InputPlan,
  numberColumns,
  tableFeaturizer,
  targetsOf,
} from '../imported-model.js';
import type { OnnxPort } from '../onnx-runtime.js';
import { type GraphInput, INPUT_TYPES } from './graph-runner.js';
import { widthOf } from './onnx-predictor.js';
import type { GraphFacts } from './read-graph.js';

/** Bounds the names that a graph can make us spell, whatever shape it claims. */
const MOST_FEATURES = 2 ** 24;

/** What says which features a graph takes. */
export interface InputOptions extends Pick<ImportOptions, 'target' | 'data' | 'featurizer'> {
  /**
   * The name of each number that the graph takes, in order: the columns of a table, or the features that
   * `featurizer` makes. By default they come from the graph or from `data`.
   */
  readonly features?: readonly string[];
}

/** The inputs of a graph, as features can be fed to them. */
export function readInputs(
  ports: readonly OnnxPort[],
  facts: GraphFacts,
  { features }: InputOptions,
): GraphInput[] {
  const inputs = ports.map((port) =>
    readInput(port, facts, ports.length === 1 ? features?.length : undefined),
  );
  if (inputs.length > 0 && widthOf(inputs) <= MOST_FEATURES) return inputs;
  throw new StemmaError(
    'LIMIT',
    `The graph takes ${widthOf(inputs)} numbers, and one can take from 1 to ${MOST_FEATURES}.`,
  );
}

function readInput(
  { name, type: declared, shape: full = [] }: OnnxPort,
  facts: GraphFacts,
  given: number | undefined,
): GraphInput {
  const refuse = (problem: string): StemmaError =>
    new StemmaError('UNSUPPORTED', `The graph's input ${quote(name)} ${problem}`);
  const type = INPUT_TYPES.find((known) => known === declared);
  if (!type)
    throw refuse(`is ${declared ?? 'no tensor'}. It must be a tensor of one of ${quoteList(INPUT_TYPES)}.`);
  if (typeof full[0] === 'number' && full[0] > 1)
    throw refuse(`takes exactly ${full[0]} rows. Export it with a batch of any size.`);
  const free = (size: number | string): boolean => typeof size !== 'number' || size < 1;
  const shape =
    full.length === 0 || (full.length === 2 && free(full[1])) ? [given ?? 0] : (full.slice(1) as number[]);
  if (shape.some(free))
    throw refuse('has no fixed number of features. Name them with the option "features".');
  const width = shape.reduce((product, size) => product * size, 1);
  if (type !== 'string') return { name, type, shape, width };
  if (width > 1) throw refuse('takes several strings. Export the model with an input per column.');
  if (facts.categories.length === 0) throw refuse('takes a string, but no encoder lists its categories.');
  return { name, type, shape, width: facts.categories.length, categories: facts.categories };
}

/** The way from raw input to the inputs of a graph. */
export async function planInputs(
  inputs: readonly GraphInput[],
  task: Task,
  options: InputOptions,
): Promise<InputPlan> {
  const { featurizer, data } = options;
  const targets = targetsOf(options);
  if (inputs.length > 1 || inputs[0].categories) return planColumns(inputs, task, options);
  const { width } = inputs[0];
  if (featurizer) return { featurizer, features: checkNames(options.features ?? [], width) };
  const sample = data && (await firstInputs(data));
  if (sample && (await sourceOf(data).inputKind()) === 'vector')
    return planVectors(sample, width, options.features);
  const columns =
    options.features ?? (sample && columnsOf(sample[0]).filter((column) => !targets?.includes(column)));
  if (columns) return numberColumns(checkNames(columns, width), task, targets);
  if (targets)
    throw new StemmaError(
      'BAD_OPTION',
      'The graph does not name its columns. Give "features", or "data" whose columns are in the order of training.',
    );
  return planVectors([], width);
}

/** A graph with an input per column, as from a `ColumnTransformer`, names its own columns. */
function planColumns(inputs: readonly GraphInput[], task: Task, options: InputOptions): InputPlan {
  const wide = inputs.find(({ width, categories }) => width > 1 && !categories);
  const { featurizer, features } = options;
  if (wide && inputs.every(({ categories }) => !categories)) {
    const names = checkNames(features ?? [], widthOf(inputs));
    return featurizer ? { featurizer, features: names } : numberColumns(names, task, targetsOf(options));
  }
  if (wide)
    throw new StemmaError(
      'UNSUPPORTED',
      `The graph's input ${quote(wide.name)} takes several numbers, and others take strings. Export it with an input per column.`,
    );
  const columns = checkNames(features ?? inputs.map(({ name }) => name), inputs.length);
  const kinds = new Map(
    columns.map((column, at) => [column, inputs[at].categories ? 'category' : 'number'] as const),
  );
  return {
    featurizer: featurizer ?? tableFeaturizer(kinds, task, targetsOf(options)),
    features: columns.flatMap((column, at) =>
      (inputs[at].categories ?? ['value']).map((name) => `${column}@${name}`),
    ),
  };
}

/** Plain arrays count from 0. The indices in a file can count from 1, or be padded with zeros. */
function planVectors(sample: readonly unknown[], width: number, given?: readonly string[]): InputPlan {
  if (given)
    return {
      featurizer: new VectorFeaturizer({ namedOnly: true }) as Featurizer,
      features: checkNames(given, width),
    };
  const seen = new Set(sample.flatMap((input) => (input as Partial<NamedVector>).names ?? []));
  const digits = [...seen].find((name) => /^0+$/.test(name))?.length;
  if (seen.size > 0 && (digits !== undefined) === seen.has(String(width))) {
    throw new StemmaError(
      'BAD_OPTION',
      `It is not clear how the data's features, ${quoteList([...seen], 4)}, map to the graph's ${width} inputs. Name those in order with "features".`,
    );
  }
  const first = seen.size > 0 && digits === undefined ? 1 : 0;
  const featurizer = new VectorFeaturizer({
    digits,
    namedOnly: first === 1,
    length: seen.size > 0 ? undefined : width,
  }) as Featurizer;
  return {
    featurizer,
    features: Array.from({ length: width }, (_, at) => String(first + at).padStart(digits ?? 1, '0')),
  };
}

function checkNames(names: readonly string[], count: number): readonly string[] {
  if (
    Array.isArray(names) &&
    names.length === count &&
    new Set(names).size === count &&
    names.every((name) => typeof name === 'string')
  )
    return names;
  throw new StemmaError(
    'BAD_OPTION',
    `The graph takes ${count} features, which need as many distinct names, not ${quote(names)}. Give them in order as "features", and name the target column as "target".`,
  );
}

async function firstInputs(data: Data<unknown>): Promise<unknown[]> {
  for await (const batch of sourceOf(data).read(new Reading({ skipBadRows: true }))) {
    if (batch.length > 0) return batch.map(({ input }) => input);
  }
  throw new StemmaError('BAD_DATA', 'The data is empty.');
}

function columnsOf(row: unknown): readonly string[] {
  if (row instanceof TableRow) return row.header.names;
  if (typeof row === 'object' && row !== null) return Object.keys(row);
  throw new StemmaError(
    'BAD_OPTION',
    'The data is text, and the graph takes numbers. Give a featurizer, and the names of its features in order.',
  );
}

import { compareLabels } from '../../core/data/labels.js';
import { allocateRows, type SparseRows } from '../../core/data/sparse-rows.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { Random } from '../../math/random.js';
import type { OnnxPort } from '../onnx-runtime.js';
import type { GraphInput, GraphRunner } from './graph-runner.js';
import { type OutputForm, type Wiring, widthOf } from './onnx-predictor.js';

/** How many made-up rows are run, one at a time, to see what an output holds. */
const PROBES = 8;

/** How far probabilities in float32 may be from summing to 1. */
const TOLERANCE = 1e-3;

/** What says how a graph's answer is read. */
export interface OutputOptions {
  /** The labels in the order of the graph's scores, or the names of its targets. By default the graph's own. */
  readonly labels?: readonly string[];
  /** The output to read. By default the one with a score for each label, or else the only one. */
  readonly output?: string;
  /** Whether a classifier's scores are margins that need a softmax. By default, they are if they do not sum to 1. */
  readonly logits?: boolean;
}

type OutputPlan = Pick<Wiring, 'task' | 'outputNames' | 'output' | 'form' | 'positions'>;

/** Finds the output to read, and what it holds, by running the graph on a few made-up rows. */
export async function planOutput(
  runner: GraphRunner,
  inputs: readonly GraphInput[],
  options: OutputOptions & { readonly task?: Wiring['task']; readonly targets?: readonly string[] },
): Promise<OutputPlan> {
  const ports = runner.session.outputMetadata.filter(({ isTensor }) => isTensor);
  const port = choosePort(ports, options.output);
  const output = port.name;
  if (!holdsReals(port) && options.task !== 'regress') return planLabel(output, options.labels);
  const answers: number[][] = [];
  for (const rows of probes(inputs)) answers.push(Array.from(await runner.run(inputs, rows, output), Number));
  const width = answers[0].length;
  const labelPort = ports.find((other) => !holdsReals(other));
  const task =
    options.task ??
    (options.labels || labelPort || (width > 1 && answers.every(sumsToOne)) ? 'classify' : 'regress');
  if (labelPort && !options.task && !options.labels && !options.output)
    await requireClassifier(runner, inputs, labelPort.name, answers);
  const numbered = (length: number, prefix = ''): string[] =>
    Array.from({ length }, (_, at) => `${prefix}${at}`);
  if (task === 'regress') {
    const names = options.targets ?? options.labels ?? (width === 1 ? ['value'] : numbered(width, 'value'));
    return {
      task,
      output,
      form: 'scores',
      outputNames: checkLabels(names, width, output),
      positions: [...names.keys()],
    };
  }
  const binary = task === 'classify' && width === 1;
  const labels = checkLabels(options.labels ?? numbered(binary ? 2 : width), binary ? 2 : width, output);
  const areProbabilities = task === 'classify' && !binary ? sumsToOne : areShares;
  const form: OutputForm = (options.logits ?? !answers.every(areProbabilities)) ? 'logits' : 'scores';
  const outputNames = labels.toSorted(compareLabels);
  const places = new Map(outputNames.map((label, position) => [label, position]));
  return {
    task,
    output,
    form,
    outputNames,
    positions: labels.slice(binary ? 1 : 0).map((label) => places.get(label) as number),
  };
}

/** Clusterers and detectors give a label and scores too, but their label is not the position of the best score. */
async function requireClassifier(
  runner: GraphRunner,
  inputs: readonly GraphInput[],
  output: string,
  answers: readonly number[][],
): Promise<void> {
  const labels: number[] = [];
  for (const rows of probes(inputs)) labels.push(Number((await runner.run(inputs, rows, output))[0]));
  const agrees = (scores: readonly number[], probe: number): boolean =>
    scores.length > 1 && !scores.some((score) => score > scores[labels[probe]]);
  if (answers.every(agrees)) return;
  throw new StemmaError(
    'UNSUPPORTED',
    `The graph's output ${quote(output)} does not follow from its scores as a classifier's would. A clusterer or an ` +
      'anomaly detector cannot be imported. If it is a classifier, give its "labels" in the order of its scores.',
  );
}

function choosePort(ports: readonly OnnxPort[], wanted: string | undefined): OnnxPort {
  const reals = ports.filter(holdsReals);
  const candidates =
    reals.length > 1 ? reals.filter(({ name }) => /prob/i.test(name)) : reals.length > 0 ? reals : ports;
  const chosen = wanted === undefined ? candidates : ports.filter(({ name }) => name === wanted);
  if (chosen.length === 1) return chosen[0];
  throw new StemmaError(
    'BAD_OPTION',
    `Choose the output to read from the graph's ${quoteList(ports.map(({ name }) => name))} with the option "output".`,
  );
}

function planLabel(output: string, labels: readonly string[] | undefined): OutputPlan {
  if (!labels)
    throw new StemmaError(
      'BAD_OPTION',
      `The output ${quote(output)} is a label, and the graph does not list the labels. Give them as "labels".`,
    );
  return {
    task: 'classify',
    output,
    form: 'label',
    outputNames: checkLabels(labels, labels.length, output).toSorted(compareLabels),
    positions: [],
  };
}

function checkLabels(labels: readonly string[], count: number, output: string): string[] {
  if (
    Array.isArray(labels) &&
    count > 0 &&
    labels.length === count &&
    new Set(labels.map(String)).size === count
  )
    return labels.map(String);
  throw new StemmaError(
    'BAD_OPTION',
    `The output ${quote(output)} needs ${count} distinct labels or targets, not ${quote(labels)}. Give them in order, or choose another output.`,
  );
}

/** Rows of zeros and ones, which any type of input takes. */
function* probes(inputs: readonly GraphInput[]): Generator<SparseRows> {
  const random = new Random(0);
  const width = widthOf(inputs);
  const rows = allocateRows(1, width);
  rows.offsets[1] = width;
  for (let probe = 0; probe < PROBES; probe++) {
    for (let feature = 0; feature < width; feature++) {
      rows.indices[feature] = feature;
      rows.values[feature] = Number(random.integer(PROBES - 1) < probe);
    }
    yield rows;
  }
}

function holdsReals({ type }: OnnxPort): boolean {
  return type === 'float32' || type === 'float64';
}

/** A made-up row can be so unlike the training data that the graph gives NaN, which says nothing either way. */
function areShares(scores: readonly number[]): boolean {
  return !scores.some((score) => score < -TOLERANCE || score > 1 + TOLERANCE);
}

function sumsToOne(scores: readonly number[]): boolean {
  return areShares(scores) && !(Math.abs(scores.reduce((sum, score) => sum + score, 0) - 1) > TOLERANCE);
}

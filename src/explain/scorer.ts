import type { Run } from '../compute/run.js';
import type { SparseRows } from '../core/data/sparse-rows.js';
import { writeRows } from '../core/features/feature-space.js';
import { RowWriter } from '../core/features/row-writer.js';
import { isRecord } from '../core/json.js';
import { Model } from '../core/model/model.js';
import { RowPredictor } from '../core/model/predictor.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import type { Answer } from './outputs.js';

/** What a user's classifier says of one input: a probability for each label, a prediction that has them, or a label. */
export type ClassifierAnswer =
  | Readonly<Record<string, number>>
  | readonly number[]
  | { readonly scores: Readonly<Record<string, number>> }
  | string;

/** Any classifier: a function of one input, or an object that takes many at a time. Either may be asynchronous. */
export type Classifier<Input> =
  | ((input: Input) => ClassifierAnswer | Promise<ClassifierAnswer>)
  | { predictAll(inputs: Input[]): readonly ClassifierAnswer[] | Promise<readonly ClassifierAnswer[]> };

/** The answer for the input that is explained, and a way to score others like it. */
export interface Scorer<Input> extends Answer {
  /** The scores of each input in turn, in the order of `names`. */
  scoreAll(inputs: Input[]): Promise<Float64Array>;
  /** The same for untransformed rows. Only a model has it. */
  scoreRows?(rows: SparseRows): Promise<Float64Array>;
}

type Scores = Readonly<Record<string, number>>;

/** Asks a model or classifier about `input`. */
export function scorerOf<Input>(
  model: Model<Input> | Classifier<Input>,
  input: Input,
  run: Run,
): Promise<Scorer<Input>> {
  return model instanceof Model ? modelScorer(model, input, run) : classifierScorer(model, input, run);
}

/** The predictor of a model that gives one answer for a whole input. Any other model is refused. */
export function rowPredictorOf({ predictor }: Model): RowPredictor {
  if (predictor instanceof RowPredictor) return predictor;
  throw new StemmaError(
    'UNSUPPORTED',
    'A tagger has no single answer to explain. Its predictions give the confidence of each span.',
  );
}

async function modelScorer<Input>(model: Model<Input>, input: Input, run: Run): Promise<Scorer<Input>> {
  const predictor = rowPredictorOf(model);
  const { space } = model;
  // A writer is as large as the model's table of features, and rows from a shortcut need none.
  let writer: RowWriter | undefined;
  const scoreRows = async (rows: SparseRows): Promise<Float64Array> => {
    const scores = await predictor.scoreAll(space.transform(rows), run);
    return predictor.task === 'cluster' ? scores.map((distance) => -distance) : scores;
  };
  const scoreAll = (inputs: Input[]): Promise<Float64Array> =>
    space.prepared(inputs, run.quiet(), () => {
      writer ??= new RowWriter(space.features.table, 'drop');
      for (const each of inputs) writeRows(space.featurizer, each, writer);
      return scoreRows(writer.take());
    });
  const scores = await space.prepared([input], run.quiet(), () => scoreRows(space.rawRows(input)));
  if (!scores.every(Number.isFinite)) {
    throw new StemmaError(
      'BAD_DATA',
      'The input has values too large for the model to give a finite answer.',
    );
  }
  return { task: predictor.task, names: predictor.outputNames, scores, scoreAll, scoreRows };
}

/** The labels are those of the answer for `input`. One that a later answer leaves out scores 0 there. */
async function classifierScorer<Input>(
  classifier: Classifier<Input>,
  input: Input,
  run: Run,
): Promise<Scorer<Input>> {
  const [first] = await ask(classifier, [input], run);
  const names = Object.keys(first);
  if (names.length === 0) throw wrongAnswer({});
  const scoreAll = async (inputs: Input[]): Promise<Float64Array> =>
    tabulate(await ask(classifier, inputs, run), names);
  return { task: 'classify', names, scores: tabulate([first], names), scoreAll };
}

function tabulate(answers: readonly Scores[], names: readonly string[]): Float64Array {
  const table = new Float64Array(answers.length * names.length);
  let next = 0;
  for (const scores of answers) {
    for (const name of names) table[next++] = Object.hasOwn(scores, name) ? scores[name] : 0;
  }
  return table;
}

async function ask<Input>(classifier: Classifier<Input>, inputs: Input[], run: Run): Promise<Scores[]> {
  if (typeof classifier === 'function') {
    const answers: Scores[] = [];
    for (const input of inputs) {
      answers.push(readAnswer(await classifier(input)));
      await run.pause();
    }
    return answers;
  }
  if (typeof classifier?.predictAll !== 'function') {
    throw new StemmaError(
      'BAD_ARGUMENT',
      `Expected a model, a function or an object with predictAll, not ${quote(classifier)}.`,
    );
  }
  const answers = await classifier.predictAll(inputs);
  if (answers?.length === inputs.length) return Array.from(answers, readAnswer);
  throw new StemmaError(
    'BAD_ARGUMENT',
    `predictAll must give a list with an answer for each of its ${inputs.length} inputs, not ${quote(answers)}.`,
  );
}

/** The scores are copied, since a classifier may fill one object or array again for each input. */
function readAnswer(answer: unknown): Scores {
  if (typeof answer === 'string') return { [answer]: 1 };
  if (typeof answer !== 'object' || answer === null) throw wrongAnswer(answer);
  const scores = { ...('scores' in answer && isRecord(answer.scores) ? answer.scores : answer) };
  if (!Object.values(scores).every(Number.isFinite)) throw wrongAnswer(answer);
  return scores as Scores;
}

function wrongAnswer(answer: unknown): StemmaError {
  return new StemmaError(
    'BAD_ARGUMENT',
    `The classifier answered ${quote(answer)}. It must give a label, or a finite number for each label, ` +
      'as in { "spam": 0.9, "ham": 0.1 }.',
  );
}

import { wrongOption } from '../core/components/validation.js';
import { Reading } from '../core/data/reading.js';
import { listIn } from '../core/data/sequence-record.js';
import type { Sample } from '../core/data/source.js';
import { suggest } from '../core/suggest.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';
import { ConllFormat } from '../formats/conll/conll-format.js';
import { marksSpans } from '../formats/conll/conll-layout.js';
import { StandardTokenFeatures } from '../sequence/features/standard-token-features.js';
import { columnIn, recordOf } from '../sequence/read-sequence.js';
import { WORD } from '../sequence/sentence.js';
import { TokenFeaturizer } from '../sequence/token-featurizer.js';
import { defaultTrainer } from './default-trainer.js';
import type { Plan, PlanRequest } from './plan.js';

/** The default recipe for tagged sequences: the standard token features over the input columns, and a CRF. */
export async function planSequence(request: PlanRequest): Promise<Plan> {
  const { run, task = 'tag', trainer } = request;
  if (task !== 'tag')
    throw wrongOption('task', `the data is tagged sequences, whose task is "tag", not ${quote(task)}.`);
  if (!request.task) run.note('The task is tag.');
  for (const name of ['types', 'weight', 'ngram'] as const) {
    if (request[name] !== undefined) run.warn(`The option "${name}" is not used in tagging.`);
  }
  const { columns, ...choices } = chooseColumns(request, await surveyColumns(request));
  return {
    task,
    featurizer: new TokenFeaturizer({ features: [new StandardTokenFeatures({ columns })], ...choices }),
    transformations: [],
    trainer: trainer ?? (await defaultTrainer({ task, mostlyText: true, source: request.source })),
  };
}

/** The columns of some data. Several names can stand for one column, so a column is known by its values. */
interface Survey {
  readonly record: Readonly<Record<string, unknown>>;
  /** One name for each column that has a value for each token. */
  readonly names: readonly string[];
  readonly words: string | undefined;
  readonly tags: string | undefined;
  /** Set if the tags are not the column that the format takes for them. */
  readonly tagsFirst: boolean;
  /** Present for a CoNLL file, whose columns are all input unless the user chooses. */
  readonly conll?: ConllFormat;
}

async function surveyColumns({ source, skipBadRows }: PlanRequest): Promise<Survey> {
  let samples: readonly Sample[] = [];
  for await (samples of source.read(new Reading({ skipBadRows }))) break;
  const sample = samples.find(({ input }) => listIn(recordOf(input), 'tokens')?.length) ?? samples[0];
  const record = recordOf(sample?.input ?? {});
  const tokens = listIn(record, 'tokens');
  const all = Object.keys(record).filter(
    (name) => tokens && columnIn(record, name)?.length === tokens.length,
  );
  // Positions come first among an object's keys, so a column's last name is its best.
  const nameOf = (values: unknown): string | undefined =>
    all.findLast((name) => record[name] === values && name !== 'tokens') ??
    all.find((name) => record[name] === values);
  const names = [...new Set(all.map((name) => nameOf(record[name]) as string))];
  const conll = source.options.format instanceof ConllFormat ? source.options.format : undefined;
  const numbered =
    conll && names.length > 2 && samples.every(({ input }) => isNumbering(listIn(recordOf(input), 'tokens')));
  const holdsTags = (name: string): boolean =>
    marksSpans(samples.flatMap(({ input }) => columnIn(recordOf(input), name) ?? []));
  const tagsFirst =
    conll !== undefined && names.length > 1 && holdsTags(names[0]) && !holdsTags(names[names.length - 1]);
  const tags = tagsFirst ? names[0] : nameOf(sample?.output ?? listIn(record, 'tags'));
  return {
    record,
    names: names.slice(numbered ? 1 : 0),
    words: numbered || tagsFirst ? names[1] : nameOf(tokens),
    tags,
    tagsFirst,
    conll,
  };
}

/** Some corpora start each line with the token's number. */
function isNumbering(values: readonly unknown[] = []): boolean {
  return values.every((value, position) => Number(value) === Number(values[0]) + position);
}

function chooseColumns(
  request: PlanRequest,
  survey: Survey,
): { columns: string[]; words?: string; target?: string; header?: readonly string[] } {
  const { record, names, conll } = survey;
  const target = targetOf(request, survey);
  const ignored = (request.ignore ?? []).map((name) => resolve(name, 'ignore', survey));
  const usual = conll
    ? names.filter((name) => name !== survey.tags && name !== target)
    : [survey.words ?? WORD];
  const chosen = request.columns?.map((name) => resolve(name, 'columns', survey)) ?? usual;
  const inputs = [...new Set(chosen)].filter((name) => !ignored.includes(name));
  if (target !== undefined && inputs.includes(target)) {
    throw wrongOption('columns', `${quote(target)} holds the tags, so it cannot be input.`);
  }
  if (inputs.length === 0) throw wrongOption('columns', 'no column is left to learn from.');
  const words = inputs.find((name) => name === survey.words) ?? inputs[0];
  const columns = inputs.filter((name) => name !== words);
  if (names.length > 2 || survey.tagsFirst) noteColumns(request, words, columns, target);
  return {
    columns,
    words: record[words] === listIn(record, 'tokens') || words === WORD ? undefined : words,
    target: target === survey.tags && !survey.tagsFirst ? undefined : target,
    header: conll?.options.header,
  };
}

function targetOf({ target }: PlanRequest, survey: Survey): string | undefined {
  const [name, ...others] = [target ?? []].flat();
  if (others.length > 0) throw wrongOption('target', 'a tagger predicts one column.');
  if (name !== undefined) return resolve(name, 'target', survey);
  if (!survey.conll || survey.tags !== undefined || survey.names.length === 0) return survey.tags;
  throw new StemmaError(
    'BAD_DATA',
    "The data has only one column. Put each token's tag after it, parted by a space or a tab.",
  );
}

/** The survey's name for a column that the user named. */
function resolve(name: string, path: string, { record, names, words }: Survey): string {
  if (name === WORD && !columnIn(record, name)) return words ?? name;
  if (columnIn(record, name)) return names.find((other) => record[other] === record[name]) ?? name;
  const known = Object.keys(record).filter((key) => columnIn(record, key));
  throw wrongOption(path, `there is no column ${quote(name)}. ${suggest(name, known)}`);
}

function noteColumns(
  { run }: PlanRequest,
  words: string,
  columns: readonly string[],
  target = 'spans',
): void {
  run.note(`The words are the column ${quote(words)}, and the tags the column ${quote(target)}.`);
  if (columns.length === 0) return;
  run.note(
    `The model also reads ${quoteList(columns)}, so it cannot tag raw text. For one that can, choose the column ` +
      `${quote(words)} alone (--columns ${words}).`,
  );
}

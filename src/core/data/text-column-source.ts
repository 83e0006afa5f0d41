import { locate, quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { builtIn } from '../components/component.js';
import { option } from '../components/option.js';
import type { Featurizer } from '../features/featurizer.js';
import { suggest } from '../suggest.js';
import type { Reading } from './reading.js';
import { type Row, TableRow } from './row.js';
import { type InputKind, type RawOutput, type Sample, Source } from './source.js';
import { TEXT_NAMES } from './text-names.js';

const options = {
  table: option.component<Source, object>(Source, { help: 'The source of the rows.' }),
  target: option.string({ optional: true, help: 'The column of the labels, if it has no usual name.' }),
};

/** The usual names of a column of labels, the surest first. */
const LABEL_NAMES = [/^(labels?|output)$/i, /^(class|category|target)$/i];

/** The texts and labels in a table, for a model that was trained on plain texts. */
export class TextColumnSource extends Source<string, typeof options> {
  static readonly definition = builtIn({
    type: 'text-column',
    help: 'The columns "text" and "label" of a table.',
    options,
  });

  async inputKind(): Promise<InputKind> {
    return 'text';
  }

  async *read(reading: Reading): AsyncGenerator<Sample<string>[]> {
    const { table, target } = this.options;
    for await (const batch of (table as Source<Row>).read(reading))
      yield batch.map((sample) => textSample(sample, target));
  }
}

/** The text and label of one row. */
export function textSample(sample: Sample<Row>, target?: string): Sample<string> {
  const { input } = sample;
  const [names, cells] =
    input instanceof TableRow
      ? [input.header.names, input.cells]
      : [Object.keys(input), Object.values(input)];
  const label = target === undefined ? usualColumn(names, LABEL_NAMES) : namedColumn(names, target, sample);
  const others = [...names.keys()].filter((column) => column !== label);
  const text =
    others.length === 1
      ? others[0]
      : usualColumn(
          names.map((name, column) => (column === label ? '' : name)),
          TEXT_NAMES,
        );
  if (text < 0) {
    const problem =
      `The model takes plain text, and it is not clear which of the columns ${quoteList(names)} holds it. ` +
      'Name that column "text", and any column of labels "label".';
    throw locate(new StemmaError('BAD_OPTION', problem), sample.place);
  }
  const output = typeof cells[label] === 'string' ? cells[label].trim() || undefined : cells[label];
  return { ...sample, input: String(cells[text] ?? ''), output: (output as RawOutput) ?? sample.output };
}

function usualColumn(names: readonly string[], patterns: readonly RegExp[]): number {
  for (const pattern of patterns) {
    const column = names.findIndex((name) => pattern.test(name.trim()));
    if (column >= 0) return column;
  }
  return -1;
}

function namedColumn(names: readonly string[], target: string, { place }: Sample): number {
  const column = names.indexOf(target);
  if (column >= 0) return column;
  const problem = `The target column ${quote(target)} is not in the data. ${suggest(target, names)}`;
  throw new StemmaError('BAD_DATA', problem, { place });
}

/** The source itself, or its text column if it is a table and the featurizer takes text. */
export async function sourceFor<Input>(
  featurizer: Featurizer<Input>,
  source: Source,
): Promise<Source<Input>> {
  const needsColumn = featurizer.inputKind === 'text' && (await source.inputKind()) === 'table';
  return (needsColumn ? new TextColumnSource({ table: source }) : source) as Source<Input>;
}

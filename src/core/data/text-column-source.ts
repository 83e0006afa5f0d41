import { locate, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { builtIn } from '../components/component.js';
import { option } from '../components/option.js';
import type { Featurizer } from '../features/featurizer.js';
import type { Reading } from './reading.js';
import { type Row, TableRow } from './row.js';
import { type InputKind, type RawOutput, type Sample, Source } from './source.js';

const options = {
  table: option.component<Source, object>(Source, { help: 'The source of the rows.' }),
};

const TEXT_NAME = /^(text|message|content|body|document|sentence)$/i;
const LABEL_NAME = /^(labels?|class|category|target)$/i;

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
    for await (const batch of (this.options.table as Source<Row>).read(reading)) yield batch.map(textSample);
  }
}

/** The text and label of one row. */
export function textSample(sample: Sample<Row>): Sample<string> {
  const { input } = sample;
  const [names, cells] =
    input instanceof TableRow
      ? [input.header.names, input.cells]
      : [Object.keys(input), Object.values(input)];
  const label = names.findIndex((name) => LABEL_NAME.test(name.trim()));
  const others = [...names.keys()].filter((column) => column !== label);
  const text = others.length === 1 ? others[0] : names.findIndex((name) => TEXT_NAME.test(name.trim()));
  if (text < 0) {
    const problem =
      `The model takes plain text, and it is not clear which of the columns ${quoteList(names)} holds it. ` +
      'Name that column "text", and any column of labels "label".';
    throw locate(new StemmaError('BAD_OPTION', problem), sample.place);
  }
  const output = typeof cells[label] === 'string' ? cells[label].trim() || undefined : cells[label];
  return { ...sample, input: String(cells[text] ?? ''), output: (output as RawOutput) ?? sample.output };
}

/** The source itself, or its text column if it is a table and the featurizer takes text. */
export async function sourceFor<Input>(
  featurizer: Featurizer<Input>,
  source: Source,
): Promise<Source<Input>> {
  const needsColumn = featurizer.inputKind === 'text' && (await source.inputKind()) === 'table';
  return (needsColumn ? new TextColumnSource({ table: source }) : source) as Source<Input>;
}

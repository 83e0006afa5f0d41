import { ColumnFinder, foldName } from '../columnar/column-names.js';
import { RowProcessor } from '../columnar/row-processor.js';
import { type Cell, type Header, TableRow } from '../core/data/row.js';
import type { Sample } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { suggest } from '../core/suggest.js';
import type { Prediction } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';

/** The columns to add to those that a task's predictions always have. */
export interface TableColumns {
  /** Columns of the input. A text has the columns `text` and `file`. */
  readonly keep?: readonly string[];
  /** Whether each label has a column for its probability. */
  readonly scores?: boolean;
}

/** Lays predictions out as the rows of a table, after chosen columns of their inputs. */
export class PredictionTable {
  readonly header: readonly string[];
  readonly #keep: readonly string[];
  readonly #scored: readonly string[];
  readonly #positions = new WeakMap<Header, number[]>();

  constructor(
    private readonly model: Model,
    { keep = [], scores = false }: TableColumns,
  ) {
    if (scores && model.task !== 'classify' && model.task !== 'multi-label')
      throw new StemmaError('BAD_OPTION', `Only labels have scores, and the model's task is ${model.task}.`);
    this.#keep = keep;
    this.#scored = scores ? model.outputNames : [];
    const taken = new Set(keep.map(foldName));
    this.header = [
      ...keep,
      ...[...columnsOf(model), ...this.#scored.map((label) => `probability of ${label}`)].map((name) =>
        taken.has(foldName(name)) ? `predicted ${name}` : name,
      ),
    ];
  }

  row(prediction: Prediction, sample: Sample | undefined): Cell[] {
    return [
      ...(sample && this.#keep.length > 0 ? this.#kept(sample) : []),
      ...cellsOf(prediction, this.model.outputNames),
      ...('scores' in prediction ? this.#scored.map((label) => prediction.scores[label]) : []),
    ];
  }

  #kept({ input, place }: Sample): Cell[] {
    const plain = typeof input === 'string' ? { text: input, file: place?.file } : (input as object);
    const { header, cells } =
      input instanceof TableRow
        ? input
        : { header: { names: Object.keys(plain) }, cells: Object.values(plain) };
    const positions =
      this.#positions.get(header) ?? this.#keep.map((name) => positionOf(name, this.#named(header)));
    this.#positions.set(header, positions);
    return positions.map((position) => cells[position]);
  }

  /** A file without a header has the columns of the training data. */
  #named(header: Header): Header {
    const { featurizer } = this.model.space;
    return featurizer instanceof RowProcessor ? { ...header, names: featurizer.namesOf(header) } : header;
  }
}

function positionOf(name: string, { names, open }: Header): number {
  const position = new ColumnFinder(names).find(name);
  if (position >= 0 || open) return position;
  throw new StemmaError('BAD_OPTION', `There is no column ${quote(name)} to keep. ${suggest(name, names)}`);
}

function columnsOf({ task, outputNames }: Model): readonly string[] {
  switch (task) {
    case 'classify':
      return ['label', 'probability'];
    case 'multi-label':
      return ['labels'];
    case 'regress':
      return outputNames.length === 1 ? ['value'] : outputNames;
    case 'tag':
      return ['spans', 'tokens', 'tags'];
    case 'cluster':
      return ['cluster', 'distance'];
    case 'anomaly':
      return ['anomaly', 'score'];
  }
}

function cellsOf(prediction: Prediction, names: readonly string[]): Cell[] {
  if ('label' in prediction) return [prediction.label, prediction.probability];
  if ('labels' in prediction) return [prediction.labels];
  if ('cluster' in prediction) return [prediction.cluster, prediction.distance];
  if ('anomaly' in prediction) return [prediction.anomaly, prediction.score];
  if ('tags' in prediction) {
    const spans = prediction.spans.map(({ type, text }) => `${type}: ${text}`);
    return [spans.join(' | '), prediction.tokens.join(' '), prediction.tags.join(' ')];
  }
  return names.map((name) => prediction.values?.[name] ?? prediction.value);
}

import { ColumnFinder, foldName } from '../columnar/column-names.js';
import { RowProcessor } from '../columnar/row-processor.js';
import { type Cell, type Header, TableRow } from '../core/data/row.js';
import type { Sample } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import { suggest } from '../core/suggest.js';
import type { Prediction } from '../core/tasks.js';
import { quote, StemmaError } from '../errors/stemma-error.js';

/** Lays predictions out as the rows of a table, after chosen columns of their inputs. */
export class PredictionTable {
  readonly header: readonly string[];
  readonly #keep: readonly string[];
  readonly #positions = new WeakMap<Header, number[]>();

  /** @param keep Columns of the input. A text has the columns `text` and `file`. */
  constructor(
    private readonly model: Model,
    keep: readonly string[],
  ) {
    this.#keep = keep;
    const taken = new Set(keep.map(foldName));
    this.header = [
      ...keep,
      ...columnsOf(model).map((name) => (taken.has(foldName(name)) ? `predicted ${name}` : name)),
    ];
  }

  row(prediction: Prediction, sample: Sample | undefined): Cell[] {
    return [
      ...(sample && this.#keep.length > 0 ? this.#kept(sample) : []),
      ...cellsOf(prediction, this.model.outputNames),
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
      return ['tokens', 'tags'];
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
  if ('tags' in prediction) return [prediction.tokens.join(' '), prediction.tags.join(' ')];
  return names.map((name) => prediction.values?.[name] ?? prediction.value);
}

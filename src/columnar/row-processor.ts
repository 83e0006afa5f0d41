import type { Run } from '../compute/run.js';
import { builtIn } from '../core/components/component.js';
import { type OptionArguments, option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import { type Cell, type Header, type Row, TableRow } from '../core/data/row.js';
import type { Annotations, InputKind, Metadata, Sample } from '../core/data/source.js';
import type { Feature, FeatureSink } from '../core/features/feature-sink.js';
import { Featurizer, prepareAll } from '../core/features/featurizer.js';
import { isPattern, wholeMatch } from '../core/patterns.js';
import type { Task } from '../core/tasks.js';
import { locate, quote, quoteList, StemmaError } from '../errors/stemma-error.js';
import { Binder } from './binding.js';
import { ColumnFinder } from './column-names.js';
import { FeatureOccurrences, FeatureProcessor } from './feature-processors.js';
import { FieldExtractor } from './field-extractors.js';
import { FieldProcessor } from './fields/field-processor.js';
import { TextFieldProcessor, textOf } from './fields/text-field.js';
import { ObjectRows } from './object-rows.js';
import { profileColumn, type TableProfile } from './profile.js';
import { ResponseProcessor } from './responses/response-processor.js';
import { RowView } from './row-view.js';

const options = {
  fields: option.record(option.component(FieldProcessor), {
    default: {},
    help: 'The processor of each column that gives features. Other columns are ignored.',
  }),
  fieldPatterns: option.record(option.component(FieldProcessor), {
    default: {},
    help: 'The same by regular expression, for columns whose whole name matches and that have no other role.',
  }),
  featureProcessors: option.list(option.component(FeatureProcessor), {
    default: [],
    help: "Applied to each row's features, in order.",
  }),
  response: option.component(ResponseProcessor, { optional: true, help: 'Finds what is to be predicted.' }),
  weight: option.component(FieldExtractor, {
    optional: true,
    help: "Finds the example's weight. Without one it is 1.",
  }),
  metadata: option.record(option.component(FieldExtractor), {
    default: {},
    help: 'What examples carry along and are never trained on, by name.',
  }),
  optionalColumns: option.list(option.string(), {
    default: [],
    incidental: true,
    help: 'Columns that an object or a JSON record may leave out. For any other that is an error.',
  }),
  header: option.list(option.string(), {
    default: [],
    incidental: true,
    help: 'The columns of the training data, which training fills in. Rows without names are read in this order.',
  }),
};

/**
 * Turns the rows of a table into examples. Columns are found by name, in any order, case and spacing. A row
 * can also be an array in the order of the training data, or a string if text is all that the model reads.
 *
 * @example
 * const rows = new RowProcessor({
 *   fields: { height: new NumberFieldProcessor(), description: new TextFieldProcessor() },
 *   fieldPatterns: { 'extra.*': new NumberFieldProcessor() },
 *   response: new LabelResponseProcessor({ column: 'disposition' }),
 * });
 */
export class RowProcessor extends Featurizer<Row | string, typeof options> {
  static readonly definition = builtIn({ type: 'row-processor', help: 'The rows of a table.', options });

  readonly #objects = new ObjectRows();
  readonly #binder: Binder;
  readonly #metadata = Object.entries(this.options.metadata);
  #textHeader: Header | undefined;

  constructor(...given: OptionArguments<typeof options>) {
    super(...given);
    const { fields, fieldPatterns, response } = this.options;
    const targets = response?.columns ?? [];
    const leaked = targets.find((column) => Object.hasOwn(fields, column));
    if (leaked !== undefined)
      throw wrongOption(`${this.type}.fields`, `${quote(leaked)} is the target, so it cannot be a feature.`);
    const broken = Object.keys(fieldPatterns).find((pattern) => !isPattern(pattern));
    if (broken !== undefined)
      throw wrongOption(`${this.type}.fieldPatterns`, `${quote(broken)} is not a regular expression.`);
    this.#binder = new Binder({ ...this.options, targets, extracted: this.#extractedColumns() });
  }

  override get task(): Task | undefined {
    return this.options.response?.task;
  }

  override get asynchronous(): boolean {
    return this.#pipelines().some((pipeline) => pipeline.asynchronous);
  }

  /** @internal */
  override get worthSharing(): boolean {
    return this.#pipelines().some((pipeline) => pipeline.worthSharing);
  }

  /** A file of plain texts suits a model that reads one text column as well as a table does. */
  override get inputKind(): InputKind | undefined {
    return this.soleTextColumn === undefined ? 'table' : undefined;
  }

  /** The columns of the features and the response. Those of patterns are among them after training. */
  override get columns(): string[] {
    return [...this.#binder.known.keys(), ...(this.options.response?.columns ?? [])];
  }

  /** @internal The column that a plain string stands for, if text is all that gives features. */
  get soleTextColumn(): string | undefined {
    const { known } = this.#binder;
    const [column] = known.keys();
    return known.size === 1 && this.pipelineOf(column) ? column : undefined;
  }

  featurize(input: Row | string, sink: FeatureSink): void {
    const { featureProcessors } = this.options;
    if (featureProcessors.length === 0) {
      this.#writeFields(this.#rowOf(input), sink);
      return;
    }
    const occurrences = new FeatureOccurrences();
    this.#writeFields(this.#rowOf(input), occurrences);
    let features: readonly Feature[] = occurrences.features;
    for (const processor of featureProcessors) features = processor.process(features);
    for (const { name, value } of features) sink.add(name, value);
  }

  override annotate({ input }: Sample<Row | string>): Annotations {
    const row = this.#view(input);
    const { response, weight } = this.options;
    const output = response?.process(row);
    return {
      output,
      outputColumn: output === undefined ? response?.columns[0] : undefined,
      weight: weight && weightOf(weight, row),
      metadata: this.#metadata.length > 0 ? this.#metadataOf(row) : undefined,
    };
  }

  /** @internal */
  override requireColumns(input: Row | string, withTarget: boolean): void {
    if (!(input instanceof TableRow) || input.header.open) return;
    this.#binder.bind(input.header);
    if (withTarget) this.#binder.requireTargets(input.header);
  }

  override prepare(inputs: readonly (Row | string)[], run: Run): Promise<() => void> {
    return prepareAll(
      new Set(this.#pipelines()),
      (pipeline) => inputs.flatMap((input) => this.#textsFor(pipeline, input)),
      run,
    );
  }

  override categoryPrefixes(): string[] {
    if (this.options.featureProcessors.length > 0) return [];
    const withAt = this.columns.filter((column) => column.includes('@'));
    return [...this.#binder.known.values()]
      .filter(({ processor }) => processor.categorical)
      .map(({ column }) => `${column}@`)
      .filter((prefix) => !withAt.some((column) => column.startsWith(prefix)));
  }

  override settle(inputs: readonly (Row | string)[]): RowProcessor {
    const headers = [...new Set(inputs.map((input) => this.#rowOf(input).header))];
    const lists = headers.map((header) => new Set(this.#binder.namesOf(header)));
    const header = [...new Set(lists.flatMap((names) => [...names]))];
    if (inputs.some((input) => this.annotate({ input }).output !== undefined)) this.#requireIn(header);
    const sporadic = header.filter((column) => !lists.every((names) => names.has(column)));
    const optionalColumns = [...new Set([...this.options.optionalColumns, ...sporadic])];
    return headers.length === 0 ? this : (this.with({ header, optionalColumns }) as RowProcessor);
  }

  override profile(inputs: readonly (Row | string)[]): TableProfile {
    const rows = inputs.map((input) => this.#view(input));
    const columns = Array.from(this.#binder.known.values(), ({ column, processor }) =>
      profileColumn(
        column,
        processor,
        rows.map((row) => ({ cell: row.get(column), header: row.header })),
      ),
    );
    return { columns };
  }

  /** @internal The cell that a row has in a column. */
  cellOf(input: Row | string, column: string): Cell {
    return this.#view(input).get(column);
  }

  /** @internal The names of a header's columns. Where it gives none, they are those of the training data. */
  namesOf(header: Header): readonly string[] {
    return this.#binder.namesOf(header);
  }

  /** @internal The processor of a column that gives features. */
  processorOf(column: string): FieldProcessor | undefined {
    return this.#binder.known.get(column)?.processor;
  }

  /** @internal The pipeline of a text column. */
  pipelineOf(column: string): Featurizer<string> | undefined {
    const processor = this.processorOf(column);
    return processor instanceof TextFieldProcessor ? processor.options.pipeline : undefined;
  }

  #rowOf(input: Row | string): TableRow {
    if (typeof input !== 'string') return this.#objects.rowOf(input);
    const column = this.soleTextColumn;
    if (column === undefined) {
      throw new StemmaError(
        'BAD_DATA',
        `The model takes a row with the columns ${quoteList([...this.#binder.known.keys()])}, not text.`,
      );
    }
    this.#textHeader ??= { names: [column] };
    return new TableRow(this.#textHeader, [input]);
  }

  #view(input: Row | string): RowView {
    const { header, cells } = this.#rowOf(input);
    return new RowView(header, cells, this.#binder.bind(header).positionOf);
  }

  #writeFields({ header, cells }: TableRow, sink: FeatureSink): void {
    const { fields, positions } = this.#binder.bind(header);
    let next = 0;
    try {
      for (; next < fields.length; next++) {
        fields[next].write(positions[next] < 0 ? undefined : cells[positions[next]], sink, header);
      }
    } catch (error) {
      throw locate(error, { column: fields[next].column });
    }
  }

  #metadataOf(row: RowView): Metadata {
    const entries = this.#metadata.map(([name, extractor]) => [name, extractor.extract(row)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  #extractedColumns(): string[] {
    const { weight, metadata } = this.options;
    return [weight, ...Object.values(metadata)].flatMap((extractor) => extractor?.columns ?? []);
  }

  #pipelines(): Featurizer<string>[] {
    const { fields, fieldPatterns } = this.options;
    return [...Object.values(fields), ...Object.values(fieldPatterns)].flatMap((processor) =>
      processor instanceof TextFieldProcessor ? [processor.options.pipeline] : [],
    );
  }

  #textsFor(pipeline: Featurizer<string>, input: Row | string): string[] {
    try {
      const { header, cells } = this.#rowOf(input);
      const { fields, positions } = this.#binder.bind(header);
      return fields.flatMap(({ processor }, at) =>
        processor.options.pipeline === pipeline ? [textOf(cells[positions[at]])] : [],
      );
    } catch {
      // Featurizing the row fails in the same way, and by then its place is known.
      return [];
    }
  }

  /** Rows may do without weight and metadata, so a misspelt name would otherwise go unnoticed. */
  #requireIn(header: readonly string[]): void {
    const { fieldPatterns, optionalColumns } = this.options;
    const finder = new ColumnFinder(header);
    for (const column of this.#extractedColumns()) {
      if (!optionalColumns.includes(column)) finder.require(column, 'The column');
    }
    for (const pattern of Object.keys(fieldPatterns)) {
      if (header.some((column) => wholeMatch(pattern).test(column))) continue;
      throw new StemmaError(
        'BAD_DATA',
        `The pattern ${quote(pattern)} matches the whole name of none of the columns ${quoteList(header)}.`,
      );
    }
  }
}

function weightOf(extractor: FieldExtractor, row: RowView): number | undefined {
  const weight = extractor.extract(row);
  if (weight === undefined || (typeof weight === 'number' && weight >= 0)) return weight;
  throw new StemmaError('BAD_DATA', `The weight ${quote(weight)} is not a number of at least 0.`, {
    place: { column: extractor.columns[0] },
  });
}

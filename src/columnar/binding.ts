import type { Header } from '../core/data/row.js';
import { wholeMatch } from '../core/patterns.js';
import { closestName } from '../core/suggest.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';
import { ColumnFinder, sortColumns } from './column-names.js';
import type { CellWriter, FieldProcessor } from './fields/field-processor.js';

/** A column that gives features. */
export interface Field {
  readonly column: string;
  readonly processor: FieldProcessor;
  readonly write: CellWriter;
}

/** Where the columns of a row processor stand in one header. */
export interface Binding {
  readonly fields: readonly Field[];
  /** The position of each field's cell, or -1 for one that is rightly absent. */
  readonly positions: readonly number[];
  /** The position of any column, or -1. */
  readonly positionOf: (column: string) => number;
}

/** The columns of a row processor, as its options give them. */
export interface ColumnChoices {
  readonly fields: Readonly<Record<string, FieldProcessor>>;
  readonly fieldPatterns: Readonly<Record<string, FieldProcessor>>;
  readonly optionalColumns: readonly string[];
  readonly header: readonly string[];
  /** The columns of the response. */
  readonly targets: readonly string[];
  /** The columns of the weight and the metadata. */
  readonly extracted: readonly string[];
}

/** Fits a row processor's columns to each header that it meets, once. */
export class Binder {
  readonly #choices: ColumnChoices;
  readonly #patterns: readonly (readonly [RegExp, FieldProcessor])[];
  /** The columns that have a role by name, and which patterns therefore pass over. */
  readonly #named: ReadonlySet<string>;
  readonly #taken: ReadonlySet<string>;
  readonly #bindings = new WeakMap<Header, Binding>();
  /** The named fields, and those that the patterns found in the training data. */
  readonly known: ReadonlyMap<string, Field>;

  constructor(choices: ColumnChoices) {
    const { fields, fieldPatterns, header, targets, extracted } = choices;
    this.#choices = choices;
    this.#patterns = Object.entries(fieldPatterns).map(([pattern, processor]) => [
      wholeMatch(pattern),
      processor,
    ]);
    this.#named = new Set([...Object.keys(fields), ...targets, ...extracted]);
    const finder = new ColumnFinder(header, this.#named);
    const claimed = new Set([...this.#named].map((column) => finder.find(column)));
    const others = header.filter((_, position) => !claimed.has(position));
    this.#taken = new Set([...this.#named, ...others]);
    const named = Object.entries(fields).map(([column, processor]) => fieldOf(column, processor));
    this.known = byColumn([...named, ...this.#expand(others)]);
  }

  bind(header: Header): Binding {
    let binding = this.#bindings.get(header);
    if (!binding) {
      binding = this.#bind(header);
      this.#bindings.set(header, binding);
    }
    return binding;
  }

  /** The names of a header's columns. One that has none takes those of the training data, with or without the target. */
  namesOf({ names, positional }: Header): readonly string[] {
    const { header, targets } = this.#choices;
    if (!positional || header.length === 0) return names;
    if (names.length === header.length) return header;
    const finder = new ColumnFinder(header);
    const positions = targets.map((target) => finder.find(target));
    const inputs = header.filter((_, position) => !positions.includes(position));
    if (names.length === inputs.length) return inputs;
    throw new StemmaError(
      'BAD_DATA',
      `The row has ${names.length} unnamed ${names.length === 1 ? 'cell' : 'cells'}, and the model reads ` +
        `${inputs.length}: ${quoteList(inputs)}. Name the columns in a header.`,
    );
  }

  /** Refuses a header without the columns of the response, for training and evaluation. */
  requireTargets(header: Header): void {
    const { positionOf } = this.bind(header);
    const lacking = this.#choices.targets.find((column) => positionOf(column) < 0);
    if (lacking === undefined) return;
    const misspelt = closestName(lacking, this.namesOf(header));
    const remedy =
      misspelt === undefined
        ? 'Add the known answers under that name, or to evaluate, name their column (--target).'
        : `Is it misspelt as ${quote(misspelt)}?`;
    throw new StemmaError(
      'BAD_DATA',
      `The target is the column ${quote(lacking)}, which the data lacks. ${remedy}`,
    );
  }

  #bind(header: Header): Binding {
    const names = this.namesOf(header);
    const finder = new ColumnFinder(names, this.#taken);
    const positionOf = (column: string): number => finder.find(column);
    const claimed = new Set([...this.#named, ...this.known.keys()].map(positionOf));
    const others = names.filter((_, position) => !claimed.has(position));
    const optional = new Set(header.open ? this.#choices.optionalColumns : []);
    const lacking = [...this.known.keys()].filter(
      (column) =>
        positionOf(column) < 0 && !optional.has(column) && !(header.open && hasParent(column, positionOf)),
    );
    if (lacking.length > 0)
      throw lackingColumns(
        lacking,
        others.filter((name) => !this.#taken.has(name)),
        header,
      );
    // A pattern stands for whatever columns a record has, so one that it lacks is 0 and not missing.
    const present = [...this.known.values()].filter(
      ({ column }) => this.#named.has(column) || positionOf(column) >= 0,
    );
    const expanded = this.#expand(others);
    const fields = expanded.length === 0 ? present : [...byColumn([...present, ...expanded]).values()];
    return { fields, positions: fields.map(({ column }) => positionOf(column)), positionOf };
  }

  #expand(columns: readonly string[]): Field[] {
    return columns.flatMap((column) => {
      const matches = this.#patterns.filter(([pattern]) => pattern.test(column));
      if (matches.length < 2) return matches.map(([, processor]) => fieldOf(column, processor));
      throw new StemmaError(
        'BAD_OPTION',
        `The column ${quote(column)} matches more than one of "fieldPatterns". Narrow them, or name it in "fields".`,
      );
    });
  }
}

/** Whether a record has `address` in place of `address.city`, as where the whole object is null. */
function hasParent(column: string, positionOf: (column: string) => number): boolean {
  return [...column.matchAll(/\./g)].some(({ index }) => positionOf(column.slice(0, index)) >= 0);
}

function fieldOf(column: string, processor: FieldProcessor): Field {
  return { column, processor, write: processor.writerFor(column) };
}

function byColumn(fields: readonly Field[]): Map<string, Field> {
  const unsorted = new Map(fields.map((field) => [field.column, field]));
  return new Map(sortColumns(unsorted.keys()).map((column) => [column, unsorted.get(column) as Field]));
}

function lackingColumns(
  lacking: readonly string[],
  unknown: readonly string[],
  { open }: Header,
): StemmaError {
  const [noun, pronoun] = lacking.length === 1 ? ['column', 'it'] : ['columns', 'them'];
  const misspelt = lacking.map((column) => closestName(column, unknown)).find((name) => name !== undefined);
  const remedy =
    misspelt === undefined
      ? `Add ${pronoun}, ${open ? 'with null' : 'leaving a cell empty'} where the value is unknown.`
      : `Is it misspelt as ${quote(misspelt)}?`;
  return new StemmaError(
    'BAD_DATA',
    `The model needs the ${noun} ${quoteList(lacking)}, which the ${open ? 'row' : 'data'} lacks. ${remedy}`,
  );
}

import { cellDate, cellNumber, cellText, isBlank } from '../../columnar/cells.js';
import { ColumnFinder } from '../../columnar/column-names.js';
import { ObjectRows } from '../../columnar/object-rows.js';
import type { Dataset } from '../../core/data/dataset.js';
import { featurizeSource } from '../../core/data/featurize-source.js';
import { Reading, type ReadOptions } from '../../core/data/reading.js';
import type { Cell, Header } from '../../core/data/row.js';
import type { Metadata, Source } from '../../core/data/source.js';
import { isRecord } from '../../core/json.js';
import { suggest } from '../../core/suggest.js';
import { isSupervised } from '../../core/tasks.js';
import { locate, type Place, quote, StemmaError } from '../../errors/stemma-error.js';
import { agreedOn, weighDates } from '../../formats/spelling/evidence.js';

/** One example's value in the column that decides the folds. */
interface Key {
  readonly cell: Cell;
  readonly header: Header;
  readonly place: Place;
}

const NO_COLUMNS: Header = { names: [] };

/** The column, or entry of the metadata, by which examples are grouped or ordered. */
export class SplitColumn {
  readonly #rows = new ObjectRows();
  readonly #positions = new WeakMap<Header, number>();

  constructor(
    private readonly name: string,
    private readonly role: 'group' | 'time',
  ) {}

  /** The group of each example of a dataset, from the source that it was read from. */
  async groups(source: Source, data: Dataset, options: ReadOptions): Promise<string[]> {
    return (await this.#read(source, data, options)).map(({ cell }) => cellText(cell));
  }

  /** The time of each example. The first cell decides whether they are numbers or dates. */
  async times(source: Source, data: Dataset, options: ReadOptions): Promise<Float64Array> {
    const keys = await this.#read(source, data, options);
    const areNumbers = keys.length === 0 || isNumber(keys[0]);
    const order = areNumbers
      ? undefined
      : agreedOn([weighDates([...new Set(keys.map(({ cell }) => cellText(cell)))])]);
    return Float64Array.from(keys, ({ cell, header, place }) => {
      try {
        const time = areNumbers ? cellNumber(cell, header, {}) : cellDate(cell, header, { order });
        if (Number.isNaN(time)) throw this.#missing();
        return time;
      } catch (error) {
        throw locate(error, { ...place, column: this.name });
      }
    });
  }

  /** Only featurizing tells which rows the dataset skipped, so this pass does it too. */
  async #read(source: Source, { task, space }: Dataset, options: ReadOptions): Promise<Key[]> {
    const request = {
      task,
      featurizer: space.featurizer,
      table: space.features.table,
      unknownNames: 'drop',
      needsOutputs: isSupervised(task),
      keepEvery: () => 1,
    } as const;
    const keys: Key[] = [];
    const reading = new Reading({ ...options, onNote: undefined });
    for await (const { kept, metadata } of featurizeSource(source, request, reading)) {
      for (const [example, { input, place = { row: keys.length + 1 } }] of kept.entries()) {
        const key = this.#keyOf(input, metadata[example] ?? {}, place, keys.length === 0);
        if (isBlank(key.cell)) throw locate(this.#missing(), { ...place, column: this.name });
        keys.push(key);
      }
    }
    return keys;
  }

  #keyOf(input: unknown, metadata: Metadata, place: Place, isFirst: boolean): Key {
    const { name } = this;
    if (Object.hasOwn(metadata, name)) return { cell: metadata[name], header: NO_COLUMNS, place };
    const { header, cells } = isRecord(input) ? this.#rows.rowOf(input) : { header: NO_COLUMNS, cells: [] };
    const position = this.#positions.get(header) ?? new ColumnFinder(header.names).find(name);
    this.#positions.set(header, position);
    if (position >= 0 || !isFirst) return { cell: cells[position], header, place };
    const known = [...header.names, ...Object.keys(metadata)];
    const remedy = known.length > 0 ? suggest(name, known) : 'Give a table, or examples with metadata.';
    throw new StemmaError(
      'BAD_DATA',
      `The ${this.role} column ${quote(name)} is not in the data. ${remedy}`,
      {
        place,
      },
    );
  }

  #missing(): StemmaError {
    return new StemmaError('BAD_DATA', `The ${this.role} is missing, so the row has no fold. Fill it in.`);
  }
}

function isNumber({ cell, header }: Key): boolean {
  try {
    cellNumber(cell, header, {});
    return true;
  } catch {
    return false;
  }
}

import { quote, StemmaError } from '../../errors/stemma-error.js';
import { NameBuffer } from './name-buffer.js';
import { NameTable } from './name-table.js';

/** The features that a dataset or model knows. Each name has an id, from 0 in order of first appearance. */
export class FeatureMap implements Iterable<string> {
  /** @internal */
  readonly table: NameTable;
  readonly #spelling = new NameBuffer();

  /** @internal */
  constructor(table: NameTable) {
    this.table = table;
  }

  /** A map of the given names, numbered in order. */
  static of(names: Iterable<string>): FeatureMap {
    const table = new NameTable();
    const spelling = new NameBuffer();
    for (const name of names) {
      const next = table.size;
      spelling.length = 0;
      if (table.intern(spelling.append(name)) !== next) {
        throw new StemmaError('BAD_ARGUMENT', `The feature name ${quote(name)} is given twice.`);
      }
    }
    return new FeatureMap(table);
  }

  get size(): number {
    return this.table.size;
  }

  /** The id of a feature, or `undefined` if it is not known. */
  id(name: string): number | undefined {
    this.#spelling.length = 0;
    const id = this.table.find(this.#spelling.append(name));
    return id < 0 ? undefined : id;
  }

  name(id: number): string {
    if (!Number.isInteger(id) || id < 0 || id >= this.size) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        `There is no feature ${quote(id)}: ids run from 0 to ${this.size - 1}.`,
      );
    }
    return this.table.name(id);
  }

  /** The names in order of id. */
  *[Symbol.iterator](): Iterator<string> {
    for (let id = 0; id < this.size; id++) yield this.table.name(id);
  }
}

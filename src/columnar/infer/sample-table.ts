import type { Run } from '../../compute/run.js';
import { Reading } from '../../core/data/reading.js';
import type { Cell, Header, TableRow } from '../../core/data/row.js';
import type { RawOutput, Sample, Source } from '../../core/data/source.js';
import { locate, type Place, StemmaError } from '../../errors/stemma-error.js';
import { cellText, isBlank } from '../cells.js';
import { foldName } from '../column-names.js';
import { ObjectRows } from '../object-rows.js';

/** Some rows of a table, by column. */
export interface TableSample {
  /** The first row's header, for what it says of spelling. */
  readonly header: Header;
  readonly columns: ReadonlyMap<string, readonly Cell[]>;
  readonly places: readonly (Place | undefined)[];
  /** The outputs that the samples carry beside their rows. */
  readonly outputs: readonly (RawOutput | undefined)[];
  /** The columns that some records leave out. */
  readonly sporadic: ReadonlySet<string>;
  /** Whether these are all the rows. */
  readonly whole: boolean;
}

const MOST_ROWS = 5000;
const MOST_CELLS = 250_000;
const FEWEST_ROWS = 500;
const MOST_COLUMNS = 100_000;

/** A reading that is not recorded, so it spares itself the hash. */
class Glance extends Reading {
  override hash(): void {}
}

/** The first rows of a table, or an even sample of all of it if those leave something open. */
export async function sampleTable(
  source: Source,
  skipBadRows: boolean,
  run: Run,
  targets: readonly string[] = [],
): Promise<TableSample> {
  const sampler = new Sampler();
  // Training reads the data again, and warns of bad rows then.
  const reading = new Glance({ skipBadRows, signal: run.signal });
  let thinning = false;
  for await (const batch of source.read(reading)) {
    for (const sample of batch) {
      if (sampler.full) {
        const sampled = thinning ? undefined : sampler.finish(false);
        if (sampled && isTelling(sampled) && !isSortedBy(sampled, targets)) return sampled;
        thinning = true;
        sampler.thin();
      }
      try {
        sampler.add(sample);
      } catch (error) {
        reading.reject(locate(error, sample.place));
      }
    }
    await run.pause();
  }
  return sampler.finish(!thinning);
}

interface KeptRow extends Sample<TableRow> {
  /** Set on a row that brought a new column, which thinning must not lose. */
  readonly pinned: boolean;
}

/** Keeps every so-manieth row, and counts how many rows have each column. */
class Sampler {
  #kept: KeptRow[] = [];
  #step = 1;
  #seen = 0;
  readonly #objects = new ObjectRows();
  readonly #rowsWith = new Map<string, number>();
  /** The latest rows, which share a header and are not yet counted in `#rowsWith`. */
  #stretch: { readonly header: Header; rows: number } = { header: { names: [] }, rows: 0 };
  #pinned = 0;

  get full(): boolean {
    const most = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, MOST_CELLS / this.#stretch.header.names.length));
    return this.#kept.length - this.#pinned >= most;
  }

  add(sample: Sample): void {
    const input = this.#objects.rowOf(sample.input);
    const known = this.#rowsWith.size;
    if (input.header !== this.#stretch.header) this.#startStretch(input.header);
    this.#stretch.rows++;
    const pinned = this.#rowsWith.size > known;
    if (pinned) this.#pinned++;
    if (this.#seen++ % this.#step === 0 || pinned) this.#kept.push({ ...sample, input, pinned });
  }

  thin(): void {
    this.#kept = this.#kept.filter(({ pinned }, position) => pinned || position % 2 === 0);
    this.#step *= 2;
  }

  finish(whole: boolean): TableSample {
    const kept = this.#kept;
    if (kept.length === 0) throw new StemmaError('BAD_DATA', 'The table has no rows.');
    this.#startStretch(this.#stretch.header);
    // Records that each have a few of very many columns would otherwise need a cell for every pair.
    const columns = new Map(Array.from(this.#rowsWith.keys(), (name) => [name, [] as Cell[]]));
    kept.forEach(({ input }, row) => {
      input.header.names.forEach((name, position) => {
        (columns.get(name) as Cell[])[row] = input.cells[position];
      });
    });
    return {
      header: kept[0].input.header,
      columns,
      places: kept.map(({ place }) => place),
      outputs: kept.map(({ output }) => output ?? undefined),
      sporadic: new Set([...this.#rowsWith].flatMap(([name, rows]) => (rows < this.#seen ? [name] : []))),
      whole,
    };
  }

  #startStretch(header: Header): void {
    const counts = this.#rowsWith;
    for (const name of this.#stretch.header.names)
      counts.set(name, (counts.get(name) ?? 0) + this.#stretch.rows);
    for (const name of header.names) counts.set(name, counts.get(name) ?? 0);
    this.#stretch = { header, rows: 0 };
    if (counts.size > MOST_COLUMNS) {
      throw new StemmaError(
        'LIMIT',
        `The table has more than ${MOST_COLUMNS} columns. Give wide data as vectors, as in LibSVM.`,
      );
    }
  }
}

/** In a wider table a constant column is most likely just that, like the corner of an image. */
const NARROW_TABLE = 100;

/** A date such as 01/02/2024, which shows nothing of the order of day and month. */
const UNDECIDED_DATE = /^(0?[1-9]|1[0-2])[-/](0?[1-9]|1[0-2])[-/]\d\d/;

/**
 * Whether rows tell enough of those after them. They do not if the file is sorted, or fills a column only later,
 * or if each record names its own columns, so that a later one can add or leave out any.
 */
function isTelling({ columns, header }: TableSample): boolean {
  if (header.open) return false;
  return [...columns.values()].every((cells) => {
    const first = cells.find((cell) => !isBlank(cell));
    const all = (test: (cell: Cell) => boolean): boolean =>
      cells.every((cell) => test(cell) || isBlank(cell));
    if (first === undefined || (columns.size <= NARROW_TABLE && all((cell) => cell === first))) return false;
    return !all((cell) => typeof cell === 'string' && UNDECIDED_DATE.test(cellText(cell)));
  });
}

/** The start of a file that is sorted by its target shows only some of the values, which would pass for labels. */
function isSortedBy({ columns }: TableSample, targets: readonly string[]): boolean {
  const wanted = targets.map((name) => foldName(String(name)));
  return [...columns].some(([name, cells]) => {
    if (!wanted.includes(foldName(name))) return false;
    const runs = cells.filter((cell, row) => row === 0 || cell !== cells[row - 1]);
    return runs.length < cells.length / 2 && new Set(runs).size === runs.length;
  });
}

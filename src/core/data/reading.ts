import type { Sha256 } from '../../compute/platform.js';
import { type Note, Run, type RunOptions } from '../../compute/run.js';
import { createSha256 } from '../../compute/sha256.js';
import { describePlace, type Place, StemmaError } from '../../errors/stemma-error.js';

/** Options of anything that reads a source. */
export interface ReadOptions extends RunOptions {
  /** Skips and counts the records that cannot be used, instead of stopping at the first. */
  readonly skipBadRows?: boolean;
}

/** @internal */
export const READ_OPTION_NAMES: readonly (keyof ReadOptions)[] = [
  'skipBadRows',
  'signal',
  'onProgress',
  'onNote',
  'threads',
];

/** What became of one pass over some data. */
export interface ReadingSummary {
  readonly sha256: string;
  readonly skipped: number;
  /** The errors of the first few skipped records. */
  readonly reasons: readonly string[];
  /** How many warnings records gave, and the first few. */
  readonly warned: number;
  readonly warnings: readonly Warning[];
  readonly tallies: readonly Tally[];
}

interface Warning {
  readonly where: string;
  readonly message: string;
}

/** How often one choice was made on some topic. */
interface Tally {
  readonly topic: string;
  readonly choice: string;
  count: number;
}

const MOST_REASONS = 5;
const EMPTY_SHA256 = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';

/** One pass over a source: it hashes the data, and decides the fate of bad records. */
export class Reading {
  readonly run: Run;
  readonly skipBadRows: boolean;
  readonly #reasons: string[] = [];
  readonly #noted = new Set<string>();
  readonly #warnings: Warning[] = [];
  readonly #tallies: Tally[] = [];
  #hash: Sha256 | undefined;
  #skipped = 0;
  #warned = 0;

  /** @internal */
  constructor(options: ReadOptions = {}) {
    this.run = new Run(options);
    this.skipBadRows = options.skipBadRows ?? false;
  }

  /** Adds to the SHA-256 that provenance records for the data. */
  hash(content: Uint8Array | string): void {
    this.#hash ??= createSha256();
    this.#hash.update(typeof content === 'string' ? new TextEncoder().encode(content) : content);
  }

  /** Throws the error of one record, unless it is bad data and bad records are being skipped. */
  reject(error: unknown): void {
    if (!this.skipBadRows || !(error instanceof StemmaError) || error.code !== 'BAD_DATA') throw error;
    if (this.#skipped++ < MOST_REASONS) this.#reasons.push(error.message);
  }

  /** Notes something about a record that is used all the same. Such warnings are given together at the end. */
  warn(message: string, place?: Place): void {
    this.#warned++;
    this.#keep({ message, where: place ? `${describePlace(place)}: ` : '' });
  }

  /** A warning that record after record repeats must not crowd out the others. */
  #keep(warning: Warning): void {
    if (
      this.#warnings.length < MOST_REASONS &&
      !this.#warnings.some(({ message }) => message === warning.message)
    )
      this.#warnings.push(warning);
  }

  /** @internal Counts one of a few choices that are made record by record. Each topic ends as one note, with its counts. */
  tally(topic: string, choice: string, count = 1): void {
    const known = this.#tallies.find((tally) => tally.topic === topic && tally.choice === choice);
    if (known) known.count += count;
    else this.#tallies.push({ topic, choice, count });
  }

  /** @internal Reads a part with a reading of its own, as a worker would, so that the hash is the same either way. */
  part<Result>(read: (reading: Reading) => Result): Result {
    const notes: Note[] = [];
    const own = new Reading({ skipBadRows: this.skipBadRows, onNote: (note) => notes.push(note) });
    const result = read(own);
    this.include(own.summary(), notes);
    return result;
  }

  /** @internal Takes in what became of a part that was read separately. A note that parts repeat is passed on once. */
  include(
    { sha256: partHash, skipped, reasons, warned, warnings, tallies }: ReadingSummary,
    notes: readonly Note[],
  ): void {
    // Where parts hash nothing, as for a file, the hash stays that of the file's bytes alone.
    if (partHash !== EMPTY_SHA256) this.hash(partHash);
    for (const note of notes) {
      if (!this.#noted.has(note.message)) this.run.onNote?.(note);
      this.#noted.add(note.message);
    }
    for (const { topic, choice, count } of tallies) this.tally(topic, choice, count);
    this.#warned += warned;
    for (const warning of warnings) this.#keep(warning);
    this.#skipped += skipped;
    this.#reasons.push(...reasons.slice(0, MOST_REASONS - this.#reasons.length));
  }

  /** @internal Ends the pass, and warns of any skipped records. */
  finish(): ReadingSummary {
    const [skipped, reasons] = [this.#skipped, this.#reasons];
    for (const topic of new Set(this.#tallies.map((tally) => tally.topic))) {
      const tallies = this.#tallies
        .filter((tally) => tally.topic === topic)
        .sort((a, b) => b.count - a.count);
      this.run.note(`${topic}: ${tallies.map(({ choice, count }) => `${choice} (${count})`).join(', ')}.`);
    }
    if (skipped > 0) {
      const which = skipped > reasons.length ? `. The first ${reasons.length}:` : ':';
      this.run.warn(
        `Skipped ${skipped} bad ${skipped === 1 ? 'row' : 'rows'}${which}\n  ${reasons.join('\n  ')}`,
      );
    }
    for (const { where, message } of this.#warnings) this.run.warn(where + message);
    const more = this.#warned - this.#warnings.length;
    if (more > 0)
      this.run.warn(more > 1 ? `There are ${more} more warnings like these.` : 'There is 1 more like it.');
    return this.summary();
  }

  /** @internal Ends the pass without a word, as for one part of a source. */
  summary(): ReadingSummary {
    return {
      sha256: this.#hash?.hex() ?? EMPTY_SHA256,
      skipped: this.#skipped,
      reasons: this.#reasons,
      warned: this.#warned,
      warnings: this.#warnings,
      tallies: this.#tallies,
    };
  }
}

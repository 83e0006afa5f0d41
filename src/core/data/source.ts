import type { Place } from '../../errors/stemma-error.js';
import { Component } from '../components/component.js';
import type { OptionSet } from '../components/option.js';
import type { Task } from '../tasks.js';
import { Reading, type ReadOptions } from './reading.js';

/** An output as a source found it. The task decides how it is read. */
export type RawOutput =
  | string
  | number
  | boolean
  | readonly (string | number)[]
  | ReadonlySet<string | number>
  | Readonly<Record<string, number>>;

/** Facts about an example that are carried along and never trained on. */
export type Metadata = Readonly<Record<string, string | number | Date>>;

/** What is known about an input. */
export interface Annotations {
  /** Absent when the answer is unknown. */
  readonly output?: RawOutput;
  /** @internal Where `output` is absent: the column that should hold it, for the error. */
  readonly outputColumn?: string;
  /** How much the example counts in training. Default 1. */
  readonly weight?: number;
  readonly metadata?: Metadata;
  /** What had to be changed to read these, which the user is told with the record's place. */
  readonly warnings?: readonly string[];
}

/** One record of a source. */
export interface Sample<Input = unknown> extends Annotations {
  readonly input: Input;
  /** Where it came from, for error messages. */
  readonly place?: Place;
}

/**
 * What a source's inputs are, which decides the default recipe.
 *
 * - `text`: a string.
 * - `table`: a `Row`.
 * - `vector`: a {@link NamedVector}.
 * - `sequence`: tokens with their columns.
 */
export type InputKind = 'text' | 'table' | 'vector' | 'sequence';

/** Ready-made numeric features. `names` is often one array shared by all of a source's vectors. */
export interface NamedVector {
  readonly names: readonly string[];
  readonly values: ArrayLike<number>;
}

/** A piece of a source that any thread can read. It is plain data, and its bounds do not depend on threads. */
export type Part = object;

/** Where samples come from. A source can be read any number of times, and gives the same samples each time. */
export abstract class Source<Input = unknown, Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'source';

  /** What the inputs are. Finding out may mean reading the start of the data. */
  abstract inputKind(): Promise<InputKind>;

  /** The task that the source's outputs are for, if that is known without reading. */
  get task(): Task | undefined {
    return undefined;
  }

  /**
   * Yields the samples in batches of about a thousand. It passes the bytes that it reads to
   * `reading.hash`, and an error that concerns one record to `reading.reject`.
   */
  abstract read(reading: Reading): AsyncIterable<readonly Sample<Input>[]>;

  /** Yields the samples one by one, for a program that wants to look at them or split them itself. */
  async *samples(options: ReadOptions = {}): AsyncGenerator<Sample<Input>> {
    const reading = new Reading(options);
    for await (const batch of this.read(reading)) {
      yield* batch;
      await reading.run.pause();
    }
    reading.finish();
  }

  /** @internal Whether reading is known to take seconds, so that workers should join at once. */
  get isLarge(): boolean {
    return false;
  }

  /** Lets worker threads do the reading: yields parts for {@link readPart}, which together equal `read`. */
  parts?(reading: Reading): AsyncIterable<Part>;

  /** Reads one part. What it hashes is summarised, and the summary is hashed into the whole. */
  readPart?(part: Part, reading: Reading): readonly Sample<Input>[] | Promise<readonly Sample<Input>[]>;
}

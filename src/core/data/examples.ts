import type { Task } from '../tasks.js';
import type { Block } from './featurize-job.js';
import { OutputCollector } from './output-collector.js';
import { type Outputs, selectOutputs } from './outputs.js';
import { RowPile } from './row-pile.js';
import type { Metadata } from './source.js';
import { type SparseRows, selectRows } from './sparse-rows.js';

/** The content of a dataset as plain arrays, which can cross to a worker thread as they are. */
export interface Examples<T extends Task = Task> {
  readonly rows: SparseRows;
  /** One per row. */
  readonly outputs: Outputs<T>;
  /** One per example. */
  readonly weights: Float64Array;
  /** In tagging: example e takes the rows from `sequences[e]` up to `sequences[e + 1]`. */
  readonly sequences?: Int32Array;
  /** One per example, unless none has any. */
  readonly metadata?: readonly (Metadata | undefined)[];
}

/** Joins blocks into {@link Examples}. */
export class ExampleCollector<T extends Task> {
  readonly #task: T;
  readonly #outputs: OutputCollector<T>;
  readonly #rows = new RowPile();
  readonly #weights: number[] = [];
  readonly #sequences = [0];
  readonly #metadata: (Metadata | undefined)[] = [];

  constructor(task: T) {
    this.#task = task;
    this.#outputs = new OutputCollector(task);
  }

  add({ rows, lengths, outputs, weights, metadata }: Block): void {
    this.#rows.add(rows);
    outputs.forEach((output, example) => {
      this.#outputs.add(output, lengths[example]);
      if (this.#task === 'tag')
        this.#sequences.push(this.#sequences[this.#weights.length] + lengths[example]);
      if (metadata[example]) this.#metadata[this.#weights.length] = metadata[example];
      this.#weights.push(weights[example]);
    });
  }

  finish(): Examples<T> {
    return {
      rows: this.#rows.take(),
      outputs: this.#outputs.finish(),
      weights: Float64Array.from(this.#weights),
      sequences: this.#task === 'tag' ? Int32Array.from(this.#sequences) : undefined,
      metadata: this.#metadata.length > 0 ? this.#metadata : undefined,
    };
  }
}

/** A copy of the chosen examples, in the order given. */
export function selectExamples<T extends Task>(examples: Examples<T>, chosen: Int32Array): Examples<T> {
  const { rows, sequences } = examples.sequences
    ? rowsOfSequences(examples.sequences, chosen)
    : { rows: chosen, sequences: undefined };
  const { metadata } = examples;
  return {
    rows: selectRows(examples.rows, rows),
    outputs: selectOutputs(examples.outputs, rows),
    weights: Float64Array.from(chosen, (example) => examples.weights[example]),
    sequences,
    metadata: metadata && Array.from(chosen, (example) => metadata[example]),
  };
}

function rowsOfSequences(
  starts: Int32Array,
  chosen: Int32Array,
): { rows: Int32Array; sequences: Int32Array } {
  const sequences = new Int32Array(chosen.length + 1);
  chosen.forEach((example, next) => {
    sequences[next + 1] = sequences[next] + starts[example + 1] - starts[example];
  });
  const rows = new Int32Array(sequences[chosen.length]);
  chosen.forEach((example, next) => {
    for (let row = sequences[next]; row < sequences[next + 1]; row++)
      rows[row] = starts[example] + row - sequences[next];
  });
  return { rows, sequences };
}

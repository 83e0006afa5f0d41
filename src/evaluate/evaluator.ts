import type { Run } from '../compute/run.js';
import type { SparseRows } from '../core/data/sparse-rows.js';
import type { Model } from '../core/model/model.js';
import type { RowPredictor } from '../core/model/predictor.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import type { Output, RowTask, Task } from '../core/tasks.js';
import { type Place, StemmaError } from '../errors/stemma-error.js';
import type { Evaluation } from './evaluation.js';

/** Which example something is about. */
export interface Origin {
  /** Its position in the data, from 0. */
  readonly position: number;
  /** The raw input and where it stood, unless the data was a dataset or inputs were not kept. */
  readonly input?: unknown;
  readonly place?: Place;
}

/** Some consecutive examples of the test data. */
export interface TestBatch<T extends Task> {
  /** Transformed, as the predictor takes them. */
  readonly rows: SparseRows;
  /** One per example, as the data spells it. Only clusters and anomalies can lack theirs. */
  readonly outputs: readonly (Output<T> | undefined)[];
  /** In tagging, the number of rows of each example. */
  readonly lengths: readonly number[];
  origin(example: number): Origin;
}

/** Gathers what one evaluation needs from batch after batch, so that the data need not fit in memory. */
export interface Evaluator<T extends Task> {
  add(batch: TestBatch<T>): void | Promise<void>;
  finish(provenance: EvaluationProvenance): Evaluation<T> | Promise<Evaluation<T>>;
}

/** An evaluator that sees one example's scores at a time. `RowPredictor` says what the scores are. */
export abstract class RowEvaluator<T extends RowTask> implements Evaluator<T> {
  constructor(
    protected readonly model: Model<unknown, T>,
    protected readonly run: Run,
  ) {}

  async add(batch: TestBatch<T>): Promise<void> {
    const all = await (this.model.predictor as RowPredictor<T>).scoreAll(batch.rows, this.run);
    const width = this.model.outputNames.length;
    batch.outputs.forEach((truth, row) => {
      const scores = all.subarray(row * width, (row + 1) * width);
      if (!scores.every(Number.isFinite)) {
        throw badExample(
          batch.origin(row),
          'The input has values too large for the model to give a finite answer.',
        );
      }
      this.addRow(truth, scores, row, batch);
    });
  }

  protected abstract addRow(
    truth: Output<T> | undefined,
    scores: Float64Array,
    row: number,
    batch: TestBatch<T>,
  ): void;

  abstract finish(provenance: EvaluationProvenance): Evaluation<T> | Promise<Evaluation<T>>;
}

/** An error about one example of the test data. */
export function badExample({ place, position }: Origin, message: string): StemmaError {
  return new StemmaError('BAD_DATA', message, { place: place ?? { row: position + 1 } });
}

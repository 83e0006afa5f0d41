import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { formatCount, formatTable } from '../core/text-table.js';
import type { PrecisionRecall } from './counts.js';

/** An evaluation as plain data. It holds figures and labels, and no input. */
export interface EvaluationJson {
  readonly task: Task;
  readonly examples: number;
  readonly metrics: Readonly<Record<string, number>>;
  /** What else the task has, such as figures per label and the confusion matrix. */
  readonly details: JsonObject;
  readonly provenance: EvaluationProvenance;
}

/** How well a model did on some data. Every example counts the same, whatever its training weight. */
export abstract class Evaluation<T extends Task = Task> {
  abstract readonly task: T;
  /** The headline figures by name. One that the data leaves undefined is absent, and never NaN. */
  abstract readonly metrics: Readonly<Record<string, number>>;
  readonly provenance: EvaluationProvenance;

  /** @internal */
  constructor(provenance: EvaluationProvenance) {
    this.provenance = provenance;
  }

  /** How many examples were evaluated. */
  get examples(): number {
    return this.provenance.data.examples;
  }

  /** The figures as tables for a terminal. */
  abstract toString(): string;

  /** @internal */
  protected abstract details(): JsonObject;

  toJSON(): EvaluationJson {
    const { task, examples, metrics, provenance } = this;
    return { task, examples, metrics, details: this.details(), provenance };
  }
}

/** A figure as evaluations print it. One that goes with another, as a spread with its mean, is written `like` that. */
export function formatFigure(value: number, like = value): string {
  return like !== 0 && (Math.abs(like) < 1e-3 || Math.abs(like) >= 1e9)
    ? value.toExponential(3)
    : value.toFixed(4);
}

/** Named figures as a table, without those that are undefined. */
export function formatFigures(figures: Readonly<Record<string, number | undefined>>): string {
  return formatTable(
    Object.entries(figures).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, formatFigure(value)]],
    ),
  );
}

/** A row of a table of scores: a name, a count if there is one, precision, recall, F1, and any further figures. */
export function scoresRow(
  name: string,
  count: number | undefined,
  { precision, recall, f1 }: PrecisionRecall,
  ...more: number[]
): string[] {
  const figures = [precision, recall, f1, ...more].map((figure) => formatFigure(figure));
  return [name, count === undefined ? '' : formatCount(count), ...figures];
}

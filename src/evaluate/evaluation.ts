import type { JsonObject } from '../core/json.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { formatTable } from '../core/text-table.js';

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

  constructor(readonly provenance: EvaluationProvenance) {}

  /** How many examples were evaluated. */
  get examples(): number {
    return this.provenance.data.examples;
  }

  /** The figures as tables for a terminal. */
  abstract toString(): string;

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

import type { JsonObject } from '../../core/json.js';
import type { Task } from '../../core/tasks.js';
import { ConfusionMatrix } from '../../evaluate/confusion-matrix.js';
import { Evaluation } from '../../evaluate/evaluation.js';
import type { EvaluationOf } from '../../evaluate/evaluators.js';
import type { SentEvaluation } from '../protocol/calls.js';

/** An evaluation that an enclave has made. It prints and turns into JSON as a local one does. */
export class RemoteEvaluation<T extends Task = Task> extends Evaluation<T> {
  readonly task: T;
  readonly metrics: EvaluationOf<T>['metrics'];
  /** For the tasks that have one, with up to 1,000 labels. */
  readonly confusion: ConfusionMatrix | undefined;
  readonly #sent: SentEvaluation;

  /** @internal */
  constructor(sent: SentEvaluation) {
    const { json, confusion } = sent;
    super(json.provenance);
    this.#sent = sent;
    this.task = json.task as T;
    this.metrics = json.metrics as EvaluationOf<T>['metrics'];
    const occurring = (row: readonly number[]) =>
      new Map([...row.entries()].filter(([, count]) => count > 0));
    this.confusion = confusion && new ConfusionMatrix(confusion.labels, confusion.counts.map(occurring));
  }

  override toString(): string {
    return this.#sent.text;
  }

  /** @internal */
  protected details(): JsonObject {
    return this.#sent.json.details;
  }
}

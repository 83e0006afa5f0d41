import type { Model } from '../core/model/model.js';
import { countOf } from '../core/text-table.js';
import type { Evaluation } from '../evaluate/evaluation.js';

/** What is summarised of a model, which may be in an enclave. */
type Summarised = Pick<Model, 'task' | 'provenance' | 'fingerprint' | 'outputNames'> & {
  readonly features: { readonly size: number };
};

/** What `--json` prints of a model, and of its evaluation if there is one. */
export function summaryJson(model: Summarised, evaluation?: Evaluation): Record<string, unknown> {
  const { metrics, ...rest } = evaluation?.toJSON() ?? {};
  return {
    task: model.task,
    examples: model.provenance.data.examples,
    features: model.features.size,
    fingerprint: model.fingerprint,
    learner: model.provenance.trainer.type,
    outputs: model.outputNames,
    skipped: model.provenance.data.skipped,
    ...(evaluation && { metrics, evaluation: rest }),
  };
}

/** A model in one sentence. */
export function summaryLine({ task, provenance, features }: Summarised): string {
  const { trainer, data } = provenance;
  const examples = data.examples > 0 ? `${countOf(data.examples, 'example')}, ` : '';
  return `${trainer.type} (${task}): ${examples}${countOf(features.size, 'feature')}.`;
}

/** Where a model went. Say it before evaluating, which may fail while the model is safe. */
export function savedLine(out: string | undefined): string {
  return out === undefined ? 'The model is not saved. Add --out FILE to keep it.' : `Saved ${out}.`;
}

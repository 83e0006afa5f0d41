import type { Model } from '../core/model/model.js';
import { formatCount } from '../core/text-table.js';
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
  const examples = data.examples > 0 ? `${formatCount(data.examples)} examples, ` : '';
  return `${trainer.type} (${task}): ${examples}${formatCount(features.size)} features.`;
}

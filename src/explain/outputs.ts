import { type Options, option } from '../core/components/option.js';
import { wrongOption } from '../core/components/validation.js';
import { suggest } from '../core/suggest.js';
import type { RowTask } from '../core/tasks.js';
import { quote } from '../errors/stemma-error.js';
import type { OutputExplanation } from './explanation.js';

/** The options that say how much of an explanation is wanted. */
export const extentOptions = {
  features: option.integer({ default: 10, min: 1, max: 1000, help: 'The most features for each label.' }),
  labels: option.list(option.string(), {
    optional: true,
    minLength: 1,
    help: 'The labels or targets to explain, in this order. By default all, likeliest first.',
  }),
};

/** A model's scores for one input. A higher score always speaks for its output. */
export interface Answer {
  readonly task: RowTask;
  readonly names: readonly string[];
  readonly scores: Float64Array;
}

/** The positions of the outputs to explain. */
export function chooseOutputs(
  { task, names, scores }: Answer,
  labels: Options<typeof extentOptions>['labels'],
): number[] {
  if (labels) return labels.map((label) => positionOf(label, names));
  const all = [...names.keys()];
  return task === 'regress' ? all : all.sort((a, b) => scores[b] - scores[a]);
}

function positionOf(label: string, names: readonly string[]): number {
  if (names.includes(label)) return names.indexOf(label);
  throw wrongOption('labels', `the model has no output ${quote(label)}. ${suggest(label, names)}`);
}

/** The name and score of one output, as an explanation gives them. */
export function describeOutput(
  { task, names, scores }: Answer,
  output: number,
): Pick<OutputExplanation, 'label' | 'probability' | 'value'> {
  const [label, score] = [names[output], scores[output]];
  return task === 'classify' || task === 'multi-label'
    ? { label, probability: score }
    : { label, value: score };
}

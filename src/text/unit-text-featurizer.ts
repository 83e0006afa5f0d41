import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import type { FeatureSink } from '../core/features/feature-sink.js';
import { Featurizer } from '../core/features/featurizer.js';
import { log } from '../math/elementary.js';

const options = {
  pipeline: option.component<Featurizer<string>, object>(Featurizer, { help: 'Counts the words.' }),
};

/**
 * A text's counts c as 1 + ln c, scaled to a length of 1. That happens before a model drops the words that it does
 * not know, so the length that a row then lacks is their part of the text.
 */
export class UnitTextFeaturizer extends Featurizer<string, typeof options> {
  static readonly definition = builtIn({
    type: 'unit-text',
    help: 'Damped word counts of length 1, in which unknown words keep their share. For novelty-idf.',
    options,
  });

  override get inputKind(): 'text' {
    return 'text';
  }

  /** @internal */
  override get worthSharing(): boolean {
    return true;
  }

  featurize(text: string, sink: FeatureSink): void {
    const counts = this.options.pipeline.features(text);
    const damped = counts.map(({ value }) => (value > 1 ? 1 + log(value) : value));
    const length = Math.sqrt(damped.reduce((sum, value) => sum + value * value, 0)) || 1;
    for (const [position, { name }] of counts.entries()) sink.add(name, damped[position] / length);
  }
}

import type { Run } from '../../compute/run.js';
import { builtIn } from '../components/component.js';
import { option } from '../components/option.js';
import type { InputKind } from '../data/source.js';
import type { FeatureSink } from './feature-sink.js';
import { Featurizer, prepareAll } from './featurizer.js';

const options = {
  parts: option.list(option.component<Featurizer, object>(Featurizer), {
    minLength: 1,
    help: 'Featurizers of the same input.',
  }),
};

/** The features of several featurizers together, such as words and characters. Values of one name add up. */
export class JoinedFeaturizer<Input = string> extends Featurizer<Input, typeof options> {
  static readonly definition = builtIn({
    type: 'joined',
    help: 'The features of several featurizers together.',
    options,
  });

  override get inputKind(): InputKind | undefined {
    return this.options.parts.find((part) => part.inputKind)?.inputKind;
  }

  override get asynchronous(): boolean {
    return this.options.parts.some((part) => part.asynchronous);
  }

  /** @internal */
  override get worthSharing(): boolean {
    return this.options.parts.some((part) => part.worthSharing);
  }

  featurize(input: Input, sink: FeatureSink): void {
    for (const part of this.options.parts) part.featurize(input, sink);
  }

  override prepare(inputs: readonly Input[], run: Run): Promise<() => void> {
    return prepareAll(this.options.parts, () => inputs, run);
  }
}

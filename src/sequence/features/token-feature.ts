import type { Run } from '../../compute/run.js';
import { Component } from '../../core/components/component.js';
import type { OptionSet } from '../../core/components/option.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import type { Sentence } from '../sentence.js';

/**
 * Describes a token in its sentence by named features. For a dense vector, add a feature for each element.
 *
 * @example
 * class LengthFeature extends TokenFeature {
 *   static definition = { type: 'word-length', help: 'The length of the word.' };
 *   featurize(sentence: Sentence, position: number, sink: FeatureSink): void {
 *     sink.add(`length=${sentence.words[position].length}`);
 *   }
 * }
 */
export abstract class TokenFeature<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'token-feature';

  /** Writes the features of the token at `position`. It does not end the row. */
  abstract featurize(sentence: Sentence, position: number, sink: FeatureSink): void;

  /** The columns that it reads besides the words. A model with any cannot tag raw text. */
  get columns(): readonly string[] {
    return [];
  }

  /** Whether {@link prepare} must be awaited before `featurize`, which makes prediction asynchronous. */
  get asynchronous(): boolean {
    return false;
  }

  /**
   * Does the asynchronous part for a batch of sentences. `featurize` gets these same objects, so results can be
   * left in `sentence.cached`, and are freed with the batch.
   */
  prepare?(sentences: readonly Sentence[], run: Run): Promise<void>;
}

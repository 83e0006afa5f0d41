import type { OptionSet } from '../core/components/option.js';
import { Featurizer } from '../core/features/featurizer.js';

/** An input cut into tokens and sentences. */
export interface Segmentation {
  readonly tokens: readonly string[];
  /** The position after each sentence's last token. Each sentence is tagged on its own. */
  readonly sentenceEnds: readonly number[];
  /** For raw text: the text, and where each token lies in it. */
  readonly source?: {
    readonly text: string;
    readonly places: readonly { readonly start: number; readonly end: number }[];
  };
}

/** A featurizer for tagging. `featurize` writes the features of each token in turn, and ends a row after each. */
export abstract class SequenceFeaturizer<
  Input = unknown,
  Set extends OptionSet = OptionSet,
> extends Featurizer<Input, Set> {
  override get task(): 'tag' {
    return 'tag';
  }

  override get inputKind(): 'sequence' {
    return 'sequence';
  }

  /** The tokens of an input, one for each row that `featurize` writes. */
  abstract segment(input: Input): Segmentation;
}

/** The tokens behind `count` rows. A featurizer that does not know them has one sentence of empty ones. */
export function segmentationOf<Input>(
  featurizer: Featurizer<Input>,
  input: Input,
  count: number,
): Segmentation {
  if (featurizer instanceof SequenceFeaturizer) return featurizer.segment(input);
  return { tokens: new Array(count).fill(''), sentenceEnds: [count] };
}

import { Component } from '../../core/components/component.js';
import type { OptionSet } from '../../core/components/option.js';

/** Rewrites a text before it is tokenized. */
export abstract class Preprocessor<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'preprocessor';

  abstract process(text: string): string;
}

import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { Model } from '../../core/model/model.js';
import { requireText } from '../../text/text-pipeline.js';
import { Tokenizer } from '../../text/tokenizers/tokenizer.js';
import type { Classifier } from '../scorer.js';
import { tokenizerOf } from '../word-pipeline.js';
import { LIME, limeOptions } from './lime.js';
import type { Neighbourhood } from './neighbourhood.js';
import { textNeighbourhood } from './text-neighbourhood.js';

/** The options of LIME wherever it blanks words. */
export const wordOptions = {
  ...limeOptions,
  tokenizer: option.component(Tokenizer, {
    optional: true,
    help: "Finds the words to blank. By default the model's own, or else the universal tokenizer.",
  }),
  groupWords: option.boolean({
    default: false,
    help: 'Makes all occurrences of a word, in any letter case, one feature.',
  }),
};

/**
 * LIME for text (Ribeiro, Singh and Guestrin 2016). It blanks words, and never all of them, so it tells what
 * the absence of a word would change. Each word at each position is a feature.
 *
 * @example
 * const { label, features } = await new LIMEText({ samples: 2000 }).explain(model, 'Win a free cruise!');
 */
export class LIMEText extends LIME<string, typeof wordOptions> {
  static readonly definition = builtIn({
    type: 'lime-text',
    help: 'Explains any classifier of text by blanking words.',
    options: wordOptions,
  });

  /** @internal */
  protected neighbourhood(model: Model<string> | Classifier<string>, text: string): Neighbourhood<string> {
    const { groupWords, tokenizer } = this.options;
    const space = model instanceof Model && !tokenizer ? model.space : undefined;
    const tokens = (tokenizer ?? tokenizerOf(space?.featurizer)).tokenize(requireText(text));
    return textNeighbourhood(text, tokens, groupWords, space);
  }
}

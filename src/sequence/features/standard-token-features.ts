import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { windowTemplates } from './template.js';
import { TemplatedFeature } from './templated-feature.js';

const options = {
  columns: option.list(option.string(), {
    default: [],
    help: 'Input columns to use besides the words, such as parts of speech.',
  }),
};

/** Saved models name this class and not its templates, so they can never change. A better set needs a new type. */
const WORD_TEMPLATES = [
  'word[0]',
  ...windowTemplates((offset) => `word[${offset}].lower`, -2, 2),
  'word[-1].lower|word[0].lower',
  'word[0].lower|word[1].lower',
  ...[2, 3, 4].map((length) => `word[0].lower.prefix${length}`),
  ...[1, 2, 3, 4].map((length) => `word[0].lower.suffix${length}`),
  'word[0].shape',
  ...windowTemplates((offset) => `word[${offset}].outline`, -1, 1, 3),
];

/** Features that suit names, chunks and parts of speech with no tuning: nearby words, affixes and shapes. */
export class StandardTokenFeatures extends TemplatedFeature<typeof options> {
  static readonly definition = builtIn({
    type: 'standard-token-features',
    help: 'Nearby words, affixes and shapes, and a window over each further column.',
    options,
  });

  templates(): readonly string[] {
    const windows = this.options.columns.flatMap((column) =>
      windowTemplates((offset) => `${column}[${offset}]`, -2, 2, 3),
    );
    return [...WORD_TEMPLATES, ...windows];
  }
}

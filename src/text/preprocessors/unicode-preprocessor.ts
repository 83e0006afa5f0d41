import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { normalForm } from '../../core/normal-form.js';
import { Preprocessor } from './preprocessor.js';

const options = {
  form: option.choice(['NFC', 'NFKC'], {
    default: 'NFKC',
    help: 'NFKC also makes ligatures, full-width letters and the like into plain ones.',
  }),
  stripAccents: option.boolean({
    default: false,
    help: 'Removes the accents of Latin, Greek and Cyrillic letters.',
  }),
};

/** Gives one spelling to characters that Unicode can encode in several ways. */
export class UnicodePreprocessor extends Preprocessor<typeof options> {
  static readonly definition = builtIn({ type: 'unicode', help: 'Unicode normalisation.', options });

  process(text: string): string {
    // ASCII is in every normal form, and finding that out is much quicker than normalising.
    if (!/[^\0-\x7f]/.test(text)) return text;
    const normal = normalForm(text, this.options.form);
    return this.options.stripAccents
      ? normalForm(normalForm(normal, 'NFD').replace(/[\u0300-\u036f]/g, ''))
      : normal;
  }
}

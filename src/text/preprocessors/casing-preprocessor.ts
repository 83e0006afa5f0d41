import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import { Preprocessor } from './preprocessor.js';

const options = {
  to: option.choice(['lower', 'upper'], { default: 'lower', help: 'The case to change to.' }),
};

/** Changes the case of all letters, by rules that do not depend on the machine's locale. */
export class CasingPreprocessor extends Preprocessor<typeof options> {
  static readonly definition = builtIn({ type: 'casing', help: 'Lower or upper case.', options });

  process(text: string): string {
    return this.options.to === 'lower' ? text.toLowerCase() : text.toUpperCase();
  }
}

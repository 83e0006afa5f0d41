import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Cell } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { cellText } from '../cells.js';
import { FieldProcessor } from './field-processor.js';

const options = {
  pattern: option.pattern({
    help: 'What to look for in the cell. Anchor it with ^ and $ to match the whole.',
  }),
  ignoreCase: option.boolean({
    default: false,
    help: 'Matches in any case, and takes groups in lower case.',
  }),
};

/**
 * The feature `column@match` for a cell that a regular expression matches, and a category for each of its
 * groups, by name or else by number.
 *
 * @example
 * new PatternFieldProcessor({ pattern: '^(?<deck>[A-G])' }); // C85 gives Cabin@match and Cabin@deck=C
 */
export class PatternFieldProcessor extends FieldProcessor<typeof options> {
  static readonly definition = builtIn({
    type: 'pattern-field',
    help: 'Whether a regular expression matches, and what its groups hold.',
    options,
  });

  readonly #pattern = new RegExp(this.options.pattern, this.options.ignoreCase ? 'iu' : 'u');

  process(cell: Cell, sink: FeatureSink): void {
    const match = this.#pattern.exec(cellText(cell));
    if (!match) return;
    sink.add('match');
    const groups = match.groups ? Object.entries(match.groups) : [...match.entries()].slice(1);
    for (const [name, text] of groups) {
      if (text !== undefined) sink.add(`${name}=${this.options.ignoreCase ? text.toLowerCase() : text}`);
    }
  }
}

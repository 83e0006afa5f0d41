import { builtIn } from '../../core/components/component.js';
import { type Option, option } from '../../core/components/option.js';
import { WORD } from '../sentence.js';
import { FARTHEST_OFFSET, windowTemplates } from './template.js';
import { TemplatedFeature } from './templated-feature.js';
import { LONGEST_AFFIX } from './word-forms.js';

const column = option.string({ default: WORD, help: 'The input column to read.' });

const radius = (initial: number): Option<number, false> =>
  option.integer({ default: initial, min: 0, max: FARTHEST_OFFSET, help: 'Tokens to look at on each side.' });

const templateOptions = {
  templates: option.list(option.string(), {
    minLength: 1,
    help: 'Such as "word[-1]", "word[0].lower.suffix3" or the conjunction "pos[-1]|pos[0]".',
  }),
};

/**
 * Any conjunctions of columns around the token. Each part is a column, an offset in brackets, and any of the
 * forms `.lower`, `.shape`, `.outline`, `.prefixN` and `.suffixN`.
 *
 * @example
 * new TemplateFeature({ templates: ['word[0].lower', 'word[-1].shape', 'pos[-1]|pos[0]'] });
 */
export class TemplateFeature extends TemplatedFeature<typeof templateOptions> {
  static readonly definition = builtIn({
    type: 'template-feature',
    help: 'Conjunctions of any columns around the token.',
    options: templateOptions,
  });

  templates(): readonly string[] {
    return this.options.templates;
  }
}

const windowOptions = {
  column,
  radius: radius(2),
  ngram: option.integer({
    default: 1,
    min: 1,
    max: 5,
    help: 'The longest run of neighbours that is a feature.',
  }),
  lowerCase: option.boolean({ default: false, help: 'Ignores letter case.' }),
};

/** A column's value at the token and at each of its neighbours, alone and in runs. */
export class WindowFeature extends TemplatedFeature<typeof windowOptions> {
  static readonly definition = builtIn({
    type: 'window-feature',
    help: 'The values of a column at and around the token.',
    options: windowOptions,
  });

  templates(): readonly string[] {
    const { column, radius, ngram, lowerCase } = this.options;
    const part = (offset: number): string => `${column}[${offset}]${lowerCase ? '.lower' : ''}`;
    return windowTemplates(part, -radius, radius, ngram);
  }
}

const affixOptions = {
  column,
  prefixes: option.integer({ default: 3, min: 0, max: LONGEST_AFFIX, help: 'The longest prefix.' }),
  suffixes: option.integer({ default: 4, min: 0, max: LONGEST_AFFIX, help: 'The longest suffix.' }),
};

/** The first and last few characters of the token, in lower case. They carry over to unseen words. */
export class AffixFeature extends TemplatedFeature<typeof affixOptions> {
  static readonly definition = builtIn({
    type: 'affix-feature',
    help: 'The prefixes and suffixes of the token.',
    options: affixOptions,
  });

  templates(): readonly string[] {
    const { column, prefixes, suffixes } = this.options;
    const upTo = (side: string, length: number): string[] =>
      Array.from({ length }, (_, shorter) => `${column}[0].lower.${side}${shorter + 1}`);
    return [...upTo('prefix', prefixes), ...upTo('suffix', suffixes)];
  }
}

const shapeOptions = { column, radius: radius(1) };

/** The pattern of capitals, small letters, digits and signs: the token's shape, and its neighbours' outlines. */
export class ShapeFeature extends TemplatedFeature<typeof shapeOptions> {
  static readonly definition = builtIn({
    type: 'shape-feature',
    help: 'The pattern of capitals, digits and signs at and around the token.',
    options: shapeOptions,
  });

  templates(): readonly string[] {
    const { column, radius } = this.options;
    const outline = (offset: number): string => `${column}[${offset}].outline`;
    return [`${column}[0].shape`, ...windowTemplates(outline, -radius, radius, 2)];
  }
}

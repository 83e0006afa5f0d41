import { wrongOption } from '../../core/components/validation.js';
import { quote } from '../../errors/stemma-error.js';
import type { Sentence } from '../sentence.js';
import { LONGEST_AFFIX, wordForm } from './word-forms.js';

/** The farthest that a template can look from its token. */
export const FARTHEST_OFFSET = 99;

/** One value that a template reads, such as `word[-1].lower`. */
export interface TemplatePart {
  readonly column: string;
  readonly offset: number;
  /** The column's values for a whole sentence, in the part's form. */
  values(sentence: Sentence): readonly string[];
}

/** A conjunction of values around a token. */
export interface Template {
  /** The start of its features' names: the template as it was written, then `=`. */
  readonly label: string;
  readonly parts: readonly TemplatePart[];
}

/** Reads a template such as `word[-1].lower|pos[0]`. An error names `path`. */
export function parseTemplate(text: string, path: string): Template {
  const pattern = /\s*(.+?)\[([+-]?\d{1,2})\]((?:\.\w+)*)\s*(?:\|(?!$)|$)/y;
  const parts: TemplatePart[] = [];
  do {
    const match = pattern.exec(text);
    if (!match) {
      throw wrongOption(
        path,
        `${quote(text)} is not a template. Write a column and an offset of at most ${FARTHEST_OFFSET}, as in ` +
          '"word[-1]", then any forms, as in "word[0].lower.suffix3". Join several with "|".',
      );
    }
    const [, column, offset, forms] = match;
    parts.push({ column, offset: Number(offset), values: readerOf(column, forms.split('.').slice(1), path) });
  } while (pattern.lastIndex < text.length);
  return { label: `${text}=`, parts };
}

/** Each chain of forms is worked out once for a sentence, however many templates use it. */
function readerOf(column: string, forms: readonly string[], path: string): TemplatePart['values'] {
  const name = forms.at(-1);
  if (name === undefined) return (sentence) => sentence.column(column);
  const form = wordForm(name);
  if (!form) {
    throw wrongOption(
      path,
      `there is no form ${quote(name)}. Choose from lower, shape, outline, and prefix or suffix with a length ` +
        `from 1 to ${LONGEST_AFFIX}.`,
    );
  }
  const inner = readerOf(column, forms.slice(0, -1), path);
  const make = (sentence: Sentence): string[] => inner(sentence).map(form);
  const key = `${column}[].${forms.join('.')}`;
  return (sentence) => sentence.cached(key, make);
}

/** The templates of every run of 1 to `ngram` neighbours within the offsets from `first` to `last`. */
export function windowTemplates(
  part: (offset: number) => string,
  first: number,
  last: number,
  ngram = 1,
): string[] {
  const templates: string[] = [];
  for (let length = 1; length <= ngram; length++) {
    for (let start = first; start + length - 1 <= last; start++) {
      templates.push(Array.from({ length }, (_, step) => part(start + step)).join('|'));
    }
  }
  return templates;
}

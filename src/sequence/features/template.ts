import { wrongOption } from '../../core/components/validation.js';
import { quote } from '../../errors/stemma-error.js';
import { LONGEST_AFFIX, type WordForm, wordForm } from './word-forms.js';

/** The farthest that a template can look from its token. */
export const FARTHEST_OFFSET = 99;

/** One value that a template reads, such as `word[-1].lower`. */
export interface TemplatePart {
  readonly column: string;
  readonly offset: number;
  /** In the order in which they apply. */
  readonly forms: readonly { readonly name: string; readonly apply: WordForm }[];
}

/** A conjunction of values around a token. */
export interface Template {
  /** The start of its features' names: the template as it was written, then `=`. */
  readonly label: string;
  readonly parts: readonly TemplatePart[];
}

/** Reads a template such as `word[-1].lower|pos[0]`. An error names `path`. */
export function parseTemplate(text: string, path: string): Template {
  const pattern = /([^[]+)\[([+-]?\d{1,2})\]((?:\.\w+)*)\s*(?:\|(?!$)|$)/y;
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
    const forms = match[3]
      .split('.')
      .slice(1)
      .map((name) => ({ name, apply: formOf(name, path) }));
    parts.push({ column: match[1].trim(), offset: Number(match[2]) | 0, forms });
  } while (pattern.lastIndex < text.length);
  return { label: `${text}=`, parts };
}

function formOf(name: string, path: string): WordForm {
  const form = wordForm(name);
  if (form) return form;
  throw wrongOption(
    path,
    `there is no form ${quote(name)}. Choose from lower, shape, outline, and prefix or suffix with a length ` +
      `from 1 to ${LONGEST_AFFIX}.`,
  );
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

import { printable } from '../core/text-table.js';

/** HTML that is safe to put in a page. Anything else that goes into {@link html} is text. */
export class Markup {
  constructor(readonly source: string) {}
}

/** What can stand in a template. `undefined` and `false` give nothing. */
export type Content = Markup | string | number | undefined | false | readonly Content[];

/** A template whose values are escaped, unless they are themselves markup. Attributes must be in double quotes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(String.raw({ raw: parts }, ...values.map(sourceOf)));
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === undefined || content === false) return '';
  return shown(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Text with its layout kept, and its other control characters spelt out. */
export function shown(text: string): string {
  return text.replace(/[^\t\n\r]+/g, (run) => printable(run));
}

/** A text cut to at most `most` UTF-16 units, between characters. */
export function clip(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

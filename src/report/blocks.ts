import { formatCount } from '../core/text-table.js';
import { type Content, html, type Markup } from './markup.js';

/** How much of a row of the page a card takes. */
export type Width = 'third' | 'half' | 'full';

/** A titled part of a page, with a line on how to read it. */
export function card(title: Content, note: Content, content: Content, width: Width = 'full'): Markup {
  return html`<section class="card ${width}"><h2>${title}</h2>${note && html`<p class="note">${note}</p>`}${content}</section>\n`;
}

/** Headline figures by name. */
export function tiles(figures: readonly (readonly [name: string, value: string])[]): Markup {
  return html`<dl class="tiles">${figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>\n`;
}

/** One column of a {@link table}. */
export interface Column<Item> {
  readonly heading: string;
  /** Numbers are aligned right, and `prose` takes the room that is left. */
  readonly kind?: 'name' | 'number' | 'prose';
  cell(item: Item): Content;
}

const MOST_ROWS = 1000;

/** A table with a row for each item. */
export function table<Item>(items: readonly Item[], columns: readonly Column<NoInfer<Item>>[]): Markup {
  const head = columns.map(
    ({ heading, kind = 'number' }) => html`<th scope="col" class="${kind}">${heading}</th>`,
  );
  const row = (item: Item): Markup =>
    html`<tr>${columns.map(({ cell, kind = 'number' }) => html`<td class="${kind}">${cell(item)}</td>`)}</tr>\n`;
  return html`<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${items.slice(0, MOST_ROWS).map(row)}</tbody></table></div>${omitted(items.length - MOST_ROWS, 'rows')}`;
}

/** A line that owns up to what a list leaves out. */
export function omitted(count: number, what: string): Content {
  return count > 0 && html`<p class="note">${formatCount(count)} more ${what} are not shown.</p>`;
}

/** A figure beside a bar that is filled to `share`. */
export function meter(share: number, text: string, sign: 'for' | 'against' = 'for'): Markup {
  return html`<span class="meter ${sign}" style="--share:${share.toFixed(3)}">${text}</span>`;
}

/** A user's name for something, which cannot reorder the text around it. */
export function named(name: string): Markup {
  return html`<bdi>${name}</bdi>`;
}

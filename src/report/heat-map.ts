import { formatCount } from '../core/text-table.js';
import type { ConfusionMatrix } from '../evaluate/confusion-matrix.js';
import { card, named } from './blocks.js';
import { clip, html, type Markup } from './markup.js';

/** Counts by row and column. */
export interface Grid {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** All that each row counts, including any columns that are not shown. */
  readonly totals: readonly number[];
  count(row: number, column: number): number;
  /** Whether a cell counts what went right. */
  isRight(row: number, column: number): boolean;
}

/** The most rows or columns that stay legible. */
export const MOST_HEAT_LABELS = 30;

const LONGEST_LABEL = 28;

/** A table of counts, each shaded by its share of its row. The square root keeps small shares visible. */
export function heatMap({ rows, columns, totals, count, isRight }: Grid): Markup {
  const heading = (name: string, scope: string): Markup =>
    html`<th scope="${scope}" title="${name}">${named(clip(name, LONGEST_LABEL))}</th>`;
  const cell = (row: number, column: number): Markup => {
    const found = count(row, column);
    if (found === 0) return html`<td style="--share:0"></td>`;
    const shade = Math.sqrt(found / totals[row]).toFixed(2);
    return html`<td class="${isRight(row, column) ? 'for' : 'against'}" style="--share:${shade}" title="${rows[row]} → ${columns[column]}">${formatCount(found)}</td>`;
  };
  const body = rows.map(
    (name, row) => html`<tr>${heading(name, 'row')}${columns.map((_, column) => cell(row, column))}</tr>\n`,
  );
  const side = Math.min(Math.max(Math.round(340 / columns.length), 38), 120);
  const height = Math.min(Math.max(Math.round(210 / rows.length), 24), 74);
  const turned = columns.some((name) => 7 * name.length > side);
  return html`<div class="scroll" tabindex="0"><table class="heat ${turned && 'turned'}" style="--side:${side}px;--height:${height}px"><thead><tr><th></th>${columns.map((name) => heading(name, 'col'))}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** How wide a card with this many labels should be. Cards beside it take the same. */
export function widthFor(labels: number): 'half' | 'full' {
  return labels <= 8 ? 'half' : 'full';
}

/** A confusion matrix as a heat map, of its commonest labels if there are too many. */
export function confusionCard(confusion: ConfusionMatrix, title = 'Confusion matrix'): Markup {
  const all = confusion.totals().map(({ actual }, position) => ({ actual, position }));
  const kept = all
    .toSorted((a, b) => b.actual - a.actual)
    .slice(0, MOST_HEAT_LABELS)
    .sort((a, b) => a.position - b.position);
  const labels = kept.map(({ position }) => confusion.labels[position]);
  const which =
    all.length > kept.length && ` These are the ${kept.length} commonest of ${formatCount(all.length)}.`;
  const grid: Grid = {
    rows: labels,
    columns: labels,
    totals: kept.map(({ actual }) => actual),
    count: (row, column) => confusion.count(labels[row], labels[column]),
    isRight: (row, column) => row === column,
  };
  return card(
    title,
    ['Rows are actual, and columns predicted.', which],
    heatMap(grid),
    widthFor(labels.length),
  );
}

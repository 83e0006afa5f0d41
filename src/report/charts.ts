import type { ChartConfiguration, ChartDataset } from 'chart.js';
import { type Content, clip, html, type Markup, shown } from './markup.js';

/** A place on a plot. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Points and how to draw them. */
export interface Series {
  /** One with a name is in the legend. */
  readonly name?: string;
  readonly points: readonly Point[];
  /** A `guide` marks what is ideal or chance, and `faint` lines are the background to the named ones. */
  readonly style: 'line' | 'marked-line' | 'dots' | 'guide' | 'faint';
}

/** The axes of a plot. */
export interface Axes {
  readonly x: string;
  readonly y: string;
  /** Whether both run from 0 to 1. */
  readonly shares?: boolean;
}

/** Lines differ in their dashes as well as their colours, for readers who cannot tell the colours apart. */
const DASHES = [[], [7, 3], [2, 2], [9, 3, 2, 3]];

/** How many lines of a plot can be told apart. */
export const MOST_NAMED_LINES = DASHES.length;

const LONGEST_LABEL = 30;
const BAR_PIXELS = 26;

/** The page's script draws the chart, and puts the theme's colours in place of the names of CSS properties. */
function canvas(config: ChartConfiguration, description: string, pixels: number, fallback?: Content): Markup {
  return html`<div class="chart" style="height:${pixels}px"><canvas role="img" aria-label="${description}" data-chart="${JSON.stringify(config)}">${fallback}</canvas></div>`;
}

/** Lines and dots on two axes of numbers. */
export function plot(all: readonly Series[], { x, y, shares }: Axes): Markup {
  const named = all.filter(({ name }) => name !== undefined);
  const axis = (text: string): object => ({
    title: { display: true, text },
    ...(shares && { min: 0, max: 1 }),
  });
  const config: ChartConfiguration<'scatter'> = {
    type: 'scatter',
    data: { datasets: all.map((series) => datasetOf(series, Math.max(named.indexOf(series), 0))) },
    options: { scales: { x: axis(x), y: axis(y) }, plugins: { legend: { display: named.length > 0 } } },
  };
  return canvas(config, `${y} against ${x}`, 330);
}

function datasetOf({ name, points, style }: Series, position: number): ChartDataset<'scatter'> {
  const colour = style === 'guide' ? '--muted' : style === 'faint' ? '--faint' : `--series-${position + 1}`;
  return {
    label: name === undefined ? undefined : clip(shown(name), LONGEST_LABEL),
    data: points.map(({ x, y }) => ({ x: Number(x.toPrecision(7)), y: Number(y.toPrecision(7)) })),
    showLine: style !== 'dots',
    clip: false,
    borderColor: colour,
    backgroundColor: style === 'dots' ? '--dot' : colour,
    borderWidth: style === 'guide' || style === 'faint' ? 1 : 2,
    borderDash: style === 'guide' ? [4, 4] : DASHES[position],
    pointRadius: style === 'dots' ? 2.5 : style === 'marked-line' ? 3.5 : 0,
    pointBorderWidth: 0,
    pointHitRadius: style === 'guide' || style === 'faint' ? 0 : 4,
  };
}

/** Horizontal bars from 0, in one colour for each sign. */
export function signedBars(
  bars: readonly { readonly name: string; readonly value: number }[],
  axis: string,
  fallback?: Content,
): Markup {
  const config: ChartConfiguration<'bar'> = {
    type: 'bar',
    data: {
      labels: bars.map(({ name }) => clip(shown(name), LONGEST_LABEL)),
      datasets: [
        {
          data: bars.map(({ value }) => value),
          backgroundColor: bars.map(({ value }) => (value < 0 ? '--against' : '--for')),
          borderRadius: 3,
        },
      ],
    },
    options: {
      indexAxis: 'y',
      scales: {
        x: { title: { display: true, text: axis }, ticks: { maxRotation: 0 } },
        y: { grid: { display: false }, ticks: { autoSkip: false, color: '--ink' } },
      },
      plugins: { legend: { display: false } },
    },
  };
  return canvas(config, axis, 60 + BAR_PIXELS * bars.length, fallback);
}

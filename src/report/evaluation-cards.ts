import { TableRow } from '../core/data/row.js';
import { isRecord } from '../core/json.js';
import { formatCount } from '../core/text-table.js';
import { describePlace } from '../errors/stemma-error.js';
import type { Counts, PrecisionRecall } from '../evaluate/counts.js';
import type { Origin } from '../evaluate/evaluator.js';
import type { CurvePoint } from '../evaluate/ranking.js';
import { type Column, card, meter, named, table, type Width } from './blocks.js';
import { MOST_NAMED_LINES, plot, type Series } from './charts.js';
import { type Content, clip, html, type Markup } from './markup.js';

/** Precision, recall and F1 for each label or type. */
export function scoresCard<Scores extends Counts & PrecisionRecall>(
  all: readonly Scores[],
  noun: string,
  nameOf: (scores: Scores) => string,
  width: Width,
): Markup {
  const columns: Column<Scores>[] = [
    { heading: noun, kind: 'name', cell: (scores) => named(nameOf(scores)) },
    { heading: 'Actual', cell: ({ actual }) => formatCount(actual) },
    { heading: 'Predicted', cell: ({ predicted }) => formatCount(predicted) },
    { heading: 'Precision', cell: ({ precision }) => precision.toFixed(3) },
    { heading: 'Recall', cell: ({ recall }) => recall.toFixed(3) },
    { heading: 'F1', cell: ({ f1 }) => meter(f1, f1.toFixed(3)) },
  ];
  return card(`Scores by ${noun.toLowerCase()}`, undefined, table(all, columns), width);
}

/** The line from the origin to (1, 1). */
export const DIAGONAL: Series = {
  style: 'guide',
  points: [
    { x: 0, y: 0 },
    { x: 1, y: 1 },
  ],
};

/** The ROC and precision-recall curves of some labels. The first few are named, and the rest are faint. */
export function curveCards(
  all: readonly { label: string; curve: readonly CurvePoint[] }[],
  note: string,
): Content {
  const curves = all.filter(({ curve }) => curve.length > 0);
  const lines = (pointsOf: (curve: readonly CurvePoint[]) => Series['points']): Series[] =>
    curves.map(({ label, curve }, rank) =>
      rank < MOST_NAMED_LINES
        ? { name: label, style: 'line', points: pointsOf(curve) }
        : { style: 'faint', points: pointsOf(curve) },
    );
  const roc = lines((curve) => [
    { x: 0, y: 0 },
    ...curve.map(({ falsePositiveRate: x, recall: y }) => ({ x, y })),
  ]);
  const precision = lines((curve) => [
    { x: 0, y: curve[0].precision },
    ...curve.map(({ recall: x, precision: y }) => ({ x, y })),
  ]);
  return (
    curves.length > 0 && [
      card(
        'ROC',
        note,
        plot([...roc, DIAGONAL], { x: 'False positive rate', y: 'Recall', shares: true }),
        'third',
      ),
      card(
        'Precision and recall',
        note,
        plot(precision, { x: 'Recall', y: 'Precision', shares: true }),
        'third',
      ),
    ]
  );
}

const LONGEST_INPUT = 280;
const LONGEST_CELL = 120;
const MOST_CELLS = 20;

/** A table of examples, which ends with where each stood and what it holds. */
export function examplesCard<Example extends Origin>(
  title: Content,
  examples: readonly Example[],
  columns: readonly Column<Example>[],
): Content {
  const cell = (example: Example): Markup =>
    html`<div class="note">${placeOf(example)}</div><div dir="auto">${inputOf(example)}</div>`;
  const content = table(examples, [...columns, { heading: 'Example', kind: 'prose', cell }]);
  return examples.length > 0 && card(title, undefined, content);
}

/** Where an example stood. Of a path, only the class folder and the file are given. */
export function placeOf({ place, position }: Origin): string {
  const file = place?.file
    ?.split(/[\\/]/)
    .slice(place.line || place.row ? -1 : -2)
    .join('/');
  return describePlace({ ...place, file }) || `example ${formatCount(position + 1)}`;
}

function inputOf({ input }: Origin): Content {
  const cells = cellsOf(input);
  if (!cells) return clip(spell(input), LONGEST_INPUT);
  const cell = ([name, value]: [string, unknown]): Markup =>
    html`<span class="cell"><bdi class="note">${clip(name, LONGEST_CELL)}</bdi> ${named(clip(spell(value), LONGEST_CELL) || '–')}</span> `;
  return [cells.slice(0, MOST_CELLS).map(cell), cells.length > MOST_CELLS && '…'];
}

/** The cells of a row, or the named values of a vector that are not 0. */
function cellsOf(input: unknown): [name: string, value: unknown][] | undefined {
  if (input instanceof TableRow) return Object.entries(input.toObject());
  if (!isRecord(input) || input instanceof Date || ArrayBuffer.isView(input)) return undefined;
  const { names, values } = input;
  if (!(Array.isArray(names) && values)) return Object.entries(input);
  return names.flatMap((name, at): [string, unknown][] => {
    const value = (values as unknown[])[at];
    return value === 0 ? [] : [[String(name), value]];
  });
}

function spell(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? '';
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], spell).join(', ');
  const cells = cellsOf(value)?.map(([name, cell]) => `${name}: ${spell(cell)}`);
  return cells?.join(', ') ?? String(value ?? '').replace(/\s+/g, ' ');
}

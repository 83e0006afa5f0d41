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

/** A table of examples, which ends with where each stood and what it holds. */
export function examplesCard<Example extends Origin>(
  title: Content,
  examples: readonly Example[],
  columns: readonly Column<Example>[],
): Content {
  const cell = (example: Example): Markup =>
    html`<div class="note">${placeOf(example)}</div><div dir="auto">${clip(spell(example.input), LONGEST_INPUT)}</div>`;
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

function spell(input: unknown): string {
  if (input instanceof TableRow) return spell(input.toObject());
  if (input instanceof Date) return input.toJSON() ?? '';
  if (Array.isArray(input) || ArrayBuffer.isView(input))
    return Array.from(input as unknown[], spell).join(', ');
  if (!isRecord(input)) return String(input ?? '').replace(/\s+/g, ' ');
  const { names, values } = input;
  const entries =
    Array.isArray(names) && values
      ? names.map((name, at) => [name, (values as unknown[])[at]]).filter(([, value]) => value !== 0)
      : Object.entries(input);
  return entries.map(([name, value]) => `${name}: ${clip(spell(value), LONGEST_CELL)}`).join(' · ');
}

import type { MultiLabelEvaluation } from '../../evaluate/multi-label-evaluation.js';
import { named } from '../blocks.js';
import { examplesCard, scoresCard } from '../evaluation-cards.js';
import type { Content } from '../markup.js';

/** The cards of a multi-label model's report. */
export function multiLabelCards({ labels, mistakes }: MultiLabelEvaluation): Content {
  const list = (names: readonly string[], inOther: boolean, other: readonly string[]): Content =>
    named(names.filter((name) => other.includes(name) === inOther).join(', '));
  return [
    scoresCard(labels, 'Label', ({ label }) => label, 'full'),
    examplesCard('The examples with the most wrong labels', mistakes, [
      { heading: 'Found', kind: 'name', cell: ({ actual, predicted }) => list(actual, true, predicted) },
      { heading: 'Missed', kind: 'name', cell: ({ actual, predicted }) => list(actual, false, predicted) },
      {
        heading: 'Wrongly given',
        kind: 'name',
        cell: ({ actual, predicted }) => list(predicted, false, actual),
      },
    ]),
  ];
}

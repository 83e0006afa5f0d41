import type { AnomalyEvaluation, ScoredExample } from '../../evaluate/anomaly-evaluation.js';
import { figure } from '../../explain/figures.js';
import type { Column } from '../blocks.js';
import { curveCards, examplesCard } from '../evaluation-cards.js';
import { confusionCard } from '../heat-map.js';
import type { Content } from '../markup.js';

const ACTUAL: Column<ScoredExample> = {
  heading: 'Actual',
  kind: 'name',
  cell: ({ actual }) => actual !== undefined && (actual ? 'anomalous' : 'expected'),
};

/** The cards of an anomaly detector's report. */
export function anomalyCards(evaluation: AnomalyEvaluation): Content {
  const { confusion, strangest } = evaluation;
  return [
    confusion && confusionCard(confusion),
    curveCards([{ label: 'anomalous', curve: evaluation.curve() }], 'Over all thresholds of the score.'),
    examplesCard('The strangest examples', strangest, [
      { heading: 'Score', cell: ({ score }) => figure(score) },
      ...(confusion ? [ACTUAL] : []),
    ]),
  ];
}

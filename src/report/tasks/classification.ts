import type { ClassificationEvaluation } from '../../evaluate/classification-evaluation.js';
import { percent } from '../../explain/figures.js';
import { card, named } from '../blocks.js';
import { MOST_NAMED_LINES, plot } from '../charts.js';
import { curveCards, DIAGONAL, examplesCard, scoresCard } from '../evaluation-cards.js';
import { confusionCard, MOST_HEAT_LABELS, widthFor } from '../heat-map.js';
import type { Content } from '../markup.js';

/** The cards of a classifier's report. */
export function classificationCards(evaluation: ClassificationEvaluation): Content {
  const { labels, confusion, calibration, mistakes } = evaluation;
  const bins = calibration.map(({ confidence, accuracy }) => ({ x: confidence, y: accuracy }));
  const axes = { x: 'Probability given', y: 'Share that was right', shares: true };
  return [
    confusionCard(confusion),
    scoresCard(labels, 'Label', ({ label }) => label, widthFor(labels.length)),
    labelCurves(evaluation),
    card(
      'Calibration',
      'Below the diagonal the model is too sure.',
      plot([{ style: 'marked-line', points: bins }, DIAGONAL], axes),
      'third',
    ),
    examplesCard('The most confident mistakes', mistakes, [
      { heading: 'Actual', kind: 'name', cell: ({ actual }) => named(actual) },
      { heading: 'Predicted', kind: 'name', cell: ({ predicted }) => named(predicted) },
      { heading: 'Probability', cell: ({ probability }) => percent(probability) },
    ]),
  ];
}

function labelCurves(evaluation: ClassificationEvaluation): Content {
  const weakest = evaluation.labels.filter(({ actual }) => actual > 0).sort((a, b) => a.f1 - b.f1);
  const curves = weakest
    .slice(0, MOST_HEAT_LABELS)
    .map(({ label }) => ({ label, curve: evaluation.curve(label) }));
  const note =
    curves.length > MOST_NAMED_LINES
      ? 'The labels with the lowest F1 are named.'
      : 'Each label against the rest.';
  return curveCards(curves, note);
}

import type { RegressionEvaluation, TargetScores } from '../../evaluate/regression-evaluation.js';
import { figure, signed } from '../../explain/figures.js';
import { card, named, omitted, table } from '../blocks.js';
import { plot, type Series } from '../charts.js';
import { examplesCard } from '../evaluation-cards.js';
import { type Content, html } from '../markup.js';

const MOST_TARGETS = 10;

/** The cards of a regression model's report. */
export function regressionCards({ targets }: RegressionEvaluation): Content {
  const scores = table(targets, [
    { heading: 'Target', kind: 'name', cell: ({ target }) => named(target) },
    { heading: 'RMSE', cell: ({ rmse }) => figure(rmse) },
    { heading: 'MAE', cell: ({ mae }) => figure(mae) },
    { heading: 'R²', cell: ({ r2 }) => r2 !== undefined && figure(r2) },
  ]);
  return [
    targets.length > 1 && card('Scores by target', undefined, scores),
    targets.slice(0, MOST_TARGETS).map(targetCards),
    omitted(targets.length - MOST_TARGETS, 'targets'),
  ];
}

function targetCards({ target, sample, misses }: TargetScores): Content {
  const predictions = sample.map(({ predicted }) => predicted);
  const ends = [Math.min(...predictions), Math.max(...predictions)];
  const against = (heightOf: (actual: number, predicted: number) => number): Series[] => [
    { style: 'guide', points: ends.map((x) => ({ x, y: heightOf(x, x) })) },
    { style: 'dots', points: sample.map(({ actual, predicted: x }) => ({ x, y: heightOf(actual, x) })) },
  ];
  return [
    card(
      html`Actual and predicted ${named(target)}`,
      'A perfect model puts every example on the line.',
      plot(
        against((actual) => actual),
        { x: 'Predicted', y: 'Actual' },
      ),
      'half',
    ),
    card(
      html`Residuals of ${named(target)}`,
      'A curve or a funnel shows something that the model misses.',
      plot(
        against((actual, predicted) => actual - predicted),
        { x: 'Predicted', y: 'Actual − predicted' },
      ),
      'half',
    ),
    examplesCard(html`The largest errors in ${named(target)}`, misses, [
      { heading: 'Actual', cell: ({ actual }) => figure(actual) },
      { heading: 'Predicted', cell: ({ predicted }) => figure(predicted) },
      { heading: 'Residual', cell: ({ actual, predicted }) => signed(actual - predicted) },
    ]),
  ];
}

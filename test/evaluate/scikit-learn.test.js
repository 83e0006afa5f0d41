import { describe, expect, it } from 'vitest';
import { agreementOf } from '../../src/evaluate/mutual-information.js';
import { expectNear, recorded } from '../support/numeric.js';
import { evaluateScores } from './given-scores.js';

const { classification, regression, multiLabel, anomaly, clustering, groupings } = recorded('metrics');
const TOLERANCE = 1e-9;

const namesOf = (scores) => Object.keys(scores[0]);
const figuresOf = ({ precision, recall, f1, actual }) => ({ precision, recall, f1, actual });

describe("every metric equals scikit-learn's", () => {
  it.each(classification)('for a classifier (%#)', async ({ scores, actual, metrics, labels, confusion }) => {
    const evaluation = await evaluateScores('classify', namesOf(scores), scores, actual);
    expectNear(evaluation.metrics, metrics, TOLERANCE);
    expectNear(evaluation.labels.map(figuresOf), labels, TOLERANCE);
    expect(evaluation.confusion.toArray()).toEqual(confusion);
  });

  it('for regression', async () => {
    const { scores, actual, metrics, targets } = regression;
    const evaluation = await evaluateScores(
      'regress',
      namesOf(scores),
      scores,
      actual.map((values) => ({ ...values })),
    );
    expectNear(evaluation.metrics, metrics, TOLERANCE);
    expectNear(
      evaluation.targets.map(({ target, sample, misses, ...figures }) => figures),
      targets,
      TOLERANCE,
    );
  });

  it('for several labels', async () => {
    const { scores, actual, metrics, labels } = multiLabel;
    const sets = actual.map((flags) => namesOf(scores).filter((label) => flags[label]));
    const evaluation = await evaluateScores('multi-label', namesOf(scores), scores, sets);
    expectNear(evaluation.metrics, metrics, TOLERANCE);
    expectNear(evaluation.labels.map(figuresOf), labels, TOLERANCE);
  });

  it('for anomalies', async () => {
    const evaluation = await evaluateScores('anomaly', ['anomaly'], anomaly.scores, anomaly.actual);
    expectNear(evaluation.metrics, anomaly.metrics, TOLERANCE);
  });

  it.each(Object.entries(clustering.byDistance))(
    'for clusters by %s distance',
    async (distance, { distances, metrics }) => {
      const { rows, actual } = clustering;
      const evaluation = await evaluateScores('cluster', namesOf(distances), distances, actual, {
        rows,
        distance,
      });
      expectNear(evaluation.metrics, metrics, TOLERANCE);
    },
  );

  it.each(groupings)('for the mutual information of a table (%#)', ({ table, metrics }) => {
    const counts = table.map((row) => new Map(Object.entries(row).filter(([, count]) => count > 0)));
    expectNear(agreementOf(counts), metrics, TOLERANCE);
  });
});

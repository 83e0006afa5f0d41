import { RowPredictor } from '../../src/core/model/predictor.js';
import { Trainer } from '../../src/core/model/trainer.js';
import { evaluate } from '../../src/evaluate/evaluate.js';
import { datasetOf, samplesOf } from '../support/numeric.js';

/** Gives the listed scores, one row after another, whatever the input. */
class GivenScores extends RowPredictor {
  #next = 0;

  score(_rows, _row, scores) {
    scores.set(this.given[this.#next++]);
  }

  save() {
    return { type: 'given-scores' };
  }
}

/** Evaluates a model that gives `scores` against the `actual` outputs. `more` sets other facts of its predictor. */
export async function evaluateScores(
  task,
  outputNames,
  scores,
  actual,
  { rows = scores.map(() => [1]), ...more } = {},
) {
  const predictor = Object.assign(new GivenScores(), { task, outputNames, given: scores, ...more });
  class GivenTrainer extends Trainer {
    static definition = { type: 'given-scores', help: 'Learns nothing.' };
    tasks = ['cluster'];
    fit = async () => predictor;
  }
  const model = await new GivenTrainer().train(await datasetOf('cluster', rows));
  return evaluate(model, samplesOf(rows, actual));
}

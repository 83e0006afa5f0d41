// node stemma.js TABLE SETTINGS: trains Stemma on a table in memory, and prints each fit's time and test quality.
import {
  Dataset,
  evaluate,
  Featurizer,
  GradientBoostingTrainer,
  RandomForestTrainer,
} from '../../../dist/index.js';
import { readTable } from './tables.js';

const { columns, categories, values, train, test } = readTable(process.argv[2]);
const { learner, threads, fits, ...settings } = JSON.parse(process.argv[3]);
const names = Array.from({ length: columns }, (_, column) => `${column}@`);

class Cells extends Featurizer {
  static definition = { type: 'cells', help: 'A row of the matrix.' };

  featurize(start, sink) {
    for (let column = 0; column < columns; column++) {
      if (categories.includes(column)) sink.add(names[column] + values[start + column]);
      else sink.add(names[column], values[start + column]);
    }
  }

  categoryPrefixes() {
    return categories.map((column) => names[column]);
  }
}

const data = await Dataset.from(train, new Cells());
const trainer =
  learner === 'boosting'
    ? new GradientBoostingTrainer({ ...settings, earlyStopping: false })
    : new RandomForestTrainer(settings);
const seconds = [];
let model;
while (seconds.length < fits) {
  const started = performance.now();
  model = await trainer.train(data, { threads });
  seconds.push((performance.now() - started) / 1000);
}
const { accuracy, auc } = (await evaluate(model, test)).metrics;
console.log(JSON.stringify({ seconds, accuracy, auc }));

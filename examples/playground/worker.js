// Everything that uses Stemma runs here, off the page's thread. It needs no shared memory.
import {
  evaluate,
  evaluationReport,
  explain,
  highlights,
  openBytes,
  recipeOf,
  train,
  writeModel,
} from 'stemma';
import { serveCalls } from './calls.js';

const PREVIEW_ROWS = 5;
const MOST_SUGGESTIONS = 30;
const TEST_SHARE = 0.2;

let source;
let samples;
let model;

serveCalls({
  /** Reads a file, and returns its columns and first rows. */
  async open(file, run) {
    const opened = await openBytes(file.name, file, run);
    if ((await opened.inputKind()) !== 'table') {
      throw new Error(`${file.name} is not a table. The playground takes CSV, TSV, JSON, xlsx and Parquet.`);
    }
    const read = [];
    for await (const sample of opened.samples(run)) read.push(sample);
    if (read.length === 0) throw new Error(`${file.name} has no rows.`);
    [source, samples] = [opened, read];
    const columns = [...new Set(read.flatMap(({ input }) => input.header.names))];
    const preview = read
      .slice(0, PREVIEW_ROWS)
      .map((sample) => columns.map((name) => cellText(sample, name)));
    return { columns, preview, rows: read.length };
  },

  /** Trains on the whole file, just as `stemma train FILE --target COLUMN` does. */
  async train({ target, task }, run) {
    model = await train(source, { target, task, ...run });
    return { fingerprint: model.fingerprint, file: writeModel(model), fields: await fieldsOf(model) };
  },

  /** The model has seen every row, so its recipe is tested instead: trained again without some of them. */
  async evaluate(_, { onNote, ...run }) {
    // Multiples of the golden ratio spread evenly, and fall in step with no pattern in the order of the rows.
    const isHeldOut = (position) => ((position * (Math.sqrt(5) - 1)) / 2) % 1 < TEST_SHARE;
    const part = (heldOut) => samples.filter((_sample, position) => isHeldOut(position) === heldOut);
    const trial = await train(part(false), { recipe: recipeOf(model.provenance), ...run });
    const evaluation = await evaluate(trial, part(true), run);
    return evaluationReport(evaluation, { model: trial, title: 'The same recipe, tested on rows held out' });
  },

  async explain(row, run) {
    const explanation = await explain(model, row, { samples: 2000, ...run });
    const passages = explanation.texts.map((text) => highlights(text, explanation.features));
    return { ...explanation, passages };
  },
});

function cellText({ input }, column) {
  const cell = input.cells[input.header.names.indexOf(column)];
  return cell instanceof Date ? cell.toISOString() : String(cell ?? '');
}

/** The columns that the model reads, each with a value to start from and some others to suggest. */
async function fieldsOf(trained) {
  const { texts } = await explain(trained, samples[0].input, { samples: 10 });
  return Object.keys(trained.provenance.featurizer.fields).map((name) => {
    const values = [...new Set(samples.slice(0, 1000).map((sample) => cellText(sample, name)))];
    const isText = texts.some(({ column }) => column === name);
    return { name, isText, value: values[0], suggestions: values.length <= MOST_SUGGESTIONS ? values : [] };
  });
}

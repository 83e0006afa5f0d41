import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { evaluate, explain, train } from '../../../src/index.js';
import { exportOnnx, importOnnx } from '../../../src/interop/index.js';
import { GraphWriter } from '../../../src/interop/onnx/graph-writer.js';
import { importModel, loadModel, reproduce, saveModel } from '../../../src/node/index.js';
import { stemma, stemmaJson } from '../../support/command.js';
import { hasOnnxRuntime } from '../../support/onnx.js';
import { scratchFolder } from '../../support/scratch.js';

const fixture = (name) => fileURLToPath(new URL(`../../fixtures/onnx/${name}`, import.meta.url));
const graph = (name) => readFileSync(fixture(`${name}.onnx`));
const { rows, answers } = JSON.parse(readFileSync(fixture('answers.json'), 'utf8'));
const features = ['width', 'height', 'noise'];
const only = (...columns) =>
  rows.map((row) => Object.fromEntries(columns.map((column) => [column, row[column]])));
const scratch = scratchFolder();

function expectAnswers(predictions, { predicted, scores }) {
  predictions.forEach((prediction, row) => {
    if ('label' in prediction) expect(prediction.label).toBe(String(predicted[row]));
    else
      expect(Object.values(prediction.values ?? [prediction.value])).toEqual(
        [predicted[row]].flat().map((value) => expect.closeTo(value, 5)),
      );
    for (const [label, score] of Object.entries(scores?.[row] ?? {}))
      expect(prediction.scores[label]).toBeCloseTo(score, 5);
  });
  expect(predictions).toHaveLength(predicted.length);
}

/** A graph of one operator over rows of `width` numbers. */
function tinyGraph(operator, width) {
  const writer = new GraphWriter('float32');
  writer.output('y', writer.apply(operator, [writer.input('x', width)]), width);
  return writer.finish('', {});
}

it('says what to do with a pickle', () =>
  expect(importModel(scratch.write('model.pkl', Uint8Array.of(0x80, 4, 0x95)))).rejects.toThrow(
    /model.pkl: This is neither.*pickle.*skl2onnx/,
  ));

describe.skipIf(!hasOnnxRuntime)('a model from scikit-learn', () => {
  it.each(['clusters', 'detector'])('is not taken for a classifier if it is %s', (name) =>
    expect(importOnnx(graph(name))).rejects.toThrow(/clusterer or an anomaly detector cannot be imported/),
  );

  it("gets a warning if its labels are not the data's", async () => {
    const notes = [];
    const onNote = ({ message }) => notes.push(message);
    await importOnnx(graph('forest'), { features, data: rows, target: 'sold', onNote });
    expect(notes.join()).toMatch(/labels are "1", "2", "10", and the data's are "no", "yes".*--classes/);
  });

  it.each(Object.keys(answers))("%s gives scikit-learn's answers, also after saving", async (name) => {
    const { target } = answers[name];
    const model = await importOnnx(graph(name), name === 'columns' ? { target } : { features, target });
    expectAnswers(await model.predictAll(rows), answers[name]);
    await saveModel(model, scratch.path('model.stemma'));
    const loaded = await loadModel(scratch.path('model.stemma'));
    expect(await loaded.predictAll(rows)).toEqual(await model.predictAll(rows));
    expect(loaded.fingerprint).toBe(model.fingerprint);
  });

  it('takes plain arrays if nothing names its columns, and orders labels as Stemma does', async () => {
    const model = await importOnnx(graph('forest'));
    expectAnswers(
      await model.predictAll(rows.map((row) => features.map((name) => row[name]))),
      answers.forest,
    );
    expect(model.outputNames).toEqual(['1', '2', '10']);
    expect(model.provenance.trainer).toMatchObject({ type: 'onnx', producer: 'skl2onnx 1.20.0' });
    await expect(model.predictAll([[1, 2]])).rejects.toThrow('Expected 3 numbers, not 2');
    expect(() => model.predict([1, 2, 3])).toThrow('predictAll');
    await expect(reproduce(model)).rejects.toThrow('another library');
  });

  it('is evaluated and explained, with its columns taken from sample data', async () => {
    const data = only('size', ...features);
    const model = await importOnnx(graph('logistic'), { data, target: 'size' });
    const right = rows.filter((row, at) => row.size === answers.logistic.predicted[at]).length;
    expect((await evaluate(model, data)).metrics.accuracy).toBe(right / rows.length);
    const explanation = await explain(model, { width: 2, height: 0, noise: 0 });
    expect([explanation.label, explanation.features[0].name]).toEqual([
      'wide',
      expect.stringContaining('width'),
    ]);
  });

  it('takes an unseen category as none', async () => {
    const model = await importOnnx(graph('columns'));
    const [unseen, empty, red] = await model.predictAll(
      ['mauve', '', 'red'].map((colour) => ({ colour, width: 0, age: null })),
    );
    expect(unseen).toEqual(empty);
    expect(red.scores.yes).toBeGreaterThan(unseen.scores.yes);
  });

  it.each([0, 1])('matches a LibSVM file that counts from %i', async (first) => {
    const lines = rows.map((row) =>
      [row.price, ...features.map((name, at) => `${at + first}:${row[name]}`)].join(' '),
    );
    const [data, out] = [scratch.write('data.svm', lines.join('\n')), scratch.path('vectors.stemma')];
    stemmaJson(['import', fixture('ridge.onnx'), '--data', data, '--out', out]);
    expectAnswers(stemmaJson(['predict', out, data]), answers.ridge);
  });

  it('is imported, evaluated and explained from the command line', () => {
    const lines = [[...features, 'size'], ...only(...features, 'size').map(Object.values)];
    const [data, out] = [scratch.write('data.csv', lines.join('\n')), scratch.path('table.stemma')];
    expect(stemma(['import', fixture('bayes.onnx'), '--data', data, '--out', out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"target"'),
    });
    stemmaJson(['import', fixture('bayes.onnx'), '--data', data, '--target', 'size', '--out', out]);
    expectAnswers(stemmaJson(['predict', out, data]), answers.bayes);
    expect(stemmaJson(['evaluate', out, data])[0].metrics.accuracy).toBeGreaterThan(0.8);
    expect(stemmaJson(['explain', out, '--row', '{"width":2,"height":0,"noise":0}'])[0].label).toBe('wide');
  });

  it.each([
    ['reads text with', 'text', {}],
    ['takes 3 features', 'ridge', { features: ['a', 'b'] }],
    ['needs 3 distinct labels', 'logistic', { labels: ['a', 'a', 'b'] }],
    ['Choose the output to read', 'bayes', { output: 'scores' }],
    ['does not name its columns', 'ridge', { target: 'price' }],
    ['not for "tag"', 'ridge', { task: 'tag' }],
  ])('is refused where it %s', async (message, name, options) => {
    await expect(importOnnx(graph(name), options)).rejects.toThrow(message);
  });

  it('says when a missing value leaves the graph without an answer', async () => {
    const model = await importOnnx(graph('ridge'), { features });
    await expect(model.predictAll([{ width: null, height: 1, noise: 1 }])).rejects.toThrow('missing value');
  });

  it('can be read by its label alone', async () => {
    const model = await importOnnx(graph('svm'), { features, output: 'label' });
    const predictions = await model.predictAll(rows);
    expectAnswers(predictions, answers.svm);
    expect(predictions[0].probability).toBe(1);
  });
});

describe.skipIf(!hasOnnxRuntime)('other graphs', () => {
  const scoresOf = async (bytes, options, input) =>
    (await (await importOnnx(bytes, options)).predictAll([input]))[0].scores;
  const odds = Math.log(3);
  const near = (value) => expect.closeTo(value, 6);

  it('tell logits from probabilities, with one output or several', async () => {
    const labels = ['yes', 'no'];
    for (const operator of ['Identity', 'Softmax'])
      expect(await scoresOf(tinyGraph(operator, 2), { labels }, [odds, 0])).toEqual({
        yes: near(0.75),
        no: near(0.25),
      });
    for (const [operator, x] of [
      ['Neg', -odds],
      ['Sigmoid', odds],
    ]) {
      expect(await scoresOf(tinyGraph(operator, 1), { labels }, [x])).toEqual({
        yes: near(0.25),
        no: near(0.75),
      });
      expect(await scoresOf(tinyGraph(operator, 2), { labels, task: 'multi-label' }, [x, 0])).toEqual({
        yes: near(0.75),
        no: near(0.5),
      });
    }
  });

  it('that Stemma exported take raw input again', async () => {
    const texts = rows.map((row) => ({ input: `${row.colour} and ${row.size}`, output: row.sold }));
    const original = await train(texts);
    const model = await importOnnx(exportOnnx(original));
    const [prediction] = await model.predictAll(['Red, not wide']);
    expect(prediction.scores.yes).toBeCloseTo(original.predict('Red, not wide').scores.yes, 10);
    expect(model.provenance.imported).toEqual(JSON.parse(JSON.stringify(original.provenance)));
  });
});

import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { evaluate, evaluationReport, explain, explanationReport, train } from '../../src/index.js';
import { HOSTILE, plantedTexts, pricedRows } from '../explain/examples.js';
import { hasChromium, useChromium } from '../support/browser.js';
import { scratchFolder } from '../support/scratch.js';

const { markup, script, attribute, escape: codes } = HOSTILE;
const keywords = {
  [markup]: ['mango', 'papaya'],
  [script]: ['cobalt', 'nickel'],
  [attribute]: ['heron', 'plover'],
};
const texts = plantedTexts(90, keywords);
const mislabelled = { input: `mango ${script} ${codes}`, output: script };
const rows = pricedRows(120).map(({ size, plan, price }) => ({ [markup]: size, plan, [script]: price }));
const sentence = (name, type) => ({ input: [name, 'met', attribute], output: [`B-${type}`, 'O', 'O'] });
const asSet = ({ input, output }) => ({ input, output: [output, 'any'] });
const points = rows.map((row, at) => ({
  input: [row[markup], at % 7],
  output: row.plan === 'pro' ? markup : script,
}));
const normal = points.map(({ input }) => ({ input, output: false }));

/** For each task: training data, options, test data, how many charts there are, and some headings. */
const CASES = {
  classify: [
    texts,
    {},
    [...texts, mislabelled],
    3,
    ['Confusion matrix', 'ROC', 'Calibration', 'The most confident mistakes', 'Top features'],
  ],
  'multi-label': [
    texts.map(asSet),
    {},
    [...texts, mislabelled].map(asSet),
    0,
    ['Scores by label', 'Top features'],
  ],
  regress: [
    rows,
    { target: script },
    rows,
    2,
    [`Residuals of ${script}`, `The largest errors in ${script}`, 'Top features'],
  ],
  tag: [
    [sentence('Ada', 'PER'), sentence('Paris', '<i>')],
    {},
    [sentence('Ada', 'PER'), sentence('Paris', 'PER')],
    0,
    ['Scores by type of span', 'Sequences with mistakes', 'Top features'],
  ],
  cluster: [
    points,
    { settings: { clusters: 3 } },
    points,
    0,
    ['Clusters', 'Classes in each cluster', 'Top features'],
  ],
  anomaly: [
    normal,
    {},
    [...normal, { input: [900, -900], output: true }],
    2,
    ['ROC', 'The strangest examples'],
  ],
};

describe.skipIf(!hasChromium)('in Chromium', () => {
  const newPage = useChromium();
  const scratch = scratchFolder();

  /** Opens a report from a file, and checks what must hold for all of them. */
  async function open(report, charts) {
    const { page, problems, requests } = await newPage();
    const url = pathToFileURL(scratch.write('report.html', report)).href;
    await page.goto(url);
    expect(
      await page
        .locator('canvas')
        .evaluateAll((all) => all.map((canvas) => Chart.getChart(canvas).width > 100)),
    ).toEqual(Array(charts).fill(true));
    expect(await page.locator('img, b, i, main script, #injected').count()).toBe(0);
    expect([problems, requests]).toEqual([[], [url]]);
    return page;
  }

  test.each(Object.keys(CASES))('the report of %s has its parts, and shows markup as text', async (task) => {
    const [data, options, testData, charts, headings] = CASES[task];
    const model = await train(data, { task, ...options });
    const page = await open(await evaluationReport(await evaluate(model, testData), { model }), charts);
    expect(await page.locator('h2').allTextContents()).toEqual(
      expect.arrayContaining([...headings, 'Provenance']),
    );
    const shown = await page.locator('main').innerText();
    expect(shown).toContain(model.fingerprint);
    if (task !== 'anomaly') expect(shown).toContain(task === 'tag' ? attribute : markup);
    expect(shown).not.toContain('\u202e');
  });

  test('the heat map holds the counts, and the mistake is quoted', async () => {
    const model = await train(texts);
    const evaluation = await evaluate(model, [...texts, mislabelled]);
    const page = await open(await evaluationReport(evaluation), 3);
    expect((await page.locator('.heat td').allTextContents()).map(Number)).toEqual(
      evaluation.confusion.toArray().flat(),
    );
    expect(await page.locator('td.prose').innerText()).toContain(`mango ${script} \\u001b[2J`);
  });

  test('an explanation highlights its text, and its chart follows the theme', async () => {
    const text = `the ${script}\nmango and ${attribute} papaya heron`;
    const explanation = await explain(await train(texts), text, { labels: [markup] });
    const page = await open(await explanationReport(explanation), 1);
    expect(await page.title()).toContain(markup);
    expect(await page.locator('.passage').textContent()).toBe(text);
    expect(await page.locator('.passage .for').allTextContents()).toEqual(
      expect.arrayContaining(['mango', 'papaya']),
    );
    expect(await page.locator('.passage .against').allTextContents()).toContain('heron');

    const bars = () => page.locator('canvas').evaluate((canvas) => Chart.getChart(canvas).data.datasets[0]);
    const light = await bars();
    expect(light.data).toEqual(explanation.features.map(({ weight }) => weight));
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect
      .poll(async () => (await bars()).backgroundColor[0], { timeout: 10_000 })
      .not.toBe(light.backgroundColor[0]);
  });
});

test('a report carries the licence of its charting library, and no input that was not kept', async () => {
  const report = await evaluationReport(
    await evaluate(await train(texts), [...texts, mislabelled], { keepInputs: false }),
  );
  expect(report).toMatch(/Chart\.js Contributors.*Permission is hereby granted/s);
  expect(report).not.toContain('mango');
});

test('the report of a thousand labels stays small', async () => {
  const many = Array.from({ length: 2400 }, (_, at) => ({
    input: `word${at % 1200}`,
    output: `label ${at % 1200}`,
  }));
  const model = await train(many, { learner: 'naive-bayes' });
  const report = await evaluationReport(await evaluate(model, many.slice(0, 200)), { model });
  expect(report).toContain('200 more rows are not shown');
  expect(report.length).toBeLessThan(1e6);
});

test('a model other than the evaluated one is refused', async () => {
  const evaluation = await evaluate(await train(texts), texts);
  await expect(evaluationReport(evaluation, { model: await train(texts.slice(1)) })).rejects.toThrow(
    /not the one/,
  );
});

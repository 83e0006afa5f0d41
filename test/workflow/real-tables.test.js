import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { train } from '../../src/index.js';
import { loadModel } from '../../src/node/index.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { hasSharedData, projectRoot, sharedData } from '../support/shared-data.js';

const scratch = scratchFolder();
const ADULT =
  'age,workclass,fnlwgt,education,education-num,marital-status,occupation,relationship,race,sex,' +
  'capital-gain,capital-loss,hours-per-week,native-country,income';

describe.skipIf(!hasSharedData)('public data as it is published', { timeout: 120_000 }, () => {
  // The counts are those of the publishers. Always guessing the commonest label scores 0.62, 0.43 and 0.33.
  it.each([
    ['tables/titanic-train.csv', ['--target', 'Survived'], 891, 0.82],
    ['uci/winequality-red.csv', ['--target', 'quality'], 1599, 0.65],
    ['uci/bezdekIris.data', ['--target', 'species', '--header', 'a,b,c,d,species'], 150, 0.95],
  ])('%s trains', (file, flags, examples, accuracy) => {
    const [summary] = stemmaJson(['train', sharedData(file), ...flags, '--test', sharedData(file)]);
    expect(summary).toMatchObject({ task: 'classify', examples });
    expect(summary.metrics.accuracy).toBeGreaterThan(accuracy);
  });

  it('Adult is evaluated on its test file, which has no header, a title and full stops after its labels', () => {
    const model = scratch.path('adult.stemma');
    const flags = ['--target', 'income', '--header', ADULT, '--out', model];
    expect(stemmaJson(['train', sharedData('uci/adult.data.gz'), ...flags])[0].examples).toBe(32_561);
    const [{ examples, metrics }] = stemmaJson(['evaluate', model, sharedData('uci/adult.test.gz')]);
    expect(examples).toBe(16_281);
    // The best error in adult.names is 14.05%.
    expect(metrics.accuracy).toBeGreaterThan(0.86);
  });

  it('SMS Spam gives the model of the default text recipe, and takes plain strings', async () => {
    const [file, path] = [sharedData('uci/SMSSpamCollection'), scratch.path('sms.stemma')];
    const [summary] = stemmaJson(['train', file, '--target', 'kind', '--header', 'kind,sms', '--out', path]);
    expect(summary.examples).toBe(5574);
    const lines = readFileSync(file, 'utf8').trimEnd().split(/\r?\n/);
    const ofTexts = await train(
      lines.map((line) => line.split('\t')).map(([output, input]) => ({ input, output })),
    );
    const ofTable = await loadModel(path);
    const texts = ['WINNER! Claim your free prize, text 80082', 'Ok, see you at lunch'];
    for (const text of texts) {
      expect(ofTable.predict(text)).toEqual(ofTexts.predict(text));
      expect(ofTable.predict({ sms: text })).toEqual(ofTexts.predict(text));
    }
    const piped = stemmaJson(['predict', path, '-'], { input: texts.join('\n') });
    expect(piped.map(({ label }) => label)).toEqual(['spam', 'ham']);
  });

  it('Titanic is inspected', () => {
    const [report] = stemmaJson(['inspect', sharedData('tables/titanic-train.csv'), '--target', 'Survived']);
    const gaps = report.columns.filter(({ missing }) => missing > 0);
    expect(gaps).toMatchObject([
      { name: 'Age', type: 'number', missing: 177 },
      { name: 'Cabin', type: 'category', missing: 687 },
      { name: 'Embarked', type: 'category', missing: 2 },
    ]);
    expect(report.labels).toEqual([
      { label: '0', count: 549 },
      { label: '1', count: 342 },
    ]);
  });

  it('MNIST reaches 0.91, and the recipe from its model retrains to the same fingerprint', () => {
    const images = (set) => sharedData('mnist', `${set}-images-idx3-ubyte.gz`);
    const [model, recipe] = [scratch.path('mnist.stemma'), scratch.path('mnist.json')];
    const flags = ['--config', join(projectRoot, 'examples/mnist/recipe.json'), '--test', images('t10k')];
    const [first] = stemmaJson(['train', images('train'), ...flags, '--out', model]);
    expect(first.examples).toBe(60_000);
    expect(first.metrics.accuracy).toBeGreaterThan(0.91);
    writeFileSync(recipe, stemma(['inspect', model, '--recipe']).stdout);
    expect(stemmaJson(['train', '--config', recipe])[0].fingerprint).toBe(first.fingerprint);
  });
});

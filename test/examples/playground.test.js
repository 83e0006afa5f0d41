import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { train, writeModel } from '../../src/index.js';
import { loadModel } from '../../src/node/index.js';
import { HOSTILE, plantedTexts, pricedRows } from '../explain/examples.js';
import { hasChromium, useChromium } from '../support/browser.js';
import { predictingBundle } from '../support/bundle.js';
import { stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { projectRoot } from '../support/shared-data.js';

const csvOf = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)]
    .map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(','))
    .join('\n');

test.each(['readLinearModel', 'readModel'])(
  'a browser bundle that only predicts, by %s, is at most 50 kB gzipped',
  async (reader) => {
    expect((await predictingBundle(reader)).gzippedBytes).toBeLessThanOrEqual(50_000);
  },
);

describe.skipIf(!hasChromium)('in Chromium', () => {
  const newPage = useChromium();
  const scratch = scratchFolder();
  let server;
  let address;

  beforeAll(async () => {
    server = spawn(process.execPath, [join(projectRoot, 'examples/playground/serve.js'), '0'], {
      stdio: ['ignore', 'pipe', 2],
    });
    [address] = /http\S+/.exec(await once(server.stdout, 'data'));
  });
  afterAll(() => server?.kill());

  async function openPlayground() {
    const opened = await newPage();
    await opened.page.goto(address);
    return opened;
  }

  async function drop(page, name, content) {
    const dataTransfer = await page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.content], file.name));
        return transfer;
      },
      { name, content },
    );
    await page.dispatchEvent('#drop', 'drop', { dataTransfer });
  }

  async function download(page) {
    const [file] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    return loadModel(await file.path());
  }

  const fingerprintInNode = (csv, target) =>
    stemmaJson([
      'train',
      scratch.write('data.csv', csv),
      '--target',
      target,
      '--out',
      scratch.path('node.stemma'),
    ])[0].fingerprint;

  test.each(['readLinearModel', 'readModel'])('the bundle of %s predicts as Node does', async (reader) => {
    const model = await train(plantedTexts());
    const { page } = await newPage();
    await page.addScriptTag({ content: (await predictingBundle(reader)).chunks[0].code });
    const predicted = await page.evaluate((bytes) => predict(bytes, 'A Mango'), [...writeModel(model)]);
    expect(predicted).toEqual(model.predict('A Mango'));
  });

  test('the playground trains on a dropped file, evaluates, explains and gives the model that Node makes', async () => {
    const { page, problems, requests } = await openPlayground();
    const { markup, script, attribute } = HOSTILE;
    const texts = plantedTexts(300, { [markup]: ['mango', 'papaya'], bird: ['heron', 'plover'] });
    const csv = csvOf(
      texts.map(({ input, output }, at) => ({ [attribute]: output, [script]: input, size: at % 7 })),
    );
    await drop(page, 'texts.csv', csv);
    await page.selectOption('#target', { index: 0 });
    await page.click('#train');

    const report = page.frameLocator('#report');
    expect(await report.locator('.heat').innerText()).toContain(markup);
    await page.fill('#inputs textarea', `${script} of a Papaya`);
    await page.locator('#answer mark.for', { hasText: /Papaya/ }).waitFor();
    expect(await page.locator('#answer h3').innerText()).toContain(markup);
    expect(await page.locator('#answer .passage').innerText()).toBe(`${script} of a Papaya`);
    expect(await page.locator('#preview th').allTextContents()).toEqual([attribute, script, 'size']);
    expect(await page.locator('img, #injected, main script').count()).toBe(0);

    const model = await download(page);
    expect(model.fingerprint).toBe(fingerprintInNode(csv, attribute));
    expect(model.predict({ [script]: 'a heron', size: 1 }).label).toBe('bird');
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    expect([problems, requests.filter((url) => !url.includes(address))]).toEqual([[], []]);
  });

  test('a regression has the same fingerprint too, and a bad cell gets a message', async () => {
    const { page } = await openPlayground();
    const csv = csvOf(pricedRows().map(({ note, ...row }) => row));
    await page.setInputFiles('#file', scratch.write('prices.csv', csv));
    await page.click('#train');
    await page.frameLocator('#report').getByText('Residuals of price').waitFor();
    expect((await download(page)).fingerprint).toBe(fingerprintInNode(csv, 'price'));
    await page.locator('#inputs input').first().fill('large');
    expect(await page.locator('#answer .problem').innerText()).toMatch(/"large" is not a number/);
  });

  test('training shows progress and can be cancelled, and the page goes on', async () => {
    const { page, problems } = await openPlayground();
    await drop(page, 'large.csv', csvOf(pricedRows(20_000)));
    await page.locator('#train').waitFor();
    // Cancelling from inside the page, at the first sign of progress, cannot come too late.
    await page.evaluate(() => {
      const cancelOnProgress = (_changes, observer) => {
        if (!/\d/.test(document.querySelector('#status').textContent)) return;
        observer.disconnect();
        document.querySelector('#cancel').click();
      };
      new MutationObserver(cancelOnProgress).observe(document.querySelector('#status'), { childList: true });
    });
    await page.click('#train');
    await page.getByText('Cancelled.').waitFor();
    expect(await page.isVisible('#download')).toBe(false);

    await drop(page, 'broken.csv', 'a,b\n1,"2\n3,4\n');
    expect(await page.locator('#error:visible').innerText()).toMatch(/broken\.csv line 2/);
    await page.click('#example');
    await page.click('#train');
    await page.frameLocator('#report').getByText('Confusion matrix').waitFor();
    await page.selectOption('#target', 'seats');
    await page.selectOption('#task', 'regress');
    await page.click('#train');
    await page.frameLocator('#report').getByText('Residuals of seats').waitFor();
    expect(problems).toEqual([]);
  });
});

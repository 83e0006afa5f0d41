import { existsSync } from 'node:fs';
import { afterAll, beforeAll } from 'vitest';

const executablePath = process.env.STEMMA_TEST_CHROMIUM ?? '/usr/bin/chromium';

/** Whether Chromium is installed. Tests that need it use `describe.skipIf(!hasChromium)`. */
export const hasChromium = existsSync(executablePath);

if (!hasChromium && process.env.CI) throw new Error(`CI needs Chromium at ${executablePath}.`);

/**
 * A browser that lasts until the calling suite ends. It returns a function that opens a page, with the lists of
 * the page's `problems` (errors and dialogs) and `requests`.
 */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());
  return async (options) => {
    const page = await browser.newPage(options);
    const [problems, requests] = [[], []];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('dialog', (dialog) => {
      problems.push(`dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    page.on('request', (request) => requests.push(request.url()));
    return { page, problems, requests };
  };
}

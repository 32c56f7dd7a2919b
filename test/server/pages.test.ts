import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ruleIds } from '../../src/rules/registry.js';
import { type Stage, startStage } from '../support/github/stage.js';
import { chromiumPath, launchBrowser } from '../github/support/browser.js';

let stage: Stage;
beforeAll(async () => void (stage = await startStage()));
afterAll(() => stage.stop());

const get = (path: string): Promise<Response> => fetch(stage.app.url + path);

describe('the served pages', () => {
  it('has a page for every rule, linked from the index', async () => {
    const index = await (await get('/rules')).text();
    for (const id of ruleIds()) {
      expect(index).toContain(`href="./rules/${id}"`);
      expect(await (await get(`/rules/${id}`)).text()).toContain(`<h1>${id}</h1>`);
    }
  });

  it.each(['/rules/no-such-rule', '/rules/..%2Fregistry', '/rules/%3Cscript%3E', '/rules/a/b'])(
    'has no page %s',
    async (path) => {
      const response = await get(path);
      expect(response.status).toBe(404);
      expect(response.headers.get('content-security-policy')).toContain("default-src 'none'");
      expect(await response.text()).not.toContain('script');
    },
  );

  it('works in a browser, also on a phone', async ({ skip }) => {
    if (!chromiumPath) {
      console.warn('Skipped the browser test: no Chromium is on PATH.');
      skip('no Chromium is on PATH');
    }
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({ viewport: { width: 360, height: 740 } });
      const errors: string[] = [];
      page.on('console', (message) => errors.push(message.text()));
      const overflows = (): Promise<boolean> => page.evaluate('document.documentElement.scrollWidth > innerWidth');

      await page.goto(stage.app.url);
      const install = await page.getByRole('link', { name: 'Install on GitHub' }).getAttribute('href');
      expect(install).toBe(`${stage.github.url}/github-apps/ghostref/installations/new`);
      expect(await overflows()).toBe(false);

      await page.getByRole('link', { name: 'Lifetime' }).click();
      await page.getByRole('link', { name: 'unity-null-conditional' }).click();
      await page.waitForURL('**/rules/unity-null-conditional');
      expect(await page.getByRole('heading', { level: 2 }).allTextContents()).toContain('When to silence it');
      expect(await page.locator('pre').first().textContent()).toContain('?.');
      expect(await page.evaluate("getComputedStyle(document.querySelector('pre')).overflowX")).toBe('auto');
      expect(await overflows()).toBe(false);
      expect(errors).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});

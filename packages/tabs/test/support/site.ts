import { once } from 'node:events';
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { launchChromium } from './chromium';
import { launchFirefox } from './firefox';

/** The program that the tests drive: `chromium`, or `firefox-esr` if TEST_BROWSER says so. */
export const BROWSER = process.env.TEST_BROWSER ?? 'chromium';

/** As `it`, for a test that needs Chromium's own protocol: to crash, freeze or pause a tab, or to clear its data. */
export const inChromium = BROWSER === 'chromium' ? it : () => {};

export const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

export async function bundle(page, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [resolve(import.meta.dirname, '../pages', page)],
    bundle: true,
    write: false,
    define: { 'process.env.NODE_ENV': '"development"' },
    ...options,
  });
  return outputFiles[0].text;
}

/**
 * Starts one browser for the suite. The returned function gives a test an origin of its own that serves the script,
 * closes its tabs afterwards, and fails it if any had an uncaught error.
 */
export function useBrowser(flags = []) {
  let browser;
  beforeAll(async () => {
    browser = await (BROWSER === 'chromium' ? launchChromium(flags) : launchFirefox());
  });
  afterAll(() => browser?.close());

  return async function serve(script, { host = '127.0.0.1', headers = {} } = {}) {
    const server = createServer(({ url }, response) => {
      const isScript = url === '/page.js';
      const type = isScript ? 'text/javascript' : 'text/html';
      response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'max-age=600', ...headers });
      response.end(
        isScript ? script : `<div id="root"></div>${url !== '/elsewhere' ? '<script src="/page.js"></script>' : ''}`,
      );
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://${host}:${server.address().port}`;
    const tabs = [];
    const errors = [];
    onTestFinished(async () => {
      await Promise.allSettled(tabs.map((tab) => tab.close()));
      server.close().closeAllConnections();
      expect(errors).toEqual([]);
    });
    async function open({ query = '', ...options } = {}) {
      const tab = await browser.open(`${origin}/${query}`, { ...options, onError: (error) => errors.push(error) });
      tabs.push(tab);
      return tab;
    }
    return { origin, open };
  };
}

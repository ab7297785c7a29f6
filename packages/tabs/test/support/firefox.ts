import puppeteer from 'puppeteer-core';
import { findProgram } from '../../../test-support/programs';
import { INSECURE_HOST } from './chromium';

/** As `launchChromium`, over WebDriver BiDi. A tab has no `send` or `next`, which are Chromium's own protocol. */
export async function launchFirefox() {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findProgram('firefox-esr'),
    // It looks up no name but ours.
    extraPrefsFirefox: { 'network.dns.disabled': true, 'network.dns.localDomains': INSECURE_HOST },
  });

  async function open(url, { background = false, before = '', onError = () => {} } = {}) {
    const page = await browser.newPage({ background });
    // Firefox reports what a page's policy has blocked as an error of the page, though nothing was thrown.
    page.on('pageerror', (error) => /^Error: Content-Security-Policy:/.test(String(error)) || onError(String(error)));
    if (before) await page.evaluateOnNewDocument(`(${before})()`);
    await page.goto(url);
    return {
      run: (action, ...args) => page.evaluate(`(${action})(...${JSON.stringify(args)})`),
      go: (to) => page.goto(to),
      reload: () => page.reload(),
      show: () => page.bringToFront(),
      close: () => page.close(),
    };
  }

  return { open, close: () => browser.close() };
}

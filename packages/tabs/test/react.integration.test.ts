import { beforeAll, describe, expect, it } from 'vitest';
import { lacks } from '../../test-support/programs';
import { BROWSER, bundle, until, useBrowser } from './support/site';

const shows = (tab, text) => until(async () => expect(await tab.run(() => root.textContent)).toBe(text));

describe.skipIf(lacks(BROWSER))('useLeadership', () => {
  const serve = useBrowser();

  describe.each([
    ['19', {}],
    ['18', { react: 'react-18', 'react-dom': 'react-dom-18' }],
  ])('in React %s', (major, alias) => {
    let script;
    beforeAll(async () => {
      script = await bundle('react.tsx', { alias });
    });

    async function leading() {
      const tab = await (await serve(script)).open();
      await tab.run(() => render(['a']));
      await shows(tab, '[a leads 1]');
      return tab;
    }

    it('campaigns once in StrictMode, however often it renders', async () => {
      const tab = await leading();
      await tab.run(() => render(['a', 'b']));
      await shows(tab, '[a leads 1][b follows a]');
      expect(await tab.run(() => [version.split('.')[0], log])).toEqual([major, ['acquired 1', 'a opens']]);
    });

    it("resigns, campaigns and unmounts, with the leader's effects cleaned up before the next term", async () => {
      const tab = await leading();
      await tab.run(() => render(['a', 'b']));
      await tab.run(() => hooks.a.resign());
      await shows(tab, '[a follows b][b leads 2]');
      await tab.run(() => hooks.a.campaign());
      await tab.run(() => render(['a']));
      await shows(tab, '[a leads 3]');
      expect((await tab.run(() => log)).join(', ')).toBe(
        'acquired 1, a opens, a closes, acquired 2, b opens, b closes, acquired 3, a opens',
      );
    });

    it('gives up a key when the options change, and all when the processor stops', async () => {
      const tab = await leading();
      await tab.run(() => render(['a'], { lease: 500_000 }));
      await shows(tab, '[a leads 2]');
      await tab.run(() => stop());
      await shows(tab, '[a follows undefined]');
    });

    it('throws a bad option to the error boundary', async () => {
      const tab = await (await serve(script)).open();
      // React 18 also shows a caught error to the window.
      await tab.run(() => addEventListener('error', (event) => event.preventDefault()));
      await tab.run(() => render(['a'], { key: '' }));
      await shows(tab, 'the key must be non-empty text');
    });
  });
});

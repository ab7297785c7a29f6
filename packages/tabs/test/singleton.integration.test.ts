import { describe, expect, it } from 'vitest';
import { lacks } from '../../test-support/programs';
import { BROWSER, bundle, until, useBrowser } from './support/site';

const add = (tab, item) => tab.run((item) => add(item), item);
const look = (tab) => tab.run(() => look());

describe.skipIf(lacks(BROWSER))('a singleton in tabs', () => {
  // Starting a process for each tab would take most of the time.
  const serve = useBrowser(['--renderer-process-limit=2']);

  it('keeps its context through 50 closings of its tab', { timeout: 300_000 }, async () => {
    const site = await serve(await bundle('singleton.ts'));
    const tabs = await Promise.all([site.open(), site.open(), site.open()]);
    const items = [];
    /** Waits until every tab shows all the items, and a host with a later token than that. */
    const hostAfter = (oldToken) =>
      until(async () => {
        const views = await Promise.all(tabs.map(look));
        const { token } = views[0];
        expect(token).toBeGreaterThan(oldToken);
        expect(views).toMatchObject(tabs.map(() => ({ items, token })));
        expect(views.filter(({ isHost }) => isHost)).toHaveLength(1);
        return { token, index: views.findIndex(({ isHost }) => isHost) };
      });

    let host = await hostAfter(0);
    for (let closing = 0; closing < 50; closing++) {
      const [leaving, other] = [tabs[host.index], tabs[(host.index + 1) % tabs.length]];
      items.push(`before ${closing}`);
      expect(await add(leaving, items.at(-1))).toEqual(items);
      // This one races with the closing, so either host may be the one to store it.
      items.push(`during ${closing}`);
      const [shown, , opened] = await Promise.all([add(other, items.at(-1)), leaving.close(), site.open()]);
      expect(shown).toEqual(items);
      tabs[host.index] = opened;
      host = await hostAfter(host.token);
    }

    // With no tab left, the context can come only from what was stored.
    await Promise.all(tabs.map((tab) => tab.close()));
    expect(await add(await site.open(), 'last')).toEqual([...items, 'last']);
  });
});

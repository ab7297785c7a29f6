import { describe, expect, it } from 'vitest';
import { lacks } from '../../test-support/programs';
import { BROWSER, bundle, until, useBrowser } from './support/site';
import { LONG, standing, storyOf, tokenOf } from './support/tabs';

describe.skipIf(lacks(BROWSER))('a crowd of tabs', () => {
  // Starting a process for each of 70 tabs would take most of the time.
  const serve = useBrowser(['--renderer-process-limit=4']);

  it('keeps exactly one of 20 tabs leading through 50 closings of the leader', { timeout: 480_000 }, async () => {
    const site = await serve(await bundle('tab.ts'));
    const tabs = await Promise.all(Array.from({ length: 20 }, () => site.open()));
    await Promise.all(tabs.map((tab) => tab.run((options) => stand(options), LONG)));
    for (let token = 1; token <= 51; token++) {
      const tokens = await until(async () => {
        const found = await Promise.all(tabs.map(tokenOf));
        expect(found.some(Boolean)).toBe(true);
        return found;
      });
      expect(tokens.filter(Boolean)).toEqual([token]);
      // Not even for a moment between two looks has any other tab led.
      expect((await Promise.all(tabs.map(storyOf))).flat()).toEqual([`started ${token}`]);
      if (token > 50) break;
      const index = tokens.indexOf(token);
      [tabs[index]] = await Promise.all([standing(site, LONG), tabs[index].close()]);
    }
  });
});

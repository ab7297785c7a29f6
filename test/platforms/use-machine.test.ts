import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bundle, until, useBrowser } from '../../packages/tabs/test/support/site';
import { lacks } from '../../packages/test-support/programs';
import { withFrameworks } from './projects';

describe.skipIf(lacks('chromium'))('useMachine under StrictMode', { timeout: 600_000 }, () => {
  const serve = useBrowser();
  const shows = (tab, text) => until(async () => expect(await tab.run(() => root.textContent)).toBe(text));
  const storyOf = (tab) => tab.run(() => log.map(({ type }) => type).join(', '));

  it('leads in a lone tab, and another tab leads once it is unmounted', async () => {
    const page = join(await withFrameworks(), 'use-machine.tsx');
    copyFileSync(join(import.meta.dirname, 'use-machine.page.tsx'), page);
    const site = await serve(await bundle(page, { jsx: 'automatic' }));
    const first = await site.open();
    await first.run(() => show(true));
    await shows(first, 'leading');
    const second = await site.open();
    await second.run(() => show(true));
    await shows(second, 'following');
    await first.run(() => show(false));
    await shows(second, 'leading');
    const story = `${await storyOf(first)}; ${await storyOf(second)}`;
    // StrictMode's trial mount may use up a term in either tab, but no job runs in it.
    const tokens = /^mounted, started (\d+), unmounted, stopped \1; mounted, started (\d+)$/.exec(story);
    expect(Number(tokens?.[2]), story).toBeGreaterThan(Number(tokens?.[1]));
  });
});

import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { bundle, until, useBrowser } from '../../packages/tabs/test/support/site';
import { lacks } from '../../packages/test-support/programs';
import { withFrameworks } from './projects';

describe.skipIf(lacks('chromium'))('a singleton under StrictMode', () => {
  const serve = useBrowser();
  const shows = (tab, text) => until(async () => expect(await tab.run(() => root.textContent)).toBe(text));
  const add = (tab, item) => tab.run(async (item) => (await ask(actor, { type: 'add', item })).context.items, item);
  let script;
  beforeAll(async () => {
    const page = join(await withFrameworks(), 'use-singleton.tsx');
    copyFileSync(join(import.meta.dirname, 'use-singleton.page.tsx'), page);
    script = await bundle(page, { jsx: 'automatic' });
  }, 600_000);

  async function open(site, view, text) {
    const tab = await site.open();
    await tab.run((view) => show(view), view);
    await shows(tab, text);
    return tab;
  }

  it.each(['useActor', 'useActorRef'])('with %s runs once, and moves with its state when unmounted', async (view) => {
    const site = await serve(script);
    const first = await open(site, view, 'hosts []');
    const second = await open(site, view, 'follows []');
    const machines = () => Promise.all([first, second].map((tab) => tab.run(() => running)));
    await first.run(() => actor.send({ type: 'add', item: 1 }));
    await shows(second, 'follows [1]');
    expect(await add(second, 2)).toEqual([1, 2]);
    await shows(first, 'hosts [1,2]');
    expect(await machines()).toEqual([1, 0]);

    await first.run(() => show(null));
    await shows(second, 'hosts [1,2]');
    await first.run((view) => show(view), view);
    await shows(first, 'follows [1,2]');
    expect(await add(first, 3)).toEqual([1, 2, 3]);
    await shows(second, 'hosts [1,2,3]');
    expect(await machines()).toEqual([0, 1]);
    expect(await second.run(() => heard)).toEqual([1, 2, 3]);
  });

  it('with useSelector on an actor of the page renders only when its selection changes', async () => {
    const tab = await open(await serve(script), 'createActor', 'hosts []');
    await tab.run(() => ask(actor, { type: 'ignored' }).then(() => {}));
    await add(tab, 1);
    await until(async () => expect(await tab.run(() => commits.at(-1))).toBe('hosts [1]'));
    expect(await tab.run(() => commits.filter((text) => text !== 'waits'))).toEqual(['hosts []', 'hosts [1]']);
  });
});

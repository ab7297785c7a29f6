import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { lacks } from '../../test-support/programs';
import { BROWSER, bundle, inChromium, until, useBrowser } from './support/site';
import { follows, LONG, leads, pair, standing, storyOf, timeOf, tokenOf } from './support/tabs';

const FORMAT_1 = JSON.parse(readFileSync(new URL('fixtures/format-1.json', import.meta.url), 'utf8'));

/** Runs in the page. */
const writeDatabase = (version, entries) =>
  new Promise((resolve) => {
    const opening = indexedDB.open('xstate-elect', version);
    opening.onupgradeneeded = ({ oldVersion }) => {
      if (oldVersion > 0) return;
      const store = opening.result.createObjectStore('registers');
      for (const [key, value] of entries) store.put(value, key);
    };
    opening.onsuccess = () => resolve(opening.result.close());
  });

const failureOf = (tab) => until(async () => (await tab.run(() => window.failure)) ?? expect.unreachable());

describe.skipIf(lacks(BROWSER))("the tabs' database", () => {
  const serve = useBrowser();
  let script;
  beforeAll(async () => {
    script = await bundle('tab.ts');
  });

  it('opens format 1 and goes on from it', async () => {
    const tab = await (await serve(script)).open();
    await tab.run(writeDatabase, 1, FORMAT_1);
    await tab.run((options) => stand(options), LONG);
    await leads(tab, 2);
    expect(await tab.run(() => processor.getSnapshot().context.cluster)).toBe(FORMAT_1[0][1]);
    expect(await tab.run(() => elect(processor, { key: 'once' }))).toEqual({ won: false, winner: 'old-tab' });
    await expect(tab.run(() => getName(processor, { pool: 'ids', size: 1 }))).rejects.toThrow('all 1 names');
    expect(await tab.run(() => holdName(processor, { pool: 'slots', size: 1 }, ({ token }) => token))).toBe(2);
  });

  it('refuses a damaged register by name, and serves the others', async () => {
    const tab = await (await serve(script)).open();
    await tab.run(writeDatabase, 1, [[['lease', 'k'], { space: 'lease', key: 'k', state: 'junk', promise: null }]]);
    await tab.run(() => stand());
    expect(await failureOf(tab)).toBe(
      'RefusedError: replica "indexeddb" refused: the register "k" is not in a known form',
    );
    expect(await tab.run(() => lead(processor, { key: 'other' }, ({ token }) => token))).toBe(1);
  });

  it('stops leading and says why when a newer format takes over', async () => {
    const tab = await standing(await serve(script), LONG);
    await leads(tab, 1);
    await tab.run(writeDatabase, 2, []);
    expect(await tokenOf(tab)).toBe(null);
    expect(await failureOf(tab)).toMatch(/^StorageError: cannot use IndexedDB: a newer version of xstate-elect/);
  });

  it.each([
    ['cannot be opened', 'IDBFactory', 'open', 'SecurityError'],
    ['is full', 'IDBObjectStore', 'put', 'QuotaExceededError'],
  ])('never leads, and says why, when IndexedDB %s', async (_, type, method, name) => {
    const tab = await (await serve(script)).open();
    await tab.run(writeDatabase, 1, FORMAT_1.slice(0, 1));
    const sabotage = (type, method, name) => {
      window[type].prototype[method] = () => {
        throw new DOMException('the browser says no', name);
      };
      stand();
    };
    await tab.run(sabotage, type, method, name);
    expect(await failureOf(tab)).toBe('StorageError: cannot use IndexedDB: the browser says no');
    expect(await storyOf(tab)).toEqual([]);
  });

  it('leads again after a transaction fails once', async () => {
    const tab = await standing(await serve(script), { lease: 2000 });
    await leads(tab, 1);
    await tab.run(() => {
      const { commit, abort } = IDBTransaction.prototype;
      IDBTransaction.prototype.commit = function () {
        IDBTransaction.prototype.commit = commit;
        abort.call(this);
      };
    });
    await leads(tab, 2);
    expect(await storyOf(tab)).toEqual(['started 1', 'aborted 1', 'ended 1', 'started 2']);
  });

  it('reports no quorum while the database is blocked, and goes on afterwards', async () => {
    const tab = await (await serve(script)).open();
    await tab.run(async () => {
      const opening = indexedDB.open('xstate-elect', 1);
      await new Promise((resolve) => opening.addEventListener('success', resolve));
      window.blocker = opening.result;
      indexedDB.deleteDatabase('xstate-elect');
      stand();
    });
    await expect(tab.run(() => elect(processor, { key: 'once', timeout: 200 }))).rejects.toThrow(
      'no answer from indexeddb',
    );
    await tab.run(() => blocker.close());
    await leads(tab, 1);
    // A request that has timed out is dropped, so that a slow database never builds up a backlog.
    expect((await tab.run(() => elect(processor, { key: 'once', timeout: 50_000 }))).won).toBe(true);
  });

  inChromium('starts no leader after site data is cleared until the lease from before has ended', async () => {
    const site = await serve(script);
    const [first, second] = await pair(site, { lease: 3000 });
    const clusterOf = (tab) => tab.run(() => processor.getSnapshot().context.cluster);
    const before = await clusterOf(second);
    await first.send('Debugger.enable');
    const paused = first.next('Debugger.paused');
    const woke = first.run(async () => {
      await new Promise((resolve) => term.onRenew(resolve));
      const end = Date.now() + term.remaining();
      // biome-ignore lint/suspicious/noDebugger: a leader that cannot hear of the clearing
      debugger;
      return end;
    });
    await paused;
    await second.send('Storage.clearDataForOrigin', { origin: site.origin, storageTypes: 'all' });
    await leads(second, 1);
    await first.send('Debugger.resume');
    expect(await timeOf(second, 'started')).toBeGreaterThanOrEqual(await woke);
    await follows(first, 1);
    expect(await clusterOf(second)).not.toBe(before);
    expect(await clusterOf(first)).toBe(await clusterOf(second));
  });
});

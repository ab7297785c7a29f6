import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { lacks } from '../../test-support/programs';
import { INSECURE_HOST } from './support/chromium';
import { BROWSER, bundle, inChromium, until, useBrowser } from './support/site';
import { follows, LONG, leads, pair, standing, storyOf, timeOf, tokenOf } from './support/tabs';

const visibilityOf = (tab) => tab.run(() => document.visibilityState);

/** Chromium spares some timers even when it throttles, so this slows them all. */
function slowHiddenTimers() {
  const real = setTimeout;
  globalThis.setTimeout = (callback, delay) => real(callback, document.hidden ? 60_000 : delay);
}

describe.skipIf(lacks(BROWSER))('tabs that come, hide and go', () => {
  const serve = useBrowser();
  let script;
  beforeAll(async () => {
    script = await bundle('tab.ts');
  });

  it('lets a lone tab lead at once, and again after a reload', async () => {
    const site = await serve(script);
    const tab = await standing(site, LONG);
    await leads(tab, 1);
    await tab.reload();
    await tab.run((options) => stand(options), LONG);
    await leads(tab, 2);
  });

  inChromium('hands over at once when the leader crashes', async () => {
    const [first, second] = await pair(await serve(script), LONG);
    first.send('Page.crash').catch(() => {});
    await leads(second, 2);
  });

  it('keeps a hidden leader in office when every tab has one timer a minute', async () => {
    const site = await serve(script);
    const [first, second] = await pair(site, { lease: 2000 }, { before: slowHiddenTimers });
    await site.open();
    expect([await visibilityOf(first), await visibilityOf(second)]).toEqual(['hidden', 'hidden']);
    await sleep(4500);
    expect([await storyOf(first), await storyOf(second), await tokenOf(first)]).toEqual([['started 1'], [], 1]);
  });

  it("keeps it in office by a waiter's pings where the page may start no worker", async () => {
    const site = await serve(script, { headers: { 'content-security-policy': "worker-src 'none'" } });
    const [first, second] = await pair(site, { lease: 2500, grace: 0 }, { before: slowHiddenTimers });
    expect(await visibilityOf(first)).toBe('hidden');
    await sleep(5000);
    expect([await storyOf(first), await storyOf(second), await tokenOf(first)]).toEqual([['started 1'], [], 1]);
  });

  inChromium('takes over from a frozen leader, which knows before it acts', async () => {
    const [first, second] = await pair(await serve(script), LONG);
    await first.run(() =>
      document.addEventListener('resume', () => Object.assign(window, { woke: [term.isLeader(), leader] })),
    );
    await first.send('Page.setWebLifecycleState', { state: 'frozen' });
    await leads(second, 2);
    await first.send('Page.setWebLifecycleState', { state: 'active' });
    await follows(first, 2);
    expect(await first.run(() => woke)).toEqual([false, null]);
    await second.close();
    await leads(first, 3);
  });

  inChromium('waits out the lease of a leader that stops without warning, whatever the wall clock does', async () => {
    const site = await serve(script);
    const [first, second] = await pair(site, { lease: 2000 });
    await second.run(() => {
      const { now } = Date;
      Date.now = () => now() + 3_600_000;
    });
    await first.send('Debugger.enable');
    const paused = first.next('Debugger.paused');
    const woke = first.run(async () => {
      // Not in the middle of a transaction: just after a renewal.
      await new Promise((resolve) => term.onRenew(resolve));
      const end = Date.now() + term.remaining();
      // biome-ignore lint/suspicious/noDebugger: this is how the tab is stopped
      debugger;
      return { end, isLeader: term.isLeader() };
    });
    await paused;
    await leads(second, 2);
    await first.send('Debugger.resume');
    const { end, isLeader } = await woke;
    expect(isLeader).toBe(false);
    expect(await timeOf(second, 'started')).toBeGreaterThanOrEqual(end);
    await follows(first, 2);
  });

  it('lets go on leaving for another page, and follows on return, from the back/forward cache too', async () => {
    const site = await serve(script);
    const first = await standing(site, LONG);
    await leads(first, 1);
    const second = await standing(site, LONG, { background: true });
    await follows(second, 1);
    await first.run(() => addEventListener('pageshow', ({ persisted }) => Object.assign(window, { persisted })));
    await first.go(`${site.origin}/elsewhere`);
    await leads(second, 2);
    await first.run(() => history.back());
    // Firefox does not cache a page that holds a Web Lock, and loads it afresh.
    const isCached = BROWSER === 'chromium';
    if (isCached) await until(async () => expect(await first.run(() => globalThis.persisted)).toBe(true));
    else await until(() => first.run((options) => stand(options), LONG));
    await follows(first, 2);
    expect(await storyOf(first)).toEqual(isCached ? ['started 1', 'aborted 1', 'ended 1'] : []);
    await second.close();
    await leads(first, 3);
  });

  it('moves leadership to the visible tab on request, once the job has wound down', async () => {
    const site = await serve(script);
    const options = { ...LONG, preferVisible: true, windDown: 100 };
    const tabs = [];
    for (const token of [1, 2, 3]) {
      tabs.push(await standing(site, options));
      await leads(tabs.at(-1), token);
    }
    expect(await timeOf(tabs[1], 'started')).toBeGreaterThanOrEqual(await timeOf(tabs[0], 'ended'));
    await tabs[0].show();
    await leads(tabs[0], 4);
    await tabs[1].show();
    await leads(tabs[1], 5);
  });

  it('leaves leadership with a hidden tab by default', async () => {
    const [first, second] = await pair(await serve(script), LONG);
    await first.show();
    await second.show();
    await sleep(500);
    expect([await visibilityOf(first), await storyOf(first)]).toEqual(['hidden', ['started 1']]);
  });

  inChromium('falls back on leases alone where there are no Web Locks', async () => {
    const site = await serve(script, { host: INSECURE_HOST });
    const began = Date.now();
    const [first, second] = await pair(site, { lease: 2000 });
    expect(await first.run(() => [isSecureContext, 'locks' in navigator])).toEqual([false, false]);
    // Nothing else could show that no leader is left from before the site data was cleared.
    expect(await timeOf(first, 'started')).toBeGreaterThanOrEqual(began + 2000);
    first.send('Page.crash').catch(() => {});
    await leads(second, 2);
  });

  it('hands over at once without Web Locks when the leader has time to say that it is leaving', async () => {
    const site = await serve(script, { host: INSECURE_HOST });
    const first = await site.open();
    // Only a key's first term waits for a lease.
    await first.run(() => lead(startTabProcessor(), { key: 'k', lease: 1000 }, () => {}));
    await first.run((options) => stand(options), LONG);
    const token = await until(async () => (await tokenOf(first)) ?? expect.unreachable());
    const second = await standing(site, LONG);
    await follows(second, token);
    await first.go(`${site.origin}/elsewhere`);
    await leads(second, token + 1);
  });

  it('lets no successor start while the job of a processor that was stopped dead may still run', async () => {
    const [first, second] = await pair(await serve(script), { lease: 2500 });
    const end = await first.run(() => {
      const end = Date.now() + term.remaining();
      processor.stop();
      return end;
    });
    await leads(second, 2);
    expect(await timeOf(second, 'started')).toBeGreaterThanOrEqual(end);
  });

  it('hands over and leaves no lock behind when a processor is stopped gracefully', async () => {
    const [first, second] = await pair(await serve(script), LONG);
    await first.run(() => stopProcessor(processor));
    await leads(second, 2);
    await second.run(() => stopProcessor(processor));
    await until(async () => expect(await first.run(() => navigator.locks.query())).toEqual({ held: [], pending: [] }));
  });
});

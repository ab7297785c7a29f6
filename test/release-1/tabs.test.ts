import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { until, useBrowser } from '../../packages/tabs/test/support/site';
import { lacks } from '../../packages/test-support/programs';
import { expectRecords, writeRecords } from './records';
import { releases, useVersions } from './releases';

// The lease is longer than any test waits, so no hand-over comes of its running out.
const PAGE = `
  import * as library from 'xstate-elect';
  import { startTabProcessor } from 'xstate-elect/browser';

  const processor = startTabProcessor({ id: location.hash.slice(1) });
  globalThis.call = (name, options) =>
    library[name](processor, options, ({ token }) => token).then(
      (value) => ({ value }),
      ({ name, message }) => ({ error: { name, message } }),
    );
  globalThis.stand = () => {
    library.watchLeader(processor, { key: 'socket' }, (leader) => (globalThis.leader = leader));
    library.lead(processor, { key: 'socket', lease: 600_000, grace: 1000, value: 'v' }, (term) => {
      globalThis.term = term;
      return new Promise((resolve) => term.signal.addEventListener('abort', resolve));
    }).catch(() => {});
  };
  globalThis.leave = () => library.stopProcessor(processor);`;

/** The page on one version. It runs only where the address names that version. */
async function pageOf({ name, project }) {
  const { outputFiles } = await build({ stdin: { contents: PAGE, resolveDir: project }, bundle: true, write: false });
  return `if (location.search === '?${encodeURIComponent(name)}') {\n${outputFiles[0].text}}\n`;
}

/** A tab's calls, as `records.ts` makes them. The job of `lead` and `holdName` returns its token. */
const callsOf = (tab) =>
  Object.fromEntries(
    ['elect', 'getName', 'lead', 'holdName'].map((name) => [
      name,
      async (options) => {
        const { value, error } = await tab.run((name, options) => call(name, options), name, options);
        if (error) throw Object.assign(new Error(), error);
        return value;
      },
    ]),
  );

const stateOf = (tab) => tab.run(() => ({ leads: globalThis.term?.isLeader() ?? false, leader: globalThis.leader }));

describe.skipIf(lacks('chromium')).each(releases)('the tabs of $name', (release) => {
  const { old, today } = useVersions(release);
  const serve = useBrowser();
  let script;

  beforeAll(async () => {
    script = (await Promise.all([old, today].map(pageOf))).join('');
  });

  const open = (site, version, id) => site.open({ query: `?${encodeURIComponent(version.name)}#${id}` });

  test("leave a database that today's page opens whole", async () => {
    const site = await serve(script);
    const writer = await open(site, old, 'writer');
    const records = await writeRecords(callsOf(writer));
    await writer.close();
    await expectRecords(callsOf(await open(site, today, 'reader')), records);
  });

  test("share a key with today's, as tabs resign and close", async () => {
    const site = await serve(script);
    let leader = { id: 'first', tab: await open(site, old, 'first') };
    await leader.tab.run(() => stand());
    let token = 1;
    const sees = (tab, leads) =>
      until(async () => expect(await stateOf(tab)).toEqual({ leads, leader: { id: leader.id, token, value: 'v' } }));
    await sees(leader.tab, true);
    for (const end of [(tab) => tab.run(() => leave()), (tab) => tab.close()]) {
      for (const version of [today, old]) {
        const id = `after-${token}`;
        const tab = await open(site, version, id);
        await tab.run(() => stand());
        await sees(tab, false);
        await sees(leader.tab, true);
        await end(leader.tab);
        leader = { id, tab };
        token++;
        await sees(tab, true);
      }
    }
  }, 120_000);
});

import { mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createServer } from 'vite';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startCluster } from '../../apps/cli/test/support';
import { startSqlite } from '../../packages/database-servers/src/index';
import { launchChromium } from '../../packages/tabs/test/support/chromium';
import { launch, until } from '../../packages/test-support/cli';
import { read } from '../../packages/test-support/pages';
import { lacks } from '../../packages/test-support/programs';
import { freePort } from '../../packages/transports/test/support/networks';
import { root, run } from '../package/installed';
import { withFrameworks } from './projects';

const blocks = [...read('docs/recipes.md').matchAll(/^```\w+\n(?:\/\/|#) (\S+)\n(.*?)^```$/gms)];
const files = Object.fromEntries(blocks.map(([, name, text]) => [name, text]));

let project;
beforeAll(async () => {
  project = await withFrameworks();
}, 600_000);

const bin = (name) => join(project, 'node_modules/.bin', name);

/** A fresh folder of the project with these files of the page. */
function recipe(name, ...names) {
  const folder = join(project, name);
  rmSync(folder, { recursive: true, force: true });
  for (const file of names) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), files[file]);
  }
  return folder;
}

async function expectTakeOver(program) {
  const [, pid, token] = await program.says(/process (\d+) leads with token (\d+)\n/);
  process.kill(Number(pid), 'SIGKILL');
  const [, next] = await program.says(/leads with token.*leads with token (\d+)\n/s);
  expect(Number(next)).toBeGreaterThan(Number(token));
  expect(program.stdout.match(/leads with token \d+/g)).toHaveLength(2);
}

describe('the recipe for', { timeout: 600_000 }, () => {
  it('a lock per user loses no credit among three copies, and answers 409 when busy and 503 in an outage', async () => {
    const cwd = recipe('credits', 'credits.mjs');
    const cluster = await startCluster({ env: { XSTATE_ELECT_SECRET: 'shared' } });
    const addresses = cluster.ids.map((id) => [id, `ws://127.0.0.1:${cluster.ports[id]}`]);
    const env = { REPLICAS: JSON.stringify(Object.fromEntries(addresses)), XSTATE_ELECT_SECRET: 'shared' };
    const ports = [await freePort(), await freePort(), await freePort()];
    const copies = ports.map((PORT) => launch(process.execPath, ['credits.mjs'], { cwd, env: { ...env, PORT } }));
    await Promise.all(copies.map((copy) => copy.says(/listening/)));
    const post = (user, copy = 0) => fetch(`http://127.0.0.1:${ports[copy % 3]}/credits/${user}`, { method: 'POST' });
    const counts = Array.from({ length: 12 }, (_, index) => index + 1);
    const credit = (user) => Promise.all(counts.map(async (copy) => (await post(user, copy)).json()));
    for (const balances of await Promise.all(['ada', 'bob'].map(credit))) {
      expect(balances.sort((a, b) => a - b)).toEqual(counts);
    }
    await cluster.start(['run', 'user:ada', '--', 'sleep', '600']).says(/acquired/);
    expect([(await post('ada')).status, (await post('bob')).status]).toEqual([409, 200]);
    await Promise.all([cluster.replicas.a.kill(), cluster.replicas.b.kill()]);
    expect((await post('bob')).status).toBe(503);
  });

  it('a crontab line runs its job on one of five hosts, and the rest say nothing', async () => {
    const cwd = recipe('cron', 'crontab');
    writeFileSync(join(cwd, '.elect-secret'), 'shared\n');
    writeFileSync(join(cwd, 'report.sh'), '#!/bin/sh\necho reported\n', { mode: 0o755 });
    const { ids, ports } = await startCluster({ env: { XSTATE_ELECT_SECRET: 'shared' } });
    const XSTATE_ELECT_CLUSTER = ids.map((id) => `${id}=ws://127.0.0.1:${ports[id]}`).join();
    const env = { XSTATE_ELECT_CLUSTER, PATH: [bin(''), process.env.PATH].join(delimiter) };
    const [, line] = /^0 3 \* \* \* (.*)$/m.exec(files.crontab);
    const hosts = await Promise.all([1, 2, 3, 4, 5].map(() => launch('sh', ['-c', line], { cwd, env }).ended));
    const outcomes = hosts.map(({ code, stdout, stderr }) => `${code} ${stdout}${stderr}`).sort();
    expect(outcomes).toEqual(['0 reported\n', '1 ', '1 ', '1 ', '1 ']);
  });

  it.each([
    ['its default bundler', []],
    ['webpack', ['--webpack']],
  ])('Next.js works in a production build with %s', async (_, flags) => {
    const cwd = recipe('site', 'lib/elect.js', 'instrumentation.js', 'app/welcome/route.js');
    const { ids, ports } = await startCluster({ env: { XSTATE_ELECT_SECRET: 'shared' } });
    const REPLICAS = JSON.stringify(Object.fromEntries(ids.map((id) => [id, `ws://127.0.0.1:${ports[id]}`])));
    const env = { REPLICAS, XSTATE_ELECT_SECRET: 'shared', NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' };
    const built = await launch(bin('next'), ['build', ...flags], { cwd, env }).ended;
    expect(built.code, built.stdout + built.stderr).toBe(0);
    expect(built.stdout + built.stderr).not.toContain('xstate-elect/dist');
    const port = await freePort();
    const site = launch(bin('next'), ['start', '--hostname', '127.0.0.1', '--port', `${port}`], { cwd, env });
    await site.says(/scheduling with token 1/);
    const welcome = async () =>
      (await fetch(`http://127.0.0.1:${port}/welcome`, { method: 'POST', body: 'ada' })).json();
    expect([await until(welcome), await welcome()]).toEqual([{ sendsMail: true }, { sendsMail: false }]);
  });

  it.skipIf(lacks('chromium'))("hot reload has the new module lead in the old one's place, under Vite", async () => {
    const root = recipe('page', 'main.js');
    writeFileSync(join(root, 'index.html'), '<script type="module" src="/main.js"></script>');
    const server = { host: '127.0.0.1', port: await freePort() };
    const vite = await (await createServer({ root, server, configFile: false, logLevel: 'error' })).listen();
    const browser = await launchChromium();
    onTestFinished(() => Promise.all([browser.close(), vite.close()]));
    const tab = await browser.open(vite.resolvedUrls.local[0]);
    const shows = (title) => until(async () => expect(await tab.run(() => document.title)).toMatch(title));
    await shows('version 1 leads');
    await tab.run(() => Object.assign(window, { isSamePage: true }) && null);
    writeFileSync(join(root, 'main.js'), files['main.js'].replace('version 1', 'version 2'));
    await shows('version 2 leads');
    expect(await tab.run(() => window.isSamePage)).toBe(true);
  });

  it('node:cluster replaces a leader that is killed', async () => {
    await expectTakeOver(launch(process.execPath, ['cluster.mjs'], { cwd: recipe('cluster', 'cluster.mjs') }));
  });

  it('PM2 replaces a leader that is killed', async () => {
    const cwd = recipe('pm2', 'app.mjs');
    // The clone's better-sqlite3 is compiled once, and serves here too.
    await (await startSqlite()).stop();
    rmSync(join(project, 'node_modules/better-sqlite3'), { force: true });
    symlinkSync(realpathSync(join(root, 'node_modules/better-sqlite3')), join(project, 'node_modules/better-sqlite3'));
    const env = { PM2_HOME: join(cwd, 'home'), PM2_DISABLE_VERSION_CHECK: 'true' };
    const pm2 = launch(bin('pm2-runtime'), ['start', 'app.mjs', '-i', '4'], { cwd, env });
    await expectTakeOver(pm2);
    await pm2.kill('SIGINT');
  });

  it('fake timers passes', async () => {
    const { stdout } = await run(recipe('unit', 'failover.test.js'), bin('vitest'), ['run', '--no-color']);
    expect(stdout).toMatch(/Tests +1 passed/);
  });

  it.skipIf(lacks('netns', 'tini'))('a container reaps orphans, and hands over when it is stopped', async () => {
    const cwd = recipe('container', 'Dockerfile');
    const script = '(true &); sleep 0.2; echo "token $XSTATE_ELECT_TOKEN, $(cat /proc/*/stat | grep -c ") Z") zombies"';
    writeFileSync(join(cwd, 'scheduler.sh'), `${script}; sleep 600`);
    const command = [...files.Dockerfile.matchAll(/^(?:ENTRYPOINT|CMD) (.*)/gm)].flatMap(([, list]) =>
      JSON.parse(list),
    );
    const { ids, ports } = await startCluster();
    const XSTATE_ELECT_CLUSTER = ids.map((id) => `${id}=ws://127.0.0.1:${ports[id]}`).join();
    const env = { XSTATE_ELECT_CLUSTER, PATH: [bin(''), process.env.PATH].join(delimiter) };
    const start = () =>
      launch('unshare', ['--pid', '--fork', '--kill-child', '--mount-proc', ...command], { cwd, env });
    const first = start();
    await first.says(/token 1, 0 zombies/);
    const second = start();
    const { pid } = first.child;
    process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), 'SIGTERM');
    expect((await first.ended).code).toBe(143);
    await second.says(/token 2, 0 zombies/);
  });
});

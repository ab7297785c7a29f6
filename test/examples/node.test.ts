import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, temporaryFolder, until } from '../../packages/test-support/cli';
import { freePort } from '../../packages/transports/test/support/networks';
import { installedPackage, root, run } from '../package/installed';
import { compile } from '../package/typescript';

const TIMEOUT = 600_000;
const tsx = (file) => ['--import', 'tsx', file];

/** Copies an example beside the packed package, and checks that it compiles there. */
async function install(example) {
  const folder = join(await installedPackage(), example);
  cpSync(join(root, 'examples', example), folder, { recursive: true });
  expect(await compile(folder)).toBe('');
  return folder;
}

const threePorts = async () => [await freePort(), await freePort(), await freePort()];

/** Kills the first server to print this, and returns the others. */
async function killWhoSays(servers, text) {
  const host = await until(() => servers.find(({ stdout }) => stdout.includes(text)) ?? false);
  await host.kill();
  return servers.filter((server) => server !== host);
}

async function expectCleanStop(servers) {
  for (const server of servers) await server.kill('SIGTERM');
  for (const server of servers) expect(await server.ended).toMatchObject({ code: 0, stderr: '' });
}

test('the scheduled job skips no tick, through the death of its server', { timeout: TIMEOUT }, async () => {
  const cwd = await install('scheduled-job');
  const args = [temporaryFolder(), (await threePorts()).join()];
  const servers = ['a', 'b', 'c'].map((id) => launch(process.execPath, [...tsx('server.ts'), id, ...args], { cwd }));
  const ticksOf = (some) => some.flatMap(({ stdout }) => stdout.match(/(?<=tick )\d+/g) ?? []).map(Number);
  const others = await killWhoSays(servers, 'tick');
  const killedAt = Math.ceil(Date.now() / 1000);
  await until(() => ticksOf(others).includes(killedAt + 1));
  await expectCleanStop(others);

  const ticks = [...new Set(ticksOf(servers))].sort((a, b) => a - b);
  expect(ticks).toEqual(ticks.map((_, index) => ticks[0] + index));
  // Only a tick that is under way as the machine moves runs again.
  const terms = new Set(servers.flatMap(({ stdout }) => stdout.match(/token \d+/g) ?? []));
  expect(ticksOf(servers).length - ticks.length).toBeLessThan(terms.size);
});

test('the order service finishes a payment and an expiry after a kill', { timeout: TIMEOUT }, async () => {
  const cwd = await install('orders');
  const provider = await freePort();
  const payments = launch(process.execPath, [...tsx('payments.ts'), provider], { cwd });
  const env = { PAYMENTS: `http://127.0.0.1:${provider}`, EXPIRY: '8000' };
  const args = [temporaryFolder(), (await threePorts()).join()];
  const servers = (await threePorts()).map((port, index) =>
    Object.assign(launch(process.execPath, [...tsx('server.ts'), 'abc'[index], port, ...args], { cwd, env }), { port }),
  );
  for (const server of [payments, ...servers]) await server.says(/listening/);
  async function call({ port }, path, key = undefined) {
    const post = key && { method: 'POST', headers: { 'idempotency-key': key } };
    const response = await fetch(`http://127.0.0.1:${port}/orders/${path}`, post);
    return { status: response.status, ...(await response.json()) };
  }

  await until(async () => (await call(servers[0], 'sold')).status === 404);
  expect(await call(servers[0], 'left/add/1', 'add')).toMatchObject({ state: 'open' });
  const sums = await Promise.all(servers.map((server) => call(server, 'sold/add/500', 'add')));
  expect(sums).toMatchObject(Array(3).fill({ status: 200, cents: 500 }));
  // The provider stalls, so that the host dies in the middle of the charge.
  payments.child.kill('SIGSTOP');
  expect(await call(servers[1], 'sold/pay', 'pay')).toMatchObject({ state: 'charging' });
  const others = await killWhoSays(servers, 'charging sold');
  payments.child.kill('SIGCONT');

  await until(async () => (await call(others[0], 'sold')).state === 'paid');
  expect(await call(others[1], 'sold/pay', 'pay')).toMatchObject({ status: 200, cents: 500, receipt: 'receipt-1' });
  expect(await call(others[1], 'sold/pay', 'again')).toMatchObject({ status: 409 });
  expect(payments.stdout).toBe('listening\ncharged 500 for sold\n');
  await until(async () => (await call(others[0], 'left')).state === 'expired');
  await expectCleanStop(others);
});

test('the Snowflake workers make distinct ids', { timeout: TIMEOUT }, async () => {
  const { stdout } = await run(await install('snowflake'), process.execPath, tsx('main.ts'));
  expect(stdout).toContain('80000 ids, 80000 distinct');
});

test('the model-based tests pass, and fail on a machine that ignores its loss', { timeout: TIMEOUT }, async () => {
  const folder = await install('model-based-tests');
  const paths = () => run(folder, process.execPath, ['--test-reporter=tap', ...tsx('paths.ts')]);
  const { stdout } = await paths();
  expect(stdout).toMatch(/ok \d+ - .*expires/);
  const machine = join(folder, 'consumer.ts');
  writeFileSync(machine, readFileSync(machine, 'utf8').replace("'leadership.lost': 'standby'", ''));
  await expect(paths()).rejects.toMatchObject({
    stdout: expect.stringMatching(/not ok \d+ - .*expires/),
  });
});

import { expect, test } from 'vitest';
import { launch, temporaryFolder, until } from '../../packages/test-support/cli';
import { freePort } from '../../packages/transports/test/support/networks';
import { expectCleanStop, install, killWhoSays, TIMEOUT, threePorts, tsx } from './support';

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
  // Enough that the server to be killed is all but sure to host some.
  const unpaid = Array.from({ length: 16 }, (_, index) => `unpaid-${index}`);
  const opened = await Promise.all(unpaid.map((id) => call(servers[0], `${id}/add/1`, 'add')));
  expect(opened).toMatchObject(unpaid.map(() => ({ state: 'open' })));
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
  for (const id of unpaid) await until(async () => (await call(others[0], id)).state === 'expired');
  await expectCleanStop(others);
});

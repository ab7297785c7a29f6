import { expect, test } from 'vitest';
import { running } from '../../../packages/transports/test/support/networks';
import { lead } from '../../../packages/xstate-elect/src/index';
import { webSocketTransport } from '../../../packages/xstate-elect/src/node';
import { startCluster } from './support';

test('status lists every one of 1,200 holders', async () => {
  const { cli, ids, ports } = await startCluster();
  const replicas = Object.fromEntries(ids.map((id) => [id, `ws://127.0.0.1:${ports[id]}`]));
  const holder = running({ replicas, transport: webSocketTransport() });
  const keys = Array.from({ length: 1200 }, (_, index) => `key-${1000 + index}`);
  const hold = (key) =>
    new Promise((leads, fails) =>
      lead(holder, { key, lease: 600_000 }, () => new Promise(() => leads(key))).catch(fails),
    );
  await Promise.all(keys.map(hold));
  const { stdout } = await cli(['status', '--json']);
  expect(JSON.parse(stdout).leaders.map(({ key }) => key)).toEqual(keys);
});

import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../transports/test/support/networks';
import { startEntities, startProcessor, whenReady } from '../../xstate-elect/src/index';
import { webSocketTransport } from '../../xstate-elect/src/node';
import { list, range } from './machines';

test('45 MB of state is written, answered and taken over at once, over connections that hold 16', async () => {
  const replicas = {};
  for (const id of 'abc') replicas[id] = `ws://127.0.0.1:${await freePort()}`;
  const processors = [...'abcxyz'].map((id) => startProcessor({ id, replicas, transport: webSocketTransport() }));
  onTestFinished(() => {
    for (const processor of processors) processor.stop();
  });
  await Promise.all(processors.map(whenReady));
  const start = (place, host) => startEntities(processors[place], { kind: 'k', machine: list, lease: 60_000, host });
  const [host, sender] = [start(3, true), start(4, false)];
  const lengths = async (call) =>
    (await Promise.all(range(64).map((id) => call(`${id}`)))).map(({ context }) => context.items[0].length);
  const expected = range(64).map(() => 700_000);
  expect(await lengths((id) => sender.ask(id, { type: 'grow', length: 700_000 }, { timeout: 100_000 }))).toEqual(
    expected,
  );
  await host.stop();
  start(5, true);
  expect(await lengths((id) => sender.read(id, { timeout: 100_000 }))).toEqual(expected);
}, 240_000);

import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { lacks } from '../../test-support/programs';
import { freePort, natsServer } from './support/networks';
import { startProgram } from './support/programs';

const until = (check) => vi.waitFor(check, { timeout: 120_000, interval: 250 });

const lease = 10_000;
const replicas = ['a', 'b', 'c'];

it.skipIf(lacks('nats-server'))(
  "keeps one leader among 1,000 participants while the leader's NATS server is killed",
  { timeout: 300_000 },
  async () => {
    const ports = [await freePort(), await freePort(), await freePort()];
    const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join();
    const servers = [];
    for (const port of ports) {
      servers.push(await natsServer({ config: `cluster { name: c, listen: 127.0.0.1:${port}, routes: [${routes}] }` }));
    }
    const start = (ids, home) => {
      const urls = [0, 1, 2].map((step) => servers[(home + step) % 3].url);
      return startProgram('fleet', { ids, replicas, lease, servers: urls });
    };
    await Promise.all(replicas.map((id, home) => start([id], home).says(/ready/)));

    const everyone = [...Array(1000).keys()];
    const crowds = [0, 1, 2].map((home) => everyone.filter((index) => index % 3 === home).map(String));
    // The leader has a process to itself, so that its renewals do not queue behind 333 others' reconnecting.
    const first = start(['0'], 0);
    await first.says(/leads/);
    const rest = crowds.map((crowd) => crowd.filter((id) => id !== '0'));
    const fleets = [first, ...rest.map(start)];
    const said = (word) =>
      fleets.flatMap(({ stdout }) => [...stdout.matchAll(new RegExp(`^${word} (\\S+) (\\S+)$`, 'gm'))]);
    const seeing = (token) =>
      [...new Map(said('sees').map(([, id, seen]) => [id, seen])).values()].filter((seen) => seen === token);
    // On a starved machine, a term that begins while the rest are still starting may run out.
    const [, leader, token] = await until(() => {
      const [latest] = said('leads').sort((one, other) => other[2] - one[2]);
      expect([seeing(latest[2]).length, said('leads').length - said('lost').length]).toEqual([1000, 1]);
      return latest;
    });
    const terms = () => [...said('leads'), ...said('lost')].map(([line]) => line);
    const settled = terms();

    const home = Number(leader) % 3;
    const before = said('connected').length;
    const marks = fleets.map(({ stdout }) => stdout.length);
    await servers[home].kill();
    // Only a renewal through another server can carry the leader past a whole lease.
    await sleep(lease * 1.2);
    await until(() => expect(said('connected').length - before).toBeGreaterThanOrEqual(3 * crowds[home].length));
    await until(() => expect(seeing(token)).toHaveLength(1000));

    const sinceKill = fleets.map(({ stdout }, index) => stdout.slice(marks[index])).join('\n');
    expect(new Set(sinceKill.match(/(?<=^disconnected )\S+/gm))).toEqual(new Set(crowds[home]));
    expect(terms()).toEqual(settled);
    expect(fleets.map(({ child }) => child.exitCode)).toEqual([null, null, null, null]);
  },
);

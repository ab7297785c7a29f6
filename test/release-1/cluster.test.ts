import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { until } from '../../packages/test-support/cli';
import { expectRecords, writeRecords } from './records';
import { bound, releases, useVersions } from './releases';
import { planCluster } from './servers';

/** A transport as release 1's manual teaches it: it sends only `received`. */
const busTransport = ({ fromCallback }, bus) =>
  fromCallback(({ input: { id }, receive, sendBack }) => {
    const hear = (from, text) => sendBack({ type: 'received', from, messages: [JSON.parse(text)] });
    bus.on(id, hear);
    receive(({ to, message }) => {
      const text = JSON.stringify(message);
      for (const peer of to) setImmediate(() => bus.emit(peer, id, text));
    });
    return () => bus.off(id, hear);
  });

/** A storage with release 1's interface, which loads and syncs later. */
function mapStorage() {
  const entries = new Map();
  return {
    open(_replica, { loaded }) {
      let isOpen = true;
      const later = (act) => setImmediate(() => isOpen && act());
      later(() => loaded([...entries].map(([key, text]) => [key, JSON.parse(text)])));
      return {
        put(key, value, durable) {
          later(() => {
            entries.set(key, JSON.stringify(value));
            durable();
          });
        },
        close() {
          isOpen = false;
        },
      };
    },
  };
}

describe.each(releases)("a cluster of $name and today's code", (release) => {
  const { old, today } = useVersions(release);
  const directions = [
    { from: old, to: today },
    { from: today, to: old },
  ];

  test.each(directions)(
    'a wiped replica of $to.name copies from replicas of $from.name',
    async ({ from, to }) => {
      const cluster = await planCluster();
      const [id, ...others] = await cluster.serve({ a: from, b: from, c: to });
      expect(others).toEqual([id, id]);
      const records = await writeRecords(cluster.guest(from, 'writer'));
      // In the end no replica has anything but what it copied.
      for (const replica of ['c', 'b', 'a']) {
        await cluster.kill(replica);
        cluster.wipe(replica);
        expect(await cluster.serve({ [replica]: to })).toEqual([id]);
      }
      await expectRecords(cluster.guest(from, 'reader'), records);
    },
    180_000,
  );

  test('the replicas are upgraded one at a time, while a leader of the release keeps its lease', async () => {
    const cluster = await planCluster();
    const [id] = await cluster.serve({ a: old, b: old, c: old });
    const records = await writeRecords(cluster.guest(old, 'writer'));
    const lease = 6000;
    const term = await new Promise((resolve) => {
      const job = (given) => new Promise(() => resolve(given));
      const leading = cluster.guest(old, 'leader').lead({ key: 'held', lease }, job);
      leading.catch(() => undefined);
    });
    // Until the last is upgraded, any may go back.
    for (const step of [{ a: today }, { b: today }, { a: old }, { a: today }, { c: today }]) {
      await cluster.kill(...Object.keys(step));
      expect(await cluster.serve(step)).toEqual([id]);
    }
    await Promise.all(['a', 'b', 'c'].map((replica) => cluster.says(replica, /"type":"upgraded"/)));
    await sleep(lease);
    expect([term.isLeader(), term.signal.aborted]).toEqual([true, false]);

    await expectRecords(cluster.guest(old, 'reader'), records);
    const { code, stdout } = await cluster.start(old, 'status', '--json').ended;
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({
      code: 0,
      replicas: Array(3).fill({ state: 'voting' }),
      leaders: expect.arrayContaining([expect.objectContaining({ key: 'held', id: 'leader', token: term.token })]),
    });

    await cluster.kill('c');
    const refused = (reason) => ({ code: 2, stderr: expect.stringContaining(reason) });
    expect(await cluster.serveInVain('c', old)).toMatchObject(refused('its log has the newer format 2'));
    cluster.wipe('c');
    expect(await cluster.serveInVain('c', old)).toMatchObject(refused('replica "c" runs an older version'));
    expect(await cluster.serve({ c: today })).toEqual([id]);
  }, 180_000);

  test('a cluster of the release is upgraded, and then grown from three to five with its data', async () => {
    const cluster = await planCluster();
    const [id] = await cluster.serve({ a: old, b: old, c: old });
    const writer = cluster.guest(old, 'writer');
    const records = [await writeRecords(writer, 'first '), await writeRecords(writer, 'second ')];
    const upgrade = async (replica) => {
      await cluster.kill(replica);
      expect(await cluster.serve({ [replica]: today })).toEqual([id]);
    };
    await upgrade('a');
    await upgrade('b');
    const [d, e] = [await cluster.join('d', today), await cluster.join('e', today)];
    const grow = () => cluster.start(today, 'replicas add', `d=${d}`, `e=${e}`, '--json').ended;
    expect((await grow()).stderr).toContain('"c" must be upgraded');

    await upgrade('c');
    await Promise.all(['a', 'b', 'c'].map((replica) => cluster.says(replica, /"type":"upgraded"/)));
    const grown = { epoch: 1, voters: ['a', 'b', 'c', 'd', 'e'] };
    const { stdout, stderr } = await grow();
    expect(stdout, stderr).not.toBe('');
    expect(JSON.parse(stdout)).toMatchObject(grown);
    for (const guest of [writer, cluster.guest(old, 'late')]) {
      await expect(guest.elect({ key: 'k' })).rejects.toThrow('replica list has changed, which this processor cannot');
    }

    // The old replicas and the guests are still configured with the list of three.
    await cluster.kill(...grown.voters);
    const restarted = [
      cluster.serve({ a: today, b: today, c: today }),
      cluster.join('d', today),
      cluster.join('e', today),
    ];
    expect((await Promise.all(restarted))[0]).toEqual([id, id, id]);
    await until(async () => {
      const status = JSON.parse((await cluster.start(today, 'status', '--json').ended).stdout);
      expect(status).toMatchObject({ ...grown, tolerates: 2 });
    });
    await cluster.kill('b', 'c');
    await expectRecords(cluster.guest(today, 'reader'), records[0]);

    // In the end the newcomers alone have the data.
    expect((await cluster.start(today, 'replicas remove', 'b', 'c', 'a').ended).code).toBe(0);
    const reader = cluster.guest(today, 'last');
    await reader.elect({ key: 'learns the list' });
    await cluster.kill('a');
    await expectRecords(reader, records[1]);
  }, 240_000);

  test.each(['fast', 'paper'])(
    'leadership passes both ways with the %s protocol, and both versions watch it',
    async (protocol) => {
      const cluster = await planCluster(protocol);
      // Every quorum has both versions.
      await cluster.serve({ a: old, b: today, c: today });
      await cluster.kill('c');
      const seen = new Map();
      for (const version of [old, today]) {
        cluster.guest(version).watchLeader({ key: 'k' }, (leader) => seen.set(version, leader));
      }
      const terms = [];
      const rivals = [];
      function stand(version, id) {
        const guest = cluster.guest(version, id);
        const job = ({ token, signal, isLeader }) => {
          rivals.push(...terms.filter((term) => term.isLeader()));
          terms.push({ id, token, isLeader });
          return new Promise((resolve) => signal.addEventListener('abort', resolve));
        };
        guest.lead({ key: 'k', lease: 2000, value: { port: id } }, job).catch(() => undefined);
        return guest;
      }
      const leads = (id) =>
        until(() => {
          const leader = { id, token: terms.at(-1).token, value: { port: id } };
          expect([terms.at(-1).id, seen.get(old), seen.get(today)]).toEqual([id, leader, leader]);
        });

      let leader = stand(old, 'first');
      await leads('first');
      for (const ending of ['stopProcessor', 'crash']) {
        for (const { to } of directions) {
          const id = `${to.name} after ${ending}`;
          const next = stand(to, id);
          // Time for a candidate that does not respect the lease to take it.
          await sleep(300);
          await leader[ending]();
          await leads(id);
          leader = next;
        }
      }
      expect(rivals).toEqual([]);
      const tokens = terms.map(({ token }) => token);
      expect(tokens).toEqual([...new Set(tokens)].sort((x, y) => x - y));
    },
    180_000,
  );

  test('the commands and the routes of both versions give the same answers', async () => {
    const cluster = await planCluster();
    await cluster.serve({ a: old, b: today, c: today });
    const ask = async (version, ...args) => {
      const { code, stdout } = await cluster.start(version, ...args, '--json').ended;
      return { code, ...JSON.parse(stdout) };
    };
    const won = await ask(old, 'elect', 'once');
    expect(won).toMatchObject({ code: 0, won: true });
    expect(await ask(today, 'elect', 'once')).toMatchObject({ ...won, code: 1, won: false });
    const names = await Promise.all([old, today].map((version) => ask(version, 'name', 'ids', '--size', '2')));
    expect(names.map(({ name }) => name).sort()).toEqual([0, 1]);

    const command = ['--', 'sh', '-c', 'echo "holds $XSTATE_ELECT_NAME $XSTATE_ELECT_TOKEN"; exec sleep 600'];
    const hold = (version) => cluster.start(version, 'run', 'shards', '--size', '1', '--value', 'v', ...command);
    const first = hold(old);
    const [, token] = await first.says(/holds 0 (\d+)\n/);
    const second = hold(today);
    await until(async () => {
      const [released, current] = await Promise.all([old, today].map((version) => ask(version, 'status')));
      expect(released).toMatchObject({ code: 0, leaders: [{ key: 'shards', name: 0, token: +token, value: 'v' }] });
      expect(current).toMatchObject(released);
    });
    expect(second.stdout).toBe('');
    await first.kill('SIGTERM');
    expect(Number((await second.says(/holds 0 (\d+)\n/))[1])).toBeGreaterThan(Number(token));

    const health = (id) => cluster.get(id, '/healthz').then((response) => response.json());
    expect(await health('b')).toMatchObject({ ...(await health('a')), id: 'b' });
    const metrics = async (id) => (await (await cluster.get(id, '/metrics')).text()).match(/^# TYPE .*/gm);
    expect(await metrics('b')).toEqual(expect.arrayContaining(await metrics('a')));
  }, 180_000);

  test("the release refuses an upgraded replica's data in a storage of the user's own", async () => {
    const storage = mapStorage();
    async function start({ require }) {
      const { memoryNetwork, startProcessor, whenReady } = require('xstate-elect');
      const processor = startProcessor({ id: 'a', replicas: ['a'], transport: memoryNetwork().transport, storage });
      await whenReady(processor).finally(() => processor.stop());
    }
    await start(today);
    await expect(start(old)).rejects.toThrow('the register "floor" is not in a known form');
  });

  test('a transport and a storage that were written for the release still work', async () => {
    const bus = new EventEmitter();
    const storages = { a: mapStorage(), b: mapStorage(), c: mapStorage() };
    function start(version, id) {
      const transport = busTransport(version.require('xstate'), bus);
      const options = { id, replicas: Object.keys(storages), transport, storage: storages[id] };
      const processor = version.require('xstate-elect').startProcessor(options);
      onTestFinished(() => void processor.stop());
      return bound(version, processor);
    }
    const first = [start(today, 'a'), start(old, 'b'), start(today, 'c')];
    const records = await writeRecords(first[0]);
    await Promise.all(first.map((replica) => replica.stopProcessor()));
    start(today, 'a');
    await expectRecords(start(today, 'b'), records);
  });
});

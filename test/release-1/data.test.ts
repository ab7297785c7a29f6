import { describe, expect, test } from 'vitest';
import { expectRecords, writeRecords } from './records';
import { releases, useVersions } from './releases';
import { planCluster } from './servers';

const LEASE = 3000;

describe.each(releases)('the data directories of $name', (release) => {
  const { old, today } = useVersions(release);

  test.each(['fast', 'paper'])(
    'open whole after a crash of every replica, with the %s protocol',
    async (protocol) => {
      const cluster = await planCluster(protocol);
      const [id] = await cluster.serve({ a: old, b: old, c: old });
      const writer = cluster.guest(old, 'writer');
      // Replica a misses the first records and b the second. So each is later found in c's directory or not at all.
      await cluster.kill('a');
      const beforeWipe = await writeRecords(writer, 'before ');
      await cluster.kill('c');
      cluster.wipe('c');
      await cluster.serve({ a: old, c: old });
      await cluster.kill('b');
      const afterWipe = await writeRecords(writer, 'after ');
      const held = await new Promise((resolve) => {
        const job = ({ token }) => new Promise(() => resolve(token));
        writer.lead({ key: 'held', lease: LEASE }, job).catch(() => undefined);
      });
      writer.crash();
      await cluster.kill('a', 'c');

      // With two of three, each must vote from its own directory: one that found nothing would wait for both peers.
      const restarted = performance.now();
      expect(await cluster.serve({ b: today, c: today })).toEqual([id, id]);
      const reader = cluster.guest(today, 'reader');
      const next = await reader.lead({ key: 'held' }, ({ token }) => ({ token, at: performance.now() }));
      expect(next.token).toBeGreaterThan(held);
      expect(next.at - restarted, 'a lease that was held lasts a whole lease more').toBeGreaterThan(LEASE);
      await expectRecords(reader, afterWipe);

      await cluster.kill('b');
      expect(await cluster.serve({ a: today })).toEqual([id]);
      await expectRecords(reader, beforeWipe);
    },
    180_000,
  );
});

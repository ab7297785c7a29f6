import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { DATABASES } from '../../database-servers/src/index';
import { freePort } from '../../database-servers/src/server';
import { pick, stream } from '../../simulator/src/random';
import { lacks } from '../../test-support/programs';
import { OutcomeUnknownError, watchNames } from '../../xstate-elect/src/index';
import { joinBank, LEASE, SHARD_POOL, SHARDS } from './bank/bank';
import { bundleHost, hostsOf } from './bank/hosts';

/** Set BANK_ROUNDS=100 for the long run. */
const ROUNDS = Number(process.env.BANK_ROUNDS ?? 3);
const ACCOUNTS = 1000;
const TELLERS = 20;
/** How long anything that must happen may take. */
const PATIENCE = 60_000;

const newFolder = () => mkdtempSync(join(inject('scratch'), 'bank-'));

async function startCluster(kind) {
  if (kind !== 'replicas') {
    const { url, stop } = await DATABASES[kind]();
    onTestFinished(stop);
    return { ids: ['a', 'b', 'c'], cluster: { url } };
  }
  const ports = new Set();
  while (ports.size < 3) ports.add(await freePort());
  const replicas = Object.fromEntries([...ports].map((port, at) => ['abc'[at], `ws://127.0.0.1:${port}`]));
  // Three hosts are the replicas too, so a fault also changes the quorum. The fourth is reached through them.
  return { ids: ['a', 'b', 'c', 'guest'], cluster: { replicas, folder: newFolder() } };
}

/** Each ends with the host running again. `moved` resolves when all the shards that it held are in later terms. */
const FAULTS = {
  async kill(hosts, id, moved) {
    await hosts.end(id, 'SIGKILL');
    await Promise.all([hosts.start(id), moved()]);
  },
  async freeze(hosts, id, moved, kind) {
    hosts.signal(id, 'SIGSTOP');
    const moving = moved();
    // On SQLite, one that is frozen in the middle of a write stops all others from writing until it goes on.
    await (kind === 'sqlite' ? Promise.race([moving, sleep(3 * LEASE)]) : moving);
    hosts.signal(id, 'SIGCONT');
    await moving;
  },
  async restart(hosts, id, moved) {
    await hosts.end(id, 'SIGTERM');
    await Promise.all([hosts.start(id), moved()]);
  },
};

/** Tellers that keep depositing. Each has accounts of its own, so it knows the balance that every answer must show. */
function startTellers(accounts, onProblem) {
  const books = { balances: Array(ACCOUNTS).fill(0), deposits: 0, retries: 0 };
  let isOpen = true;

  /** The sender resends an event by itself. One with an id also gives up early, and is asked again. */
  async function deposit(account, amount, id) {
    for (let timeout = id ? 300 : PATIENCE; ; timeout = Math.min(2 * timeout, PATIENCE)) {
      try {
        return await accounts.ask(`${account}`, { type: 'deposit', amount }, { id, timeout });
      } catch (error) {
        if (!id || !(error instanceof OutcomeUnknownError)) throw error;
        books.retries++;
      }
    }
  }

  async function work(teller) {
    const random = stream(teller, 'teller');
    const own = ACCOUNTS / TELLERS;
    for (let turn = 0; isOpen; turn++) {
      // The first turns open every account.
      const account = teller * own + (turn < own ? turn : Math.floor(random() * own));
      const amount = 1 + Math.floor(random() * 1e6);
      const { context } = await deposit(account, amount, random() < 0.5 ? `${teller}-${turn}` : undefined);
      books.balances[account] += amount;
      books.deposits++;
      expect(context.balance, `the answer for account ${account}`).toBe(books.balances[account]);
      if (turn >= own) await sleep(random() * 40);
    }
  }

  const working = Promise.all(Array.from({ length: TELLERS }, (_, teller) => work(teller).catch(onProblem)));
  function close() {
    isOpen = false;
    return working;
  }
  return { books, close };
}

describe.skipIf(lacks('postgres', 'redis-server'))(`a bank of ${ACCOUNTS} accounts`, () => {
  let program;
  beforeAll(async () => {
    program = await bundleHost(newFolder());
  });

  test.for(['replicas', 'postgres', 'redis', 'sqlite'])(
    `on %s keeps every acknowledged deposit, once, through ${ROUNDS} kills, freezes and restarts of hosts`,
    { timeout: 300_000 + ROUNDS * 20_000 },
    async (kind) => {
      const problems = [];
      const onProblem = (error) => problems.push(error);
      async function until(what, isSo) {
        for (const deadline = performance.now() + PATIENCE; problems.length === 0 && !isSo(); await sleep(10))
          if (performance.now() > deadline) throw new Error(`gave up waiting until ${what}`);
        if (problems.length > 0) throw problems[0];
      }

      const { ids, cluster } = await startCluster(kind);
      const hosts = hostsOf(program, cluster, onProblem);
      onTestFinished(hosts.killAll);
      await Promise.all(ids.map(hosts.start));
      const { processor, accounts } = joinBank('teller', cluster, { host: false });
      onTestFinished(() => void processor.stop());
      let holders = [];
      watchNames(processor, { pool: SHARD_POOL }, (now) => {
        holders = now ?? [];
      });
      const { books, close } = startTellers(accounts, onProblem);
      onTestFinished(() => void close());
      const opened = () => books.balances.filter((balance) => balance > 0).length;
      for (let count = 100; count <= ACCOUNTS; count += 100)
        await until(`${count} accounts are open`, () => opened() >= count);

      const random = stream(1, 'faults');
      const hits = { kill: 0, freeze: 0, restart: 0 };
      for (let round = 0; round < ROUNDS; ) {
        const enough = books.deposits + 3 * TELLERS;
        await until(
          'deposits flow and every shard is held',
          () => books.deposits > enough && holders.length === SHARDS,
        );
        const { id } = pick(random, holders);
        const held = holders.filter((holder) => holder.id === id);
        // A round counts only if its host still holds a shard.
        if ((await hosts.shardsOf(id)) === 0) continue;
        const hasMoved = (old) => holders.some(({ name, token }) => name === old.name && token > old.token);
        const fault = Object.keys(FAULTS)[round++ % 3];
        const moved = () => until(`shards move after the ${fault} of ${id}`, () => held.every(hasMoved));
        await FAULTS[fault](hosts, id, moved, kind);
        hits[fault]++;
      }
      await close();

      // Now the balances can come only from what was stored.
      await hosts.killAll();
      await Promise.all(ids.map(hosts.start));
      const stored = await Promise.all(books.balances.map((_, at) => accounts.read(`${at}`, { timeout: PATIENCE })));
      expect(problems).toEqual([]);
      expect(stored.map((state) => state?.context.balance)).toEqual(books.balances);
      expect(books.retries, 'asks with an unknown outcome').toBeGreaterThan(0);
      const { deposits, retries } = books;
      console.log(`${kind}: ${JSON.stringify({ ...hits, deposits, retries })}`);
    },
  );
});

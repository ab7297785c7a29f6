// Leads, takes locks, holds a name, elects and takes names without end, and prints each call and result.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Term, TimedTerm } from '@xstate-elect/leadership';
import type { Operation, Result } from '@xstate-elect/simulator/history';
import { defineDatabase } from '../../../../packages/xstate-elect/src/database';
import { elect, getName, holdName, lead, startProcessor, withLock } from '../../../../packages/xstate-elect/src/index';
import { adapterAt } from './database';
import { AT_LEAST, FORGET_AFTER, LEASE, type Line, lockKey, now } from './plan';
import { cluster, logEvents, start } from './setup';

const { id, began, databaseUrl: url } = start;
const unpublished = { forgetAfter: FORGET_AFTER };
const processor = startProcessor(
  url ? { id, database: defineDatabase(adapterAt(url)), ...unpublished } : { id, ...cluster },
);
logEvents(processor);
let calls = 0;

// A write to a pipe is synchronous on Linux, so SIGKILL loses no line.
/** One write, so that no pause or kill can come between the lines. */
const record = (...lines: Line[]): unknown =>
  process.stdout.write(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));

async function call(operation: Operation, perform: (caller: string) => Promise<Result>): Promise<void> {
  const caller = `${id}#${++calls}`;
  record({ type: 'call', caller, processor: id, at: now(), ...operation });
  try {
    record({ type: 'return', caller, ...(await perform(caller)), at: now() });
  } catch (error) {
    record({ type: 'error', caller, error: (error as Error).name, at: now() });
  }
}

/** Counts as acting from its start until it has wound down or, if it was paused past that, until its lease ended. */
async function hold(caller: string, term: Term, longest = 3 * LEASE): Promise<Result> {
  const { token, name, signal, remaining, onRenew } = term as TimedTerm;
  const at = now();
  let until = at + remaining();
  if (until <= at) return {};
  record({ type: 'acquired', caller, token, name, at }, { type: 'holds', caller, at, until });
  onRenew(() => {
    const renewed = now();
    until = Math.max(until, renewed + remaining());
    record({ type: 'holds', caller, at: renewed, until });
  });
  await sleep(Math.random() * longest, undefined, { signal }).catch(() => undefined);
  record({ type: 'lost', caller, reason: term.isLeader() ? 'resigned' : 'expired', at: Math.min(now(), until) });
  await sleep(Math.random() * (longest / 12));
  record({ type: 'ended', caller, at: Math.min(now(), until) });
  return {};
}

async function forever(work: () => Promise<unknown>): Promise<never> {
  for (;;) await work();
}

const lease = LEASE;
void forever(() =>
  call({ op: 'lead', key: 'leader', lease }, (caller) =>
    lead(processor, { key: 'leader', lease }, (term) => hold(caller, term)),
  ),
);
void forever(() =>
  call({ op: 'holdName', key: 'shards', size: 2, lease }, (caller) =>
    holdName(processor, { pool: 'shards', size: 2, lease }, (term) => hold(caller, term)),
  ),
);

const below = (count: number): number => Math.floor(Math.random() * count);

/** That many callers each take one lock after another, for up to `longest`, with up to `pause` between them. */
function keepLocking(callers: number, keyOf: () => string, { longest = 20, pause = 200, wait = LEASE, atLeast = 0 }) {
  const lockOne = async (): Promise<void> => {
    await sleep(Math.random() * pause);
    const key = keyOf();
    await call({ op: 'lead', key, lease }, (caller) =>
      withLock(processor, { key, lease, wait, atLeast }, (term) => hold(caller, term, longest)),
    );
  };
  for (let caller = 0; caller < callers; caller++) void forever(lockOne);
}

/** Mostly a new key, which a rival may want in the same instant. Otherwise an old one, which may be forgotten. */
function coldKey(): string {
  const newest = Math.floor((now() - began) / 50);
  return lockKey('cold', Math.random() < 0.7 ? newest : below(newest));
}

keepLocking(2, () => lockKey('hot', below(2)), { pause: 500 });
keepLocking(1, coldKey, { wait: 0 });
keepLocking(8, () => lockKey('long', below(60)), { longest: 5 * LEASE });
keepLocking(1, () => lockKey('resting', below(3)), { pause: 1000, wait: 0, atLeast: AT_LEAST });

// All wake at the same instants, and so contend. Every other key is an old one, whose result must have lasted.
const INTERVAL = 250;
const firstInterval = Math.floor(began / INTERVAL);
void forever(async () => {
  await sleep(INTERVAL + 1 - (now() % INTERVAL));
  const interval = Math.floor(now() / INTERVAL) - firstInterval;
  const key = `interval-${interval % 2 ? below(interval) : interval}`;
  const timeout = 3000;
  await Promise.all([
    call({ op: 'elect', key }, () => elect(processor, { key, timeout })),
    call({ op: 'getName', key, size: 4 }, () => getName(processor, { pool: key, size: 4, timeout })),
  ]);
});

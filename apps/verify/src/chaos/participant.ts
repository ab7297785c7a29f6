// Leads, holds a name, elects and takes names without end, and prints each call and result.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Term, TimedTerm } from '@xstate-elect/leadership';
import type { Operation, Result } from '@xstate-elect/simulator/history';
import { elect, getName, holdName, lead, startProcessor } from '../../../../packages/xstate-elect/src/index';
import { webSocketTransport } from '../../../../packages/xstate-elect/src/node';
import { ADDRESSES, LEASE, type Line, now } from './plan';

const id = process.argv[2] as string;
const transport = webSocketTransport({ secret: process.env.XSTATE_ELECT_SECRET });
const processor = startProcessor({ id, replicas: ADDRESSES, transport });
let calls = 0;

// A write to a pipe is synchronous on Linux, so SIGKILL loses no line.
const record = (line: Line): unknown => process.stdout.write(`${JSON.stringify(line)}\n`);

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
async function hold(caller: string, term: Term): Promise<Result> {
  const { token, name, signal, remaining, onRenew } = term as TimedTerm;
  const at = now();
  let until = at + remaining();
  if (until <= at) return {};
  record({ type: 'acquired', caller, token, name, at });
  record({ type: 'holds', caller, at, until });
  onRenew(() => {
    const renewed = now();
    until = Math.max(until, renewed + remaining());
    record({ type: 'holds', caller, at: renewed, until });
  });
  await sleep(Math.random() * 3 * LEASE, undefined, { signal }).catch(() => undefined);
  record({ type: 'lost', caller, reason: term.isLeader() ? 'resigned' : 'expired', at: Math.min(now(), until) });
  await sleep(Math.random() * (LEASE / 4));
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

// All wake at the same instants, and so contend. Every other key is an old one, whose result must have lasted.
const INTERVAL = 250;
const firstInterval = Math.floor(Number(process.argv[3]) / INTERVAL);
void forever(async () => {
  await sleep(INTERVAL + 1 - (now() % INTERVAL));
  const interval = Math.floor(now() / INTERVAL) - firstInterval;
  const key = `interval-${interval % 2 ? Math.floor(Math.random() * interval) : interval}`;
  const timeout = 3000;
  await Promise.all([
    call({ op: 'elect', key }, () => elect(processor, { key, timeout })),
    call({ op: 'getName', key, size: 4 }, () => getName(processor, { pool: key, size: 4, timeout })),
  ]);
});

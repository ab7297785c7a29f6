// The first process of the run's namespaces: bursts of faults, a heal after each, and the verdict.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkHistory } from '@xstate-elect/simulator/check/index';
import { spread, stream } from '@xstate-elect/simulator/random';
import { DATABASES } from '../../../../packages/database-servers/src/index';
import { Changes } from './changes';
import { countDeleted } from './database';
import { changesIn, shuffledFaults, wipeAll } from './faults';
import { enterIsolation } from './isolation';
import { checkLocks, countForgotten, locksIn } from './locks';
import { addHost, buildHub, droppedPackets, HUB, partition, share } from './network';
import { CONFIGURED, DATABASE, hostsOf, ipOf, LEASE, now, PARTICIPANTS, type Plan, REPLICAS } from './plan';
import { Processes } from './processes';
import { Recorder } from './recorder';

const RECOVERY_LIMIT = 30_000;
const FAULTS_IN_A_BURST = 4;
/** The errors that a call may end with. Any other is a violation. */
const EXPECTED_ERRORS = ['NoQuorumError', 'PoolExhaustedError'];
const LOCK_ERRORS = ['LockBusyError', 'LeadershipLostError'];

const plan = enterIsolation<Plan>();
const hosts = hostsOf(plan);
buildHub();
for (const host of hosts) addHost(host, ipOf(host));
const database = plan.database && (await DATABASES[plan.database]({ parent: share(plan.folder), host: HUB }));
const began = now();
const recorder = new Recorder();
const processes = new Processes(plan, recorder, database);
const changes = new Changes(processes);
const problems: string[] = [];
const recoveries: number[] = [];
const time = (at: number): string => `${((at - began) / 1000).toFixed(1).padStart(7)} s`;
const say = (text: string): void => console.log(`${time(now())}  ${text}`);

async function eventually(what: string, holds: () => boolean): Promise<void> {
  const deadline = now() + RECOVERY_LIMIT;
  while (!holds() && now() < deadline) await sleep(10);
  if (!holds()) problems.push(`${time(now())}  ${what} within ${RECOVERY_LIMIT / 1000} s of a heal`);
}

/** Whether, since then, the operator has had no change under way and has seen a full list in which all vote. */
function isWholeSince(time: number): boolean {
  const { at, isWhole, voters } = processes.standing;
  const isFull = processes.votingHosts().length === (plan.join ? CONFIGURED.length : voters.length);
  return at > time && isWhole && isFull && processes.ready.size === REPLICAS.length;
}

/** Ends every fault, and returns how long it was until someone took or renewed the lead. */
async function heal(): Promise<number> {
  partition(() => false);
  await Promise.all(hosts.map((host) => processes.start(host)));
  const healed = now();
  const [recovery] = await Promise.all([
    eventually('no leader', () => recorder.leader.at > healed).then(() => now() - healed),
    eventually('not every replica voted', () => !!database || isWholeSince(healed)),
    eventually('not every participant had a result', () =>
      PARTICIPANTS.every((host) => (recorder.lastElectAt.get(host) ?? 0) > healed),
    ),
    eventually('not every participant had a lock', () =>
      PARTICIPANTS.every((host) => (recorder.lastLockAt.get(host) ?? 0) > healed),
    ),
  ]);
  changes.noteHeal();
  const list = database ? '' : `, and epoch ${processes.standing.epoch} is ${processes.votingHosts().join(' ')}`;
  say(`healed: ${recorder.leader.host} led after ${Math.round(recovery)} ms${list}`);
  return recovery;
}

say(`seed ${plan.seed}`);
await heal();

const pauses = stream(plan.seed, 'tempo');
const random = stream(plan.seed, 'victims');
const faults = shuffledFaults(plan, stream(plan.seed, 'faults'));
const context = () => ({ processes, changes, random, leader: recorder.leader.host });
const firstEpoch = processes.standing.epoch;
// One change meets no other fault, so that even the shortest run must complete one.
for (const [name, change] of Object.entries(changesIn(plan)).slice(0, 1)) {
  say(`${name}: ${await change(context())}`);
  await eventually('the list did not change', () => processes.standing.epoch > firstEpoch);
  await heal();
}
const end = now() + plan.minutes * 60_000;
do {
  for (let count = 0; count < FAULTS_IN_A_BURST; count++) {
    const [name, fault] = faults.next().value;
    say(`${name}: ${await fault(context())}`);
    // A change is soon over, and the next fault should often meet it half made.
    await sleep(name in changesIn(plan) ? spread(pauses, 5, 500) : pauses() * 1.5 * LEASE);
  }
  recoveries.push(await heal());
  recorder.mark('calm');
  // Every third pause is long enough to show whether a healthy leader stays.
  await sleep(recoveries.length % 3 === 0 ? 4 * LEASE : LEASE / 2);
  recorder.mark('fault');
} while (now() < end && problems.length + processes.failures.length === 0);

const completed = processes.standing.epoch - firstEpoch;
if (!database && completed <= 0) problems.push('no change of the list was completed');

if (plan.wipeAll) {
  say(`wipe all: ${await wipeAll(context())}`);
  await sleep(LEASE);
  await heal();
}
await Promise.all(hosts.filter((host) => host !== DATABASE).map((host) => processes.kill(host)));

const { history } = recorder;
writeFileSync(join(plan.folder, 'history.json'), JSON.stringify(history));
problems.push(...processes.failures);
const locks = locksIn(history);
for (const { rule, at, message } of [...checkHistory(history), ...checkLocks(locks)])
  problems.push(`${time(at)}  ${rule}: ${message}`);
for (const event of history) {
  if (event.type !== 'error' || EXPECTED_ERRORS.includes(event.error)) continue;
  if (locks.has(event.caller) && LOCK_ERRORS.includes(event.error)) continue;
  problems.push(`${time(event.at)}  ${event.caller} met a ${event.error}`);
}

const count = (holds: (event: (typeof history)[number]) => boolean): number => history.filter(holds).length;
const taken = [...locks.values()].filter(({ starts }) => starts.length > 0);
const keys = new Set(taken.map(({ key }) => key));
const forgotten = await (database ? countDeleted(keys, database.url) : countForgotten(keys, plan.folder));
await database?.down();
const sorted = recoveries.map(Math.round).sort((a, b) => a - b);
console.log(`
${recoveries.length * FAULTS_IN_A_BURST} faults, ${droppedPackets()} packets dropped, ${recoveries.length} heals\
${database ? '' : `, ${completed} changes of the list`}
${count(({ type }) => type === 'call')} calls, ${count(({ type }) => type === 'acquired')} terms, \
${count((event) => event.type === 'lost' && event.reason === 'expired')} of them expired
${taken.length} locks on ${keys.size} keys, ${forgotten} of which ${database ? 'the database' : 'every replica'} has forgotten
from a heal to a leader: median ${sorted[sorted.length >> 1]} ms, longest ${sorted.at(-1)} ms`);
for (const problem of problems.slice(0, 50)) console.log(problem);
console.log(`${problems.length} violations with seed ${plan.seed}`);
process.exit(problems.length === 0 ? 0 : 1);

import type { AdversaryName } from '@xstate-elect/simulator';
import type { Frame } from './frame';
import { isInForce } from './leases';
import { HAD_WON, type ProcessorView } from './processors';
import type { Recovery } from './recoveries';
import { SEATS } from './replica-list';
import { type Settings, shardsOf } from './settings';

const PROCEDURES: Record<Settings['procedure'], string> = {
  leadership: 'Participants compete for a lease from a majority of the replicas. Select the leader and crash it.',
  election: 'Each participant asks a majority of the replicas, and at most one wins.',
  renaming: 'Each participant draws a free name and runs an election for it, until it wins one.',
  'poison-pill': 'One round of sifting: commit, flip a coin, and drop out if you are low and another may be high.',
  'heterogeneous-poison-pill': 'One round of sifting, with a coin that is biased by how many rivals each has seen.',
  'naive-sifter': 'For comparison: flip a coin, announce it, and drop out if you are low and hear of a high.',
  tournament: 'For comparison: an election by a tree of matches for two.',
  singleton: 'One participant hosts a counter, and all keep asking it to add one. Select the host and crash it.',
  entities:
    'Participants share out the shards of twelve counters, and keep asking them to add one. The last joins at 2 s.',
};

const ADVERSARIES: Record<AdversaryName, string> = {
  fifo: 'Every message takes 1 ms.',
  random: 'The adversary delays and loses messages, and causes faults at random.',
  strong: 'The adversary sees every coin, and orders messages to keep rivals alive.',
  bubble: 'The adversary holds back the messages of a quarter of the participants.',
};

const POOL = 'Participants compete for leases on a few names. Select a holder and crash it.';

export function aboutOf({ settings: { procedure, size, adversary } }: Frame): string {
  return `${procedure === 'leadership' && size > 0 ? POOL : PROCEDURES[procedure]} ${ADVERSARIES[adversary]}`;
}

export const formatTime = (ms: number): string =>
  ms < 1000 ? `${Number(ms.toFixed(1))} ms` : `${(ms / 1000).toFixed(3)} s`;

export const poolSizeOf = ({ settings: { procedure, size, participants } }: Frame): number =>
  procedure === 'renaming' ? size || participants : procedure === 'leadership' ? size : 0;

export function namesHeld({ names, leases, now }: Frame): Map<number | undefined, string> {
  return new Map([...names, ...leases.filter((lease) => isInForce(lease, now))].map(({ name, id }) => [name, id]));
}

/** A singleton is shard 0. */
export const hostOfShard = ({ leases, now }: Frame, shard: number): string | undefined =>
  leases.find((lease) => (lease.name ?? 0) === shard && isInForce(lease, now))?.id;

/** The sums over all counters. */
export function tallyOf({ counters }: Frame): { acknowledged: number; waiting: number; count: number } {
  const sum = (field: 'acknowledged' | 'waiting' | 'count'): number =>
    counters.reduce((total, counter) => total + counter[field], 0);
  return { acknowledged: sum('acknowledged'), waiting: sum('waiting'), count: sum('count') };
}

/** The state of the run, in one sentence. */
export function headlineOf(frame: Frame): string {
  const { settings, leases, now, contests, violations } = frame;
  const key = `“${settings.key}”`;
  const size = poolSizeOf(frame);
  if (size > 0) return `Names taken in ${key}: ${namesHeld(frame).size} of ${size}`;
  if (settings.procedure === 'singleton')
    return `${hostOfShard(frame, 0) ?? 'Nobody'} hosts ${key}, whose count is ${tallyOf(frame).count}`;
  if (settings.procedure === 'entities')
    return `Shards of ${key} with a host: ${namesHeld(frame).size} of ${shardsOf(settings)}`;
  if (settings.procedure === 'leadership') {
    const last = leases.at(-1);
    if (last && isInForce(last, now)) return `${last.id} leads ${key} with token ${last.token}`;
    return last && last.until > now
      ? `Nobody leads ${key} while ${last.id}’s lease runs out`
      : `Nobody leads ${key} ${last ? 'now' : 'yet'}`;
  }
  const { entrants = [], stages = [] } = contests[0] ?? {};
  const through = entrants.filter(({ outcome }) => outcome === 'through');
  const running = entrants.filter(({ outcome }) => outcome === 'running').length;
  if (entrants.length === 0) return 'Nobody has started yet';
  if (stages.at(-1) === 'Survived')
    return `${through.length} of ${settings.participants} survived${violations ? '' : ' so far'}`;
  if (through.length > 0) return `${through.map(({ id }) => id).join(' and ')} won ${key}`;
  return violations ? `Nobody won ${key}` : `In the running for ${key}: ${running} of ${settings.participants}`;
}

/** More replicas than this in one state are counted, and not named. */
const MOST_NAMED = 5;

/** Which replicas are in which state. One that is down counts only if it is in the list. */
export function seatsOf({ processors, list }: Frame): string {
  const stateOf = ({ id, seat }: ProcessorView) => seat ?? (list.members.includes(id) ? 'down' : undefined);
  const groups = [...SEATS, 'down'].flatMap((state) => {
    const ids = processors.filter((one) => stateOf(one) === state).map(({ id }) => id);
    return ids.length > 0 ? `${ids.length > MOST_NAMED ? ids.length : ids.join(', ')} ${state}` : [];
  });
  return groups.join('; ');
}

const MOST_RECOVERIES = 3;
const MOST_CHANGES = 6;

function describeRecovery({ at, by, changes }: Recovery): string {
  const rest = changes.length - MOST_CHANGES;
  const listed = rest > 1 ? [...changes.slice(0, MOST_CHANGES), `ended ${rest} more faults`] : changes;
  const reason = by === 'simulator' ? ' It ends the faults so that every run can finish.' : '';
  return `At ${formatTime(at)} the ${by} ${new Intl.ListFormat('en').format(listed)}.${reason}`;
}

/** What has happened that the drawings do not explain. */
export function notesOf({ processors, recoveries, list }: Frame): string[] {
  const winners = processors.filter(({ caption }) => caption === HAD_WON);
  return [
    ...winners.map(
      ({ id }) =>
        `${id} won before it crashed. The call that it makes after a restart is a new one, and cannot win again.`,
    ),
    ...(list.refusal ? [list.refusal] : []),
    ...recoveries.slice(-MOST_RECOVERIES).map(describeRecovery),
  ];
}

import type { ActorView } from './actors';
import type { Case } from './case';
import type { Counter } from './counters';
import type { Frame } from './frame';
import { shardsOf } from './settings';
import { formatTime, hostOfShard, tallyOf } from './text';

const CALM = { protocol: 'fast', adversary: 'fifo', replicas: 3, seed: 1 } as const;

const listOf = (items: readonly unknown[]): string => new Intl.ListFormat('en').format(items.map(String));
const isQuiet = (frame: Frame): boolean => tallyOf(frame).waiting === 0;

const actorOn = ({ processors }: Frame, host: string | undefined, path: string): ActorView | undefined =>
  processors.find(({ id }) => id === host)?.actors.find((actor) => actor.path === path);

const COUNTER = 'counter visits';
const host = (frame: Frame): string | undefined => hostOfShard(frame, 0);
const hosted = (frame: Frame): ActorView['context'] => actorOn(frame, host(frame), COUNTER)?.context;

export const movingSingleton: Case = {
  title: 'A singleton outlives its host',
  settings: { ...CALM, procedure: 'singleton', participants: 3, size: 0, key: 'visits' },
  stopRules: [
    {
      until: (frame) => tallyOf(frame).count >= 6 && isQuiet(frame),
      text: (frame) =>
        `${host(frame)} hosts the one counter, and all three copies ask it to add one. Each of the ${tallyOf(frame).acknowledged} answers left only after a quorum had stored its step. The first event also set a timer of 3 s, for a report.`,
      focus: host,
      machine: () => COUNTER,
    },
    {
      act: () => [{ verb: 'crash', id: 'p0' }],
      until: (frame) => tallyOf(frame).waiting >= 4,
      text: (frame) =>
        `p1 and p2 go on asking, but the host has crashed. While its lease runs out, they keep their ${tallyOf(frame).waiting} unanswered events in order, and resend them.`,
      focus: () => 'p1',
      machine: () => 'processor/route',
    },
    {
      until: (frame) => host(frame) !== undefined,
      text: (frame) =>
        `${host(frame)} has won the key, with token ${frame.leases.at(-1)?.token}. It reads the last stored step from a quorum. The same request raises the fence, so the old host could store nothing more even if it were alive.`,
      focus: host,
      machine: () => 'processor/shard',
    },
    {
      until: isQuiet,
      text: (frame) =>
        `${host(frame)} has restored the counter and applied the events that waited. The count is ${hosted(frame)?.count}, after ${frame.counters[0]?.asked} asks: none was lost, and none was applied twice.`,
      focus: host,
      machine: () => COUNTER,
    },
    {
      until: (frame) => Boolean(hosted(frame)?.reported),
      text: (frame) =>
        `${host(frame)} fires the timer that p0 set, on time at ${formatTime(frame.now)}, and the counter reports ${hosted(frame)?.reported}. A timer is stored with the step that sets it.`,
      focus: host,
      machine: () => COUNTER,
    },
  ],
};

const NEWCOMER = 'p3';
const allShards = ({ settings }: Frame): number[] => Array.from({ length: shardsOf(settings) }, (_, shard) => shard);
const heldBy = (frame: Frame, id: string): number[] => allShards(frame).filter((one) => hostOfShard(frame, one) === id);
const hasAllHosted = (frame: Frame): boolean => allShards(frame).every((shard) => hostOfShard(frame, shard));
const firstGiver = ({ leases }: Frame): string | undefined => leases.find(({ isGivenUp }) => isGivenUp)?.id;

/** A counter that the newcomer runs, and that was counted before it came. */
const moved = (frame: Frame): Counter | undefined =>
  frame.counters.find(({ id, count }) => count > 1 && actorOn(frame, NEWCOMER, `counter ${id}`));

export const spreadingShards: Case = {
  title: 'Shards spread to a new host',
  settings: { ...CALM, procedure: 'entities', participants: 4, size: 8, key: 'visits' },
  stopRules: [
    {
      until: (frame) => frame.now > 1900 && isQuiet(frame),
      text: (frame) =>
        `p0, p1 and p2 hold ${listOf(['p0', 'p1', 'p2'].map((id) => heldBy(frame, id).length))} of the ${allShards(frame).length} shards. Each of the ${frame.counters.length} counters belongs to one shard, by a hash of its id. A shard is a leased name, which a host takes by the paper’s renaming.`,
      focus: () => 'p0',
      machine: () => 'processor/host',
    },
    {
      until: (frame) => firstGiver(frame) !== undefined,
      text: (frame) =>
        `${firstGiver(frame)} has heard that ${NEWCOMER} has joined, so its fair share is now ${allShards(frame).length / frame.settings.participants}. It stores what it has applied, and resigns the shard that is over. Nobody coordinates this: each host works out its own share.`,
      focus: firstGiver,
      machine: () => 'processor/seat (3)',
    },
    {
      until: hasAllHosted,
      text: (frame) =>
        `${NEWCOMER} has taken the shards ${listOf(heldBy(frame, NEWCOMER))}, with no wait for a lease to run out. Only ${frame.leases.filter(({ isGivenUp }) => isGivenUp).length} of the ${allShards(frame).length} have moved.`,
      focus: () => NEWCOMER,
      machine: (frame) => `processor/shard ${heldBy(frame, NEWCOMER).at(-1)}`,
    },
    {
      until: (frame) => moved(frame) !== undefined,
      text: (frame) =>
        `${NEWCOMER} loaded ${moved(frame)?.id} when its next event came. It went on from the count that the last host had stored, and is now at ${moved(frame)?.count} after ${moved(frame)?.asked} asks.`,
      focus: () => NEWCOMER,
      machine: (frame) => `counter ${moved(frame)?.id}`,
    },
  ],
};

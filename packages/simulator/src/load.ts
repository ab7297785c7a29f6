import { electionMachine } from '@xstate-elect/election';
import { leadershipMachine, watchLeader } from '@xstate-elect/leadership';
import type { Processor } from '@xstate-elect/processor';
import type { AnyActorLogic, AnyActorRef } from 'xstate';
import { stream } from './random';
import { World, type WorldOptions } from './world/world';

export interface LoadOptions extends Pick<WorldOptions, 'seed' | 'bandwidth' | 'stepCost'> {
  /** Each watches a key of its own. */
  readonly watchers: number;
  /** So many elections begin at once, each for a key of its own. */
  readonly burst?: number;
  /** Two of the three replicas freeze for this long. */
  readonly outage?: number;
}

export type LoadRule = 'traffic-settles' | 'callers-finish' | 'leader-stays' | 'someone-leads';

export interface LoadResult {
  readonly broken: readonly LoadRule[];
  /** Messages in a second, before the burst or outage and after it. */
  readonly before: number;
  readonly after: number;
}

const GUEST = 'p';
const LATENCY = 10;
/** Watchers start over this long, and traffic is counted over this long. Each asks about once in that time. */
const PERIOD = 5000;
/** How long after a burst has begun, or an outage has ended, all must be as before. */
const RECOVERY = 15_000;
/** Timers have jitter, so the steady rate varies by up to this factor. */
const TOLERANCE = 1.25;
/** A full link caps the rate, so a queue on one, of more than this many milliseconds, is unsettled traffic too. */
const LONGEST_QUEUE = 500;

function start(world: World, logic: AnyActorLogic, input: object): AnyActorRef {
  const actor = world.run(GUEST, logic, input);
  actor.subscribe({ error: () => {} });
  actor.start();
  return actor;
}

function rateOf(world: World): number {
  const { sent } = world;
  world.advance(PERIOD);
  return ((world.sent - sent) * 1000) / PERIOD;
}

function play(world: World, { seed = 1, watchers, burst = 0, outage = 0 }: LoadOptions): LoadResult {
  const random = stream(seed, 'load');
  const holder = start(world, leadershipMachine, { key: 'held' });
  const token = (): number | null => holder.getSnapshot().context.token;
  const processor = world.host(GUEST).processor as Processor;
  for (let key = 0; key < watchers; key++) {
    world.after(PERIOD * random(), () => watchLeader(processor, { key: `watched-${key}` }, () => {}));
  }
  world.advance(PERIOD);
  const before = rateOf(world);
  const firstToken = token();

  const frozen = outage > 0 ? world.replicas.slice(1) : [];
  for (const id of frozen) world.pause(id);
  const calls = Array.from({ length: burst }, (_, key) =>
    start(world, electionMachine, { key: `job-${key}`, timeout: outage + RECOVERY }),
  );
  world.advance(outage);
  for (const id of frozen) world.resume(id);
  world.advance(RECOVERY);
  const after = rateOf(world);
  const isQueued = [...world.inFlight].some(({ sentAt, due }) => due - sentAt > LATENCY + LONGEST_QUEUE);

  const holds: Record<LoadRule, boolean> = {
    'traffic-settles': after <= TOLERANCE * before && !isQueued,
    'callers-finish': calls.every((call) => call.getSnapshot().output?.won),
    'leader-stays': outage > 0 || token() === firstToken,
    'someone-leads': token() !== null,
  };
  return { broken: (Object.keys(holds) as LoadRule[]).filter((rule) => !holds[rule]), before, after };
}

/** One processor holds a lease and watches many keys, meets a burst or an outage, and must get over it. */
export function runLoad(options: LoadOptions): LoadResult {
  const { seed, bandwidth, stepCost } = options;
  const world = new World({ replicas: 3, sync: 2, seed, bandwidth, stepCost });
  world.hooks.route = () => LATENCY;
  try {
    return play(world, options);
  } finally {
    world.stop();
  }
}

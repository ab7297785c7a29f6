import { LIMITS } from '@xstate-elect/communicate';
import { leadMachine, sectionInput, type TimedTerm } from '@xstate-elect/leadership';
import type { AnyActorRef } from 'xstate';
import { pick } from '../random';
import type { Participant, PlannedCall, Procedure } from './procedure';

export interface Timing {
  readonly lease: number;
  readonly grace: number;
}

/** What makes a call a `withLock`. */
export interface Section {
  /** How long it runs, unless it is told to stop. */
  readonly takes: number;
  readonly atLeast: number;
}

/** Two clocks that are each within 1% of true time are within this share of each other. */
const SKEW = 0.021;

export function drawTiming({ cast, random }: Participant): Timing {
  // Callers of one key need not agree on the lease.
  const lease = random() < 0.1 ? Math.max(LIMITS.shortestLease, cast.lease / 2) : cast.lease;
  return { lease, grace: lease * pick(random, [0, 0, 0.2, 0.2, 0.2, 0.5]) };
}

/**
 * Runs what `lead`, `holdName` and `withLock` run, with a job that acts for as long as it is allowed to: until it has
 * wound down, or its own reading of the clock says that the lease itself has ended. A crash does not cut that short,
 * since a command that it started may outlive it.
 */
export function planLeadership(participant: Participant, { lease, grace }: Timing, section?: Section): PlannedCall {
  const { cast, caller, host, random, now, record } = participant;
  const { key, size } = cast;
  let actor: AnyActorRef;
  let term: TimedTerm | undefined;
  let until = 0;

  function probe(): void {
    const remaining = term?.remaining() ?? 0;
    if (remaining > 0) until = Math.max(until, now() + remaining / host.clock.rate);
  }

  function leave(limit = Number.POSITIVE_INFINITY): void {
    if (!term) return;
    probe();
    term = undefined;
    record({ type: 'ended', caller }, Math.min(until, limit));
  }

  function endAfter(delay: number, given: TimedTerm, resolve: () => void): void {
    const { life } = host;
    host.clock.setTimeout(() => {
      if (host.life !== life || term !== given) return;
      leave(now());
      resolve();
      if (actor.getSnapshot().status === 'active') actor.send({ type: 'campaign' });
    }, delay);
  }

  function windDown(given: TimedTerm, resolve: () => void): void {
    if (host.state === 'down') return;
    endAfter(pick(random, [0, grace * random(), grace * random(), 2 * lease * random()]), given, resolve);
  }

  /** A rest is sure to count from when the lease does, and may be copied to a replica whose clock is ahead. */
  const restOf = (given: TimedTerm, atLeast: number): number =>
    atLeast - (lease - given.remaining()) - SKEW * (now() + atLeast);

  // A promise would settle on the microtask queue, outside the simulation, so the job returns a bare thenable.
  function job(given: TimedTerm): object {
    term = given;
    until = now();
    probe();
    given.onRenew(probe);
    const rest = section?.atLeast ? { rest: restOf(given, section.atLeast) } : {};
    record({ type: 'acquired', caller, token: given.token, ...(size && { name: given.name }), ...rest });
    const then = (resolve: () => void): void => {
      given.signal.addEventListener('abort', () => windDown(given, resolve));
      if (section) endAfter(section.takes, given, resolve);
    };
    return { then };
  }

  const input = { ...(size ? { pool: key, size } : { key }), lease, grace, job };
  const call: PlannedCall = {
    caller,
    operation: size ? { op: 'holdName', key, size, lease } : { op: 'lead', key, lease },
    logic: leadMachine,
    input,
    beforeStart(started) {
      actor = started;
      actor.on('leadership.lost', ({ reason }) => record({ type: 'lost', caller, reason }));
    },
    probe,
    leave: () => leave(),
  };
  if (section) {
    return {
      ...call,
      operation: { op: 'lead', key, lease, once: true },
      prepare: (processor) => sectionInput({ processor, key, ...input }, section.atLeast),
    };
  }
  return {
    ...call,
    resign() {
      actor.send({ type: 'resign' });
      if (!term) actor.send({ type: 'campaign' });
    },
  };
}

export const leadership: Procedure = {
  recurs: true,
  plan: (participant) => planLeadership(participant, drawTiming(participant)),
};

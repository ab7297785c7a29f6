import { LIMITS } from '@xstate-elect/communicate';
import { leadMachine, type TimedTerm } from '@xstate-elect/leadership';
import type { AnyActorRef } from 'xstate';
import { pick } from '../random';
import type { Participant, PlannedCall, Procedure } from './procedure';

/**
 * Runs what `lead` and `holdName` run, with a job that acts for as long as it is allowed to: until it has wound down,
 * or its own reading of the clock says that the lease itself has ended. A crash does not cut that short, since a
 * command that it started may outlive it.
 */
function plan({ cast, caller, host, random, now, record }: Participant): PlannedCall {
  const { key, size } = cast;
  // Callers of one key need not agree on the lease.
  const lease = random() < 0.1 ? Math.max(LIMITS.shortestLease, cast.lease / 2) : cast.lease;
  const grace = lease * pick(random, [0, 0, 0.2, 0.2, 0.2, 0.5]);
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

  function windDown(resolve: () => void): void {
    if (host.state === 'down') return;
    const takes = pick(random, [0, grace * random(), grace * random(), 2 * lease * random()]);
    const { life } = host;
    host.clock.setTimeout(() => {
      if (host.life !== life) return;
      leave(now());
      resolve();
      if (actor.getSnapshot().status === 'active') actor.send({ type: 'campaign' });
    }, takes);
  }

  // A promise would settle on the microtask queue, outside the simulation, so the job returns a bare thenable.
  function job(given: TimedTerm): object {
    term = given;
    until = now();
    probe();
    given.onRenew(probe);
    record({ type: 'acquired', caller, token: given.token, ...(size && { name: given.name }) });
    // biome-ignore lint/suspicious/noThenProperty: it stands for a promise
    return { then: (resolve: () => void) => given.signal.addEventListener('abort', () => windDown(resolve)) };
  }

  return {
    operation: size ? { op: 'holdName', key, size, lease } : { op: 'lead', key, lease },
    logic: leadMachine,
    input: { ...(size ? { pool: key, size } : { key }), lease, grace, job },
    beforeStart(started) {
      actor = started;
      actor.on('leadership.lost', ({ reason }) => record({ type: 'lost', caller, reason }));
    },
    resign() {
      actor.send({ type: 'resign' });
      if (!term) actor.send({ type: 'campaign' });
    },
    probe,
    leave: () => leave(),
  };
}

export const leadership: Procedure = { recurs: true, plan };

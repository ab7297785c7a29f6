import { LIMITS } from '@xstate-elect/communicate';
import { leadershipMachine, type TimedTerm } from '@xstate-elect/leadership';
import { functionJob } from '@xstate-elect/leadership/jobs/function-job';
import type { AnyActorRef } from 'xstate';
import { pick } from '../random';
import type { Participant, PlannedCall, Procedure } from './procedure';

const leadMachine = /* @__PURE__ */ leadershipMachine.provide({ actors: { job: functionJob } });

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

  // The job's promise would settle on the microtask queue, so the report of that is sent from here.
  function windDown(): void {
    if (host.state === 'down') return;
    const takes = pick(random, [0, grace * random(), grace * random(), 2 * lease * random()]);
    const { life } = host;
    host.clock.setTimeout(() => {
      if (host.life !== life) return;
      leave(now());
      actor.send({ type: 'job.settled' });
      actor.send({ type: 'campaign' });
    }, takes);
  }

  function job(given: TimedTerm): Promise<never> {
    term = given;
    until = now();
    probe();
    given.onRenew(probe);
    given.signal.addEventListener('abort', windDown);
    record({ type: 'acquired', caller, token: given.token, ...(size && { name: given.name }) });
    return new Promise(() => {});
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

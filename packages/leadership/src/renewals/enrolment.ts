import { ownEvent } from '@xstate-elect/communicate';
import { findRuntime } from '@xstate-elect/processor';
import { isOrphan, parentOf } from '@xstate-elect/xstate-adapter';
import { type AnyActorRef, type EventObject, fromCallback } from 'xstate';
import { type Context, participantOf, renewal, seatScope } from '../context';
import { jobOf } from '../jobs/job';
import { enrol, type Holding } from './roll';

export interface Lapsed {
  readonly type: 'lease.lapsed';
}

const enrolling = fromCallback<EventObject, Context | undefined>(({ input: context, self, sendBack }) => {
  const runtime = context && findRuntime(participantOf(context), self);
  if (!runtime) return undefined;
  const leadership = parentOf(self) as AnyActorRef;
  const holding: Holding = {
    lease: context.lease,
    grace: context.grace,
    scope: seatScope(context),
    renewal: renewal(context),
    from: context.from,
    roll: undefined,
    isOrphan: () => isOrphan(self),
    renewed: () => jobOf(leadership)?.noteRenewal(holding.from),
    lapsed: () => sendBack(ownEvent<Lapsed>({ type: 'lease.lapsed' })),
  };
  enrol(runtime, holding);
  return () => holding.roll?.remove(holding);
});

/**
 * Has the processor renew a leadership's lease with its others, for as long as this runs. The job hears of each
 * renewal, and the leadership only of the end, so a held lease costs its own statechart nothing.
 */
export const enrolment: typeof enrolling = {
  ...enrolling,
  // A restored leadership begins again, so it renews nothing. In a snapshot of release 1 this child is a machine.
  restoreSnapshot: () => ({ status: 'active', output: undefined, error: undefined, input: undefined }),
};

import { findRuntime, type ProcessorEvent } from '@xstate-elect/processor';
import { afterStep, isOrphan, parentOf } from '@xstate-elect/xstate-adapter';
import type { AnyActorRef, AnyEventObject } from 'xstate';
import { type Context, holderOf, type LeadershipEvent, type LossReason, nameOf, participantOf } from './context';
import { type Leader, leaderOf } from './leader';

// What a leadership tells its parent, its subscribers and its processor's log.

interface Step {
  readonly context: Context;
  readonly event: AnyEventObject;
  readonly self: AnyActorRef;
  readonly enqueue: {
    (action: () => void): void;
    assign(change: Partial<Context>): void;
    emit(event: LeadershipEvent): void;
    sendTo(target: AnyActorRef, event: AnyEventObject): void;
  };
}

const RESIGNATIONS = ['resign', 'cancel', 'processor.stopping', 'processor.yield', 'job.settled', 'job.abandoned'];

function announce({ enqueue, self }: Step, event: LeadershipEvent): void {
  const parent = parentOf(self);
  if (parent && !isOrphan(self)) enqueue.sendTo(parent, event);
  enqueue.emit(event);
}

const report = ({ context, enqueue, self }: Step, event: ProcessorEvent): void =>
  enqueue(() => afterStep(self, () => findRuntime(participantOf(context), self)?.report(event)));

export function announceLeader(step: Step, leader: Leader | null): void {
  if (leader?.token === step.context.leader?.token) return;
  step.enqueue.assign({ leader });
  announce(step, { type: 'leadership.changed', leader });
}

export function announceAcquired(step: Step): void {
  const { context, enqueue } = step;
  const token = context.seat.term;
  const acquired = { type: 'leadership.acquired', token, ...nameOf(context) } as const;
  enqueue.assign({ token });
  report(step, { key: context.key, ...acquired });
  announce(step, acquired);
  announceLeader(step, leaderOf(holderOf(context), token));
}

export function announceLoss(step: Step): void {
  const { context, event, enqueue } = step;
  const reason: LossReason = RESIGNATIONS.includes(event.type) ? 'resigned' : 'expired';
  const lost = { type: 'leadership.lost', reason } as const;
  const { key, seat } = context;
  enqueue.assign({ token: null });
  report(step, { key, token: seat.term, ...lost, ...nameOf(context) });
  announce(step, lost);
  announceLeader(step, null);
}

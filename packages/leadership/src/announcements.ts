import { findRuntime, type Runtime } from '@xstate-elect/processor';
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

/** The seats that a processor's log has shown as acquired and not yet as lost. A restored one is never among them. */
const reported = new WeakSet<Context['seat']>();

function reportAcquired(context: Context, runtime: Runtime | undefined): void {
  reported.add(context.seat);
  runtime?.report({ type: 'leadership.acquired', key: context.key, token: context.seat.term, ...nameOf(context) });
}

export function reportLoss(context: Context, runtime: Runtime | undefined, reason: LossReason): void {
  const { key, seat } = context;
  if (reported.delete(seat))
    runtime?.report({ type: 'leadership.lost', key, token: seat.term, reason, ...nameOf(context) });
}

const withProcessor = ({ context, enqueue, self }: Step, effect: (runtime: Runtime | undefined) => void): void =>
  enqueue(() => afterStep(self, () => effect(findRuntime(participantOf(context), self))));

/** `more` is assigned with the leader, since each assignment copies the snapshot. */
export function announceLeader(step: Step, leader: Leader | null, more?: Partial<Context>): void {
  const isChange = leader?.token !== step.context.leader?.token;
  if (isChange || more) step.enqueue.assign({ leader, ...more });
  if (isChange) announce(step, { type: 'leadership.changed', leader });
}

export function announceAcquired(step: Step): void {
  const { context } = step;
  const token = context.seat.term;
  withProcessor(step, (runtime) => reportAcquired(context, runtime));
  announce(step, { type: 'leadership.acquired', token, ...nameOf(context) });
  announceLeader(step, leaderOf(holderOf(context), token), { token });
}

export function announceLoss(step: Step): void {
  const { context, event } = step;
  const reason: LossReason = RESIGNATIONS.includes(event.type) ? 'resigned' : 'expired';
  withProcessor(step, (runtime) => reportLoss(context, runtime, reason));
  announce(step, { type: 'leadership.lost', reason });
  announceLeader(step, null, { token: null });
}

import {
  type CommunicateOutput,
  communicateMachine,
  elapsed,
  ProcessorStoppedError,
  RefusedError,
  type Stamp,
  tell,
  timer,
} from '@xstate-elect/communicate';
import { leaderElectMachine, type Verdict } from '@xstate-elect/election';
import { type AttachEvent, attachedIn, attachmentWith } from '@xstate-elect/processor';
import { errorIn, isOrphan } from '@xstate-elect/xstate-adapter';
import { type AnyEventObject, assign, enqueueActions, raise, sendTo, setup } from 'xstate';
import { announceAcquired, announceLeader, announceLoss } from './announcements';
import {
  type Context,
  firstSeat,
  type LeadershipEvent,
  type LeadershipInput,
  renewal,
  seatScope,
  withdrawal,
} from './context';
import { followMachine, searchMachine } from './follow';
import type { Sighted } from './follow-setup';
import type { AbortCause, JobReport } from './jobs/job';
import { parentJob } from './jobs/parent-work';
import type { Leader } from './leader';
import type { Vacancy } from './news';
import { type Renewed, tenureMachine } from './tenure';
import { isUsable, usableFor } from './timing';
import { finishStopped } from './when-stopped';

export type Event =
  | { readonly type: 'resign' }
  | { readonly type: 'campaign' }
  /** Wind down, resign and end with this error. */
  | { readonly type: 'cancel'; readonly error: unknown }
  /** What `whileLeader` makes of an event that is not its own. */
  | { readonly type: 'job.send'; readonly event: AnyEventObject }
  | { readonly type: 'overdue' }
  | { readonly type: 'orphaned' }
  | AttachEvent
  | JobReport
  | Renewed
  | Sighted;

/** When a lease will have passed since the event's change of cluster. Undefined if there was none, or that is past. */
function quarantineOf({ lease }: Context, event: Event, now = Number.NEGATIVE_INFINITY): number | undefined {
  const { changedAt } = event as { changedAt?: number };
  return changedAt !== undefined && changedAt + lease > now ? changedAt + lease : undefined;
}

/** The actors, actions and guards that the leadership statechart names. */
export const leadershipSetup = setup({
  types: {} as {
    input: LeadershipInput;
    context: Context;
    events: Event;
    emitted: LeadershipEvent;
    output: unknown;
    tags: 'leading' | 'following';
  },
  actors: {
    attachment: attachmentWith(finishStopped),
    follow: followMachine,
    search: searchMachine,
    leaderElect: leaderElectMachine,
    communicate: communicateMachine,
    tenure: tenureMachine,
    timer,
    job: parentJob,
  },
  actions: {
    beginLife: assign(({ context, event }) => {
      const attached = attachedIn(event as AttachEvent);
      const quarantine = quarantineOf(context, event, attached.at.mono);
      return { attached, seat: firstSeat(context.key, attached.at), led: 0, stopping: false, quarantine };
    }),
    forgetCluster: assign({ led: 0, quarantine: ({ context, event }) => quarantineOf(context, event) }),
    endQuarantine: assign({ quarantine: undefined }),
    takeSeat: assign({ seat: (_, seat: Vacancy) => seat }),
    takeTicket: assign(({ context }) => ({ candidacy: context.candidacy + 1, from: context.seat.at })),
    // Nobody can stop it once a machine above it has thrown, so it must not lead again.
    checkParents: enqueueActions(({ enqueue, self }) => {
      if (isOrphan(self)) enqueue.raise({ type: 'orphaned' });
    }),
    noteTime: assign({ seat: ({ context }, at: Stamp) => ({ ...context.seat, at }) }),
    countFromNow: assign({ from: ({ context }) => context.seat.at }),
    countSetback: assign({ seat: ({ context: { seat } }) => ({ ...seat, setbacks: seat.setbacks + 1 }) }),
    withdraw: ({ context, self }) => tell(self, seatScope(context), withdrawal(context)),
    takeOffice: assign(({ context: { seat } }) => ({ led: seat.term, seat: { ...seat, setbacks: 0 } })),
    tellReplicas: ({ context, self }) => tell(self, seatScope(context), renewal(context)),
    announceOffice: enqueueActions((args) => announceAcquired(args)),
    announceLoss: enqueueActions((args) => announceLoss(args)),
    announceLeader: enqueueActions((args, leader: Leader | null) => announceLeader(args, leader)),
    forgetLeader: enqueueActions((args) => announceLeader(args, null)),
    startJob: sendTo('job', { type: 'xstate.elect.start' }),
    abortJob: sendTo('job', (_, cause: AbortCause) => ({ type: 'xstate.elect.abort', cause })),
    passToJob: sendTo('job', ({ event }) => ({
      type: 'xstate.elect.send',
      event: (event as { event: AnyEventObject }).event,
    })),
    noteRenewal: assign({ from: ({ event }) => (event as Renewed).from }),
    passOnRenewal: sendTo('job', ({ context }) => ({ type: 'xstate.elect.renewed', from: context.from })),
    standDown: assign({ standing: false }),
    standAgain: assign({ standing: true }),
    noteStopping: assign({ stopping: true }),
    noteError: assign({ outcome: ({ context, event }) => context.outcome ?? { error: errorIn(event) } }),
    noteOutcome: assign({
      outcome: ({ context, event }) => context.outcome ?? (event as { outcome?: Context['outcome'] }).outcome ?? null,
    }),
    detach: sendTo('attachment', { type: 'detach' }),
    raiseError: raise(({ context }) => ({ type: 'cancel' as const, error: errorIn(context.outcome ?? {}) })),
  },
  guards: {
    isAskedToYield: ({ context, event }) =>
      event.type === 'processor.yield' && context.size === null && event.key === context.key,
    inheritsLease: ({ context }) => context.inherited === 'held',
    inheritsJob: ({ context }) => context.inherited !== undefined,
    isQuarantined: ({ context }) => context.quarantine !== undefined,
    isPool: ({ context }) => context.size !== null,
    hasResigned: ({ context }) => !context.standing,
    isStopping: ({ context }) => context.stopping,
    isUntried: ({ context }) => context.led === 0 && context.seat.term === 1 && context.seat.setbacks === 0,
    isLeaving: ({ context }) => context.stopping || context.outcome !== null,
    hasFailed: ({ context }) => context.outcome !== null && 'error' in context.outcome,
    hasFinished: ({ context }) => context.outcome !== null,
    // Its claim started the grants. With half of their time gone, a fresh count is worth one more round trip.
    wonOutrightInTime: ({ context }, verdict: Verdict) =>
      verdict.won && verdict.outright && elapsed(context.from, verdict.at) < usableFor(context) / 2,
    hasWon: (_, { won }: Verdict) => won,
    cameInTime: ({ context }, { at }: CommunicateOutput) => isUsable(context, context.from, at),
    isRefused: ({ event }) => errorIn(event) instanceof RefusedError,
    wasOnlyStopped: ({ event }) => errorIn(event) instanceof ProcessorStoppedError,
    // In another cluster the same term is somebody else's.
    isInSameCluster: ({ context }) => context.led !== 0,
  },
});

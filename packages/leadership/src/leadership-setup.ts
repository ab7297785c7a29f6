import {
  type CommunicateOutput,
  communicateMachine,
  elapsed,
  extend,
  findCaller,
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
import { hasWonClaim, highestTerm } from './claim';
import {
  announcement,
  type Context,
  firstSeat,
  type LeadershipEvent,
  type LeadershipInput,
  participantOf,
  seatScope,
  withdrawal,
} from './context';
import { followMachine, searchMachine } from './follow';
import type { Sighted, Vacancy } from './follow-setup';
import { LeadershipLostError } from './jobs/function-work';
import type { AbortCause, JobReport } from './jobs/job';
import { parentJob } from './jobs/parent-work';
import { enrolment, type Lapsed } from './renewals/enrolment';
import { isUsable, lingerFor, usableFor } from './timing';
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
  | Lapsed
  | Sighted;

/** When a lease will have passed since the event's change of cluster. Undefined if there was none, or that is past. */
function quarantineOf({ lease }: Context, event: Event, now = Number.NEGATIVE_INFINITY): number | undefined {
  const { changedAt } = event as { changedAt?: number };
  return changedAt !== undefined && changedAt + lease > now ? changedAt + lease : undefined;
}

const OLD_REPLICA = 'atLeast needs every replica to be upgraded, and one is still of release 1';

/** How a leadership ends whose job has settled without a result that counts, if it must not lead again. */
const endOfOnlyTerm = ({ lock, stopping }: Context): Context['outcome'] =>
  lock && !stopping ? { error: new LeadershipLostError('the lease was lost while the section ran') } : null;

/** A claim has started the grants. With half of their time gone, a fresh count is worth one more round trip. */
const mayLeadAtOnce = (context: Context, from: Stamp, at: Stamp): boolean =>
  !context.lock?.rest && elapsed(from, at) < usableFor(context) / 2;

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
    tenure: enrolment,
    timer,
    job: parentJob,
  },
  actions: {
    beginLife: assign(({ context, event }) => {
      const attached = attachedIn(event as AttachEvent);
      const quarantine = quarantineOf(context, event, attached.at.mono);
      const seat = firstSeat(context.key, attached.at, (event as { floor?: number }).floor);
      const life = { attached, seat, led: 0, stopping: false };
      return quarantine === context.quarantine ? life : { ...life, quarantine };
    }),
    forgetCluster: assign({ led: 0, quarantine: ({ context, event }) => quarantineOf(context, event) }),
    endQuarantine: assign({ quarantine: undefined }),
    takeSeat: assign({ seat: (_, seat: Vacancy) => seat }),
    takeTicket: assign(({ context: { candidacy, seat } }) => ({
      candidacy: candidacy + 1,
      from: seat.at,
      seat: { ...seat, isUntried: false },
    })),
    // Nobody can stop it once a machine above it has thrown, so it must not lead again.
    checkParents: enqueueActions(({ enqueue, self }) => {
      if (isOrphan(self)) enqueue.raise({ type: 'orphaned' });
    }),
    noteClaim: assign(({ context }, output: CommunicateOutput) => ({
      seat: { ...context.seat, term: highestTerm(context, output), at: output.at },
      from: output.sentAt,
    })),
    noteSighting: enqueueActions((args, { leader, isResting }: Sighted) => {
      if (isResting !== (args.context.isResting ?? false)) args.enqueue.assign({ isResting });
      announceLeader(args, leader);
    }),
    noteIgnoredRest: assign({ outcome: () => ({ error: new RefusedError(OLD_REPLICA) }) }),
    noteTime: assign({ seat: ({ context }, at: Stamp) => ({ ...context.seat, at }) }),
    countFromNow: assign({ from: ({ context }) => context.seat.at }),
    countSetback: assign({ seat: ({ context: { seat } }) => ({ ...seat, setbacks: seat.setbacks + 1 }) }),
    withdraw: ({ context, self }) => tell(self, seatScope(context), withdrawal(context)),
    concede: ({ context, self }) => {
      const linger = lingerFor(context.lease, findCaller(participantOf(context), self)?.calls.roundTrip ?? 0);
      tell(self, seatScope(context), extend(withdrawal(context), { linger }));
    },
    takeOffice: assign(({ context: { seat } }) => ({ led: seat.term, seat: { ...seat, setbacks: 0 } })),
    tellReplicas: ({ context, self }) => tell(self, seatScope(context), announcement(context)),
    announceOffice: enqueueActions((args) => announceAcquired(args)),
    announceLoss: enqueueActions((args) => announceLoss(args)),
    forgetLeader: enqueueActions((args) => announceLeader(args, null)),
    startJob: sendTo('job', { type: 'xstate.elect.start' }),
    abortJob: sendTo('job', (_, cause: AbortCause) => ({ type: 'xstate.elect.abort', cause })),
    passToJob: sendTo('job', ({ event }) => ({
      type: 'xstate.elect.send',
      event: (event as { event: AnyEventObject }).event,
    })),
    standDown: assign({ standing: false }),
    standAgain: assign({ standing: true }),
    noteStopping: assign({ stopping: true }),
    noteError: assign({ outcome: ({ context, event }) => context.outcome ?? { error: errorIn(event) } }),
    noteOutcome: assign({
      outcome: ({ context, event }) =>
        context.outcome ?? (event as { outcome?: Context['outcome'] }).outcome ?? endOfOnlyTerm(context),
    }),
    detach: sendTo('attachment', { type: 'detach' }),
    raiseError: raise(({ context }) => ({ type: 'cancel' as const, error: errorIn(context.outcome ?? {}) })),
  },
  guards: {
    isAskedToYield: ({ context, event }) =>
      event.type === 'processor.yield' && context.size === null && !context.lock && event.key === context.key,
    inheritsLease: ({ context }) => context.inherited === 'held',
    inheritsJob: ({ context }) => context.inherited !== undefined,
    isQuarantined: ({ context }) => context.quarantine !== undefined,
    isPool: ({ context }) => context.size !== null,
    hasResigned: ({ context }) => !context.standing,
    isStopping: ({ context }) => context.stopping,
    isUntried: ({ context }) => context.seat.isUntried === true,
    mayClaimAnyTerm: ({ context }) =>
      context.seat.isUntried === true && (context.attached?.protocol === 'fast' || !!context.attached?.isOnDatabase),
    isOnDatabase: ({ context }) => !!context.attached?.isOnDatabase,
    // To let go of a lock beside a section that ignores its signal would break it with no fault in the cluster.
    mustOutlastSection: ({ context }) => context.lock !== undefined && !context.stopping,
    isLeaving: ({ context }) => context.stopping || context.outcome !== null,
    hasFailed: ({ context }) => context.outcome !== null && 'error' in context.outcome,
    hasFinished: ({ context }) => context.outcome !== null,
    wonClaimInTime: ({ context }, output: CommunicateOutput) =>
      hasWonClaim(context, output) && mayLeadAtOnce(context, output.sentAt, output.at),
    wonClaim: ({ context }, output: CommunicateOutput) => hasWonClaim(context, output),
    wasRestIgnored: ({ context }, { views }: CommunicateOutput) => !!context.lock?.rest && views.includes(null),
    wonOutrightInTime: ({ context }, verdict: Verdict) =>
      verdict.won && verdict.outright && mayLeadAtOnce(context, context.from, verdict.at),
    hasWon: (_, { won }: Verdict) => won,
    cameInTime: ({ context }, { at }: CommunicateOutput) => isUsable(context, context.from, at),
    isRefused: ({ event }) => errorIn(event) instanceof RefusedError,
    wasOnlyStopped: ({ event }) => errorIn(event) instanceof ProcessorStoppedError,
    // In another cluster the same term is somebody else's.
    isInSameCluster: ({ context }) => context.led !== 0,
  },
});

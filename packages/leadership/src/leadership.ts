import {
  type AttachEvent,
  attachment,
  type CommunicateOutput,
  communicateMachine,
  elapsed,
  errorIn,
  failing,
  ProcessorStoppedError,
  RefusedError,
  type Stamp,
  tell,
  timer,
} from '@xstate-elect/communicate';
import { attachedIn, leaderElectMachine, type Verdict } from '@xstate-elect/election';
import { assign, enqueueActions, raise, sendTo, setup } from 'xstate';
import { announceLeader, announceLoss, announceOffice } from './announcements';
import {
  type Context,
  confirmation,
  contextOf,
  electionScope,
  firstSeat,
  type LeadershipEvent,
  type LeadershipInput,
  renewal,
  scopeOf,
  seatScope,
} from './context';
import { followMachine, type Sighted } from './follow';
import type { AbortCause, JobReport } from './jobs/job';
import { parentJob } from './jobs/parent-job';
import type { Leader } from './leader';
import type { Vacancy } from './news';
import { searchMachine } from './search';
import { type Renewed, tenureMachine } from './tenure';
import { DRAIN_ALLOWANCE, isUsable, usableFor } from './timing';

export type Event =
  | { readonly type: 'resign' }
  | { readonly type: 'campaign' }
  /** Wind down, resign and end with this error. */
  | { readonly type: 'cancel'; readonly error: unknown }
  | { readonly type: 'overdue' }
  | AttachEvent
  | JobReport
  | Renewed
  | Sighted;

/** A release only saves the next leader a wait, so it is not worth more. */
const RELEASE_TIMEOUT = 1000;

const timeOf = (verdict: Verdict): Stamp => (verdict as Extract<Verdict, { won: true }>).at;

const followInput = (context: Context, lease: number | null) => ({
  scope: scopeOf(context, context.key),
  lease,
  setbacks: context.seat.setbacks,
  over: context.led,
  at: context.seat.at,
});

/** Leads a key, or holds a name of a pool, for one term after another. `job` is what it does while in office. */
export const leadershipMachine = setup({
  types: {} as { input: LeadershipInput; context: Context; events: Event; emitted: LeadershipEvent; output: unknown },
  actors: {
    attachment,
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
      return { attached, seat: firstSeat(context.key, attached.at), led: 0, stopping: false };
    }),
    forgetCluster: assign({ led: 0 }),
    takeSeat: assign({ seat: (_, seat: Vacancy) => seat }),
    takeTicket: assign(({ context }) => ({ candidacy: context.candidacy + 1, from: context.seat.at })),
    noteTime: assign({ seat: ({ context }, at: Stamp) => ({ ...context.seat, at }) }),
    countFromNow: assign({ from: ({ context }) => context.seat.at }),
    countSetback: assign({ seat: ({ context: { seat } }) => ({ ...seat, setbacks: seat.setbacks + 1 }) }),
    withdraw: ({ context, self }) => {
      const { term, ticket } = confirmation(context);
      tell(self, seatScope(context), { op: 'withdraw', term, ticket });
    },
    takeOffice: assign(({ context: { seat } }) => ({ led: seat.term, seat: { ...seat, setbacks: 0 } })),
    tellReplicas: ({ context, self }) => tell(self, seatScope(context), renewal(context)),
    announceOffice: enqueueActions((args) => announceOffice(args)),
    announceLoss: enqueueActions((args) => announceLoss(args)),
    announceLeader: enqueueActions((args, leader: Leader | null) => announceLeader(args, leader)),
    forgetLeader: enqueueActions((args) => announceLeader(args, null)),
    startJob: sendTo('job', { type: 'job.start' }),
    abortJob: sendTo('job', (_, cause: AbortCause) => ({ type: 'job.abort', cause })),
    noteRenewal: assign({ from: ({ event }) => (event as Renewed).from }),
    passOnRenewal: sendTo('job', ({ context }) => ({ type: 'job.renewed', from: context.from })),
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
    isPool: ({ context }) => context.size !== null,
    hasResigned: ({ context }) => !context.standing,
    isStopping: ({ context }) => context.stopping,
    isUntried: ({ context }) => context.led === 0 && context.seat.term === 1 && context.seat.setbacks === 0,
    isLeaving: ({ context }) => context.stopping || context.outcome !== null,
    hasFailed: ({ context }) => context.outcome !== null && 'error' in context.outcome,
    hasFinished: ({ context }) => context.outcome !== null,
    // Its claim started the promises. With half of their time gone, a fresh count is worth one more round trip.
    wonOutrightInTime: ({ context }, verdict: Verdict) =>
      verdict.won && verdict.outright && elapsed(context.from, verdict.at) < usableFor(context) / 2,
    hasWon: (_, { won }: Verdict) => won,
    cameInTime: ({ context }, { at }: CommunicateOutput) => isUsable(context, context.from, at),
    isRefused: ({ event }) => errorIn(event) instanceof RefusedError,
    wasOnlyStopped: ({ event }) => errorIn(event) instanceof ProcessorStoppedError,
    // In another cluster the same term is somebody else's.
    isInSameCluster: ({ context }) => context.led !== 0,
  },
}).createMachine({
  id: 'leadership',
  context: ({ input }) => contextOf(input),
  invoke: { id: 'attachment', src: 'attachment', input: ({ context }) => context.processor },
  on: {
    // These two come again when a snapshot is restored.
    'processor.attached': { target: '.choosing', actions: 'beginLife' },
    'processor.missing': '.joining',
    'processor.stopping': { target: '.choosing', actions: 'noteStopping' },
    'processor.stopped': [
      { guard: 'wasOnlyStopped', target: '.choosing', actions: 'noteStopping' },
      { target: '.choosing', actions: 'noteError' },
    ],
    'processor.clusterChanged': { target: '.choosing', actions: 'forgetCluster' },
    cancel: { target: '.choosing', actions: 'noteError' },
    resign: { actions: 'standDown' },
    campaign: { actions: 'standAgain' },
    sighted: { actions: { type: 'announceLeader', params: ({ event }) => event.leader } },
  },
  initial: 'joining',
  states: {
    joining: { on: { 'processor.missing': { target: 'choosing', actions: 'noteError' } } },
    choosing: {
      always: [
        { guard: 'hasFailed', target: 'ending' },
        { guard: 'hasFinished', target: 'done' },
        { guard: 'isStopping', target: 'stopped' },
        { guard: 'hasResigned', target: 'resigned' },
        { guard: 'isPool', target: 'searching' },
        { guard: 'isUntried', target: 'candidate' },
        { target: 'follower' },
      ],
    },
    follower: {
      description: 'Wait until a quorum has no live promise, or the leader resigns.',
      invoke: {
        id: 'follow',
        src: 'follow',
        input: ({ context }) => followInput(context, context.lease),
        onDone: { target: 'candidate', actions: { type: 'takeSeat', params: ({ event }) => event.output } },
        onError: { target: 'choosing', actions: 'noteError' },
      },
      on: { resign: { target: 'choosing', actions: 'standDown' } },
    },
    searching: {
      description: 'Wait until a name of the pool is free.',
      invoke: {
        id: 'search',
        src: 'search',
        input: ({ context }) => ({ ...followInput(context, null), lease: context.lease, size: context.size ?? 0 }),
        onDone: { target: 'candidate', actions: { type: 'takeSeat', params: ({ event }) => event.output } },
        onError: { target: 'choosing', actions: 'noteError' },
      },
      on: { resign: { target: 'choosing', actions: 'standDown' } },
    },
    candidate: {
      entry: 'takeTicket',
      on: {
        resign: { target: 'choosing', actions: ['withdraw', 'countSetback', 'standDown'] },
        cancel: { target: 'choosing', actions: ['withdraw', 'noteError'] },
        'processor.stopping': { target: 'choosing', actions: ['withdraw', 'noteStopping'] },
      },
      initial: 'electing',
      states: {
        electing: {
          description: "Take part in the term's election.",
          invoke: {
            id: 'leaderElect',
            src: 'leaderElect',
            input: ({ context }) => ({ scope: electionScope(context) }),
            onDone: [
              {
                guard: { type: 'wonOutrightInTime', params: ({ event }) => event.output },
                target: '#leadership.inOffice',
                actions: { type: 'noteTime', params: ({ event }) => timeOf(event.output) },
              },
              {
                guard: { type: 'hasWon', params: ({ event }) => event.output },
                target: 'confirming',
                actions: [{ type: 'noteTime', params: ({ event }) => timeOf(event.output) }, 'countFromNow'],
              },
              // A loser withdraws nothing: its promise shields the election that goes on.
              { target: '#leadership.choosing', actions: 'countSetback' },
            ],
            onError: [
              { guard: 'isRefused', target: '#leadership.choosing', actions: ['withdraw', 'noteError'] },
              { target: '#leadership.choosing', actions: ['withdraw', 'countSetback'] },
            ],
          },
        },
        confirming: {
          description: 'I have won the term. Get promises that I can count from a known time.',
          invoke: {
            id: 'confirm',
            src: 'communicate',
            input: ({ context }) => ({
              scope: { ...seatScope(context), timeout: usableFor(context), pace: usableFor(context) / 4 },
              body: confirmation(context),
            }),
            onDone: [
              {
                guard: { type: 'cameInTime', params: ({ event }) => event.output },
                target: '#leadership.inOffice',
                actions: { type: 'noteTime', params: ({ event }) => event.output.at },
              },
              { target: '#leadership.choosing', actions: ['withdraw', 'countSetback'] },
            ],
            onError: { target: '#leadership.choosing', actions: ['withdraw', 'countSetback'] },
          },
        },
      },
    },
    inOffice: {
      entry: 'takeOffice',
      invoke: { id: 'job', src: 'job', input: ({ context }) => context },
      on: {
        'job.settled': [
          { guard: 'isInSameCluster', target: 'releasing', actions: 'noteOutcome' },
          { target: 'choosing', actions: 'noteOutcome' },
        ],
        'job.abandoned': { target: 'choosing', actions: 'noteOutcome' },
      },
      initial: 'holding',
      states: {
        holding: {
          invoke: {
            id: 'tenure',
            src: 'tenure',
            input: ({ context }) => {
              const { lease, grace, from, seat } = context;
              return { scope: seatScope(context), renewal: renewal(context), lease, grace, from, at: seat.at };
            },
            onDone: 'lapsed',
          },
          on: {
            renewed: { actions: ['noteRenewal', 'passOnRenewal'] },
            'job.lapsed': 'lapsed',
            'processor.clusterChanged': { target: 'lapsed', actions: 'forgetCluster' },
          },
          initial: 'leading',
          states: {
            leading: {
              entry: ['announceOffice', 'startJob', 'tellReplicas'],
              exit: 'announceLoss',
              on: {
                resign: { target: 'draining', actions: 'standDown' },
                cancel: { target: 'draining', actions: 'noteError' },
                'processor.stopping': { target: 'draining', actions: 'noteStopping' },
              },
            },
            draining: {
              description: 'The job winds down, and the lease is renewed until it has.',
              entry: { type: 'abortJob', params: ({ context }) => (context.stopping ? 'stopping' : 'resigned') },
              invoke: {
                id: 'patience',
                src: 'timer',
                input: ({ context: { processor, grace } }) => ({
                  processor,
                  type: 'overdue',
                  delay: grace + DRAIN_ALLOWANCE,
                }),
              },
              on: {
                resign: { actions: ['standDown', { type: 'abortJob', params: 'resigned' }] },
                cancel: { actions: 'noteError' },
                'processor.stopping': { actions: 'noteStopping' },
                overdue: [
                  { guard: 'isLeaving', target: '#leadership.choosing' },
                  { target: '#leadership.inOffice.lapsed' },
                ],
              },
            },
          },
        },
        lapsed: {
          description: 'The lease is over. Never two copies of the job: wait for this one to settle.',
          entry: { type: 'abortJob', params: 'expired' },
          on: {
            cancel: { actions: 'noteError' },
            'processor.stopping': { actions: 'noteStopping' },
            'processor.clusterChanged': { actions: 'forgetCluster' },
          },
          initial: 'waiting',
          states: {
            waiting: { always: { guard: 'isLeaving', target: 'leaving' } },
            leaving: {
              invoke: {
                id: 'lastGrace',
                src: 'timer',
                input: ({ context: { processor, grace } }) => ({ processor, type: 'overdue', delay: grace }),
              },
              on: { overdue: '#leadership.choosing' },
            },
          },
        },
      },
    },
    releasing: {
      description: 'The job has settled. Tell the replicas that the term is over.',
      invoke: {
        id: 'release',
        src: 'communicate',
        input: ({ context }) => ({
          scope: { ...seatScope(context), timeout: Math.min(context.lease, RELEASE_TIMEOUT) },
          body: { op: 'release', term: context.led },
        }),
        onDone: 'choosing',
        onError: 'choosing',
      },
      on: { cancel: { actions: 'noteError' }, 'processor.stopping': { actions: 'noteStopping' } },
    },
    resigned: {
      on: { campaign: { target: 'choosing', actions: 'standAgain' } },
      initial: 'choosing',
      states: {
        choosing: { always: [{ guard: 'isPool', target: 'idle' }, { target: 'watching' }] },
        watching: { invoke: { id: 'watch', src: 'follow', input: ({ context }) => followInput(context, null) } },
        idle: {},
      },
    },
    stopped: {
      description: 'The processor has stopped.',
      entry: ['forgetLeader', 'detach'],
      on: { 'processor.stopped': {} },
    },
    ending: { entry: 'raiseError', on: { cancel: 'failed' } },
    failed: failing('attachment'),
    done: { type: 'final' },
  },
  output: ({ context }) => (context.outcome as { output: unknown }).output,
});

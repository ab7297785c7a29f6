import { extend, refIn, type Stamp, timerFor, warnOfUnknown } from '@xstate-elect/communicate';
import type { Verdict } from '@xstate-elect/election';
import type { ChildId } from '@xstate-elect/processor';
import { failing, logicOf } from '@xstate-elect/xstate-adapter';
import type { AnyStateMachine } from 'xstate';
import { openClaim } from './claim';
import {
  type Context,
  confirmation,
  contextOf,
  electionScope,
  participantOf,
  scopeOf,
  seatScope,
  ticketOf,
} from './context';
import type { Vacancy } from './follow-setup';
import { parentJob } from './jobs/parent-work';
import { leadershipSetup } from './leadership-setup';
import { DRAIN_ALLOWANCE, usableFor } from './timing';

/** A release only saves the next leader a wait, so it is not worth more. */
const RELEASE_TIMEOUT = 1000;

const timeOf = (verdict: Verdict): Stamp => (verdict as Extract<Verdict, { won: true }>).at;

const outputOf = <Output>({ event }: { event: { output: Output } }): Output => event.output;

const takeSeat = { type: 'takeSeat', params: ({ event }: { event: { output: Vacancy } }) => event.output } as const;

const standing = [
  { guard: 'isOnDatabase', target: 'candidate.claiming', actions: takeSeat },
  { target: 'candidate', actions: takeSeat },
] as const;

const givingUp = [
  { guard: 'isRefused', target: '#leadership.choosing', actions: ['withdraw', 'noteError'] },
  { target: '#leadership.choosing', actions: ['withdraw', 'countSetback'] },
] as const;

const followInput = (context: Context, lease: number | null) => ({
  scope: scopeOf(context, context.key),
  size: context.size,
  lease,
  setbacks: context.seat.setbacks,
  over: context.led,
  at: context.seat.at,
});

/** Leads a key, or holds a name of a pool, for one term after another. `job` is what it does while in office. */
export const leadershipMachine = leadershipSetup.createMachine({
  id: 'leadership',
  context: ({ input, self }) => {
    // With any other job, the rest of the input is the job's.
    const hasNoJob = (logicOf(self) as AnyStateMachine).implementations?.actors.job === parentJob;
    if (hasNoJob)
      warnOfUnknown('leadershipMachine', input, ['processor', 'key', 'pool', 'size', 'lease', 'grace', 'value']);
    return contextOf(input);
  },
  invoke: {
    id: 'attachment' as ChildId,
    src: 'attachment',
    input: ({ context }) =>
      Object.assign(refIn(context.inherited ? participantOf(context) : context), { isFinishing: !!context.inherited }),
  },
  on: {
    // These two come again when a snapshot is restored.
    'processor.attached': { target: '.choosing', actions: 'beginLife' },
    'processor.missing': '.joining',
    'processor.stopping': { target: '.choosing', actions: 'noteStopping' },
    'processor.stopped': [
      { guard: 'wasOnlyStopped', target: '.choosing', actions: 'noteStopping' },
      { target: '.choosing', actions: 'noteError' },
    ],
    'processor.clusterChanged': { target: '.choosing', actions: ['forgetCluster', 'forgetLeader'] },
    cancel: { target: '.choosing', actions: 'noteError' },
    resign: { actions: 'standDown' },
    campaign: { actions: 'standAgain' },
    sighted: { actions: { type: 'noteSighting', params: ({ event }) => event } },
  },
  initial: 'joining',
  states: {
    joining: {
      tags: 'following',
      on: {
        'processor.missing': { target: 'choosing', actions: 'noteError' },
        'processor.attached': [
          {
            guard: 'inheritsLease',
            target: 'inOffice.holding.draining',
            actions: { type: 'noteTime', params: ({ event }) => event.at },
          },
          { guard: 'inheritsJob', target: 'inOffice.lapsed' },
        ],
      },
    },
    choosing: {
      always: [
        { guard: 'hasFailed', target: 'ending' },
        { guard: 'hasFinished', target: 'done' },
        { guard: 'isStopping', target: 'stopped' },
        { guard: 'hasResigned', target: 'resigned' },
        { guard: 'isQuarantined', target: 'quarantined' },
        { guard: 'isPool', target: 'searching' },
        { guard: 'mayClaimAnyTerm', target: 'candidate.claiming' },
        { guard: 'isUntried', target: 'candidate' },
        { target: 'follower' },
      ],
    },
    quarantined: {
      description: 'The cluster was founded anew, and knows nothing of the old leader. Wait out its lease.',
      tags: 'following',
      invoke: {
        id: 'quarantine',
        src: 'timer',
        input: ({ context }) => timerFor(participantOf(context), 'overdue', 0, { until: context.quarantine }),
      },
      on: {
        overdue: { target: 'choosing', actions: 'endQuarantine' },
        resign: { target: 'choosing', actions: 'standDown' },
      },
    },
    follower: {
      description: 'Wait until a quorum has no live grant, or the leader resigns.',
      tags: 'following',
      invoke: {
        id: 'follow',
        src: 'follow',
        input: ({ context }) => followInput(context, context.lease),
        onDone: standing,
        onError: { target: 'choosing', actions: 'noteError' },
      },
      on: { resign: { target: 'choosing', actions: 'standDown' }, 'processor.recheck': 'choosing' },
    },
    searching: {
      description: 'Wait until a name of the pool is free.',
      tags: 'following',
      invoke: {
        id: 'search',
        src: 'search',
        input: ({ context }) => followInput(context, context.lease),
        onDone: standing,
        onError: { target: 'choosing', actions: 'noteError' },
      },
      on: { resign: { target: 'choosing', actions: 'standDown' } },
    },
    candidate: {
      tags: 'following',
      entry: ['takeTicket', 'checkParents'],
      on: {
        orphaned: 'stopped',
        resign: { target: 'choosing', actions: ['withdraw', 'countSetback', 'standDown'] },
        cancel: { target: 'choosing', actions: ['withdraw', 'noteError'] },
        'processor.stopping': { target: 'choosing', actions: ['withdraw', 'noteStopping'] },
      },
      initial: 'electing',
      states: {
        claiming: {
          description: 'Claim whichever term the replicas can open. Unless that wins, go on with the highest.',
          invoke: {
            id: 'claim',
            src: 'communicate',
            input: ({ context }) => openClaim(context),
            onDone: [
              {
                guard: { type: 'wonClaimInTime', params: outputOf },
                target: '#leadership.inOffice',
                actions: { type: 'noteClaim', params: outputOf },
              },
              {
                guard: { type: 'wonClaim', params: outputOf },
                target: 'confirming',
                actions: [{ type: 'noteClaim', params: outputOf }, 'countFromNow'],
              },
              { target: 'electing', actions: { type: 'noteClaim', params: outputOf } },
            ],
            onError: givingUp,
          },
        },
        electing: {
          description: "Take part in the term's election.",
          invoke: {
            id: 'leaderElect',
            src: 'leaderElect',
            input: ({ context }) => ({ scope: electionScope(context) }),
            onDone: [
              {
                guard: { type: 'wonOutrightInTime', params: outputOf },
                target: '#leadership.inOffice',
                actions: { type: 'noteTime', params: ({ event }) => timeOf(event.output) },
              },
              {
                guard: { type: 'hasWon', params: outputOf },
                target: 'confirming',
                actions: [{ type: 'noteTime', params: ({ event }) => timeOf(event.output) }, 'countFromNow'],
              },
              // Its grant shields the election that goes on, but not for a lease: the rival may have given up.
              { target: '#leadership.choosing', actions: ['concede', 'countSetback'] },
            ],
            onError: givingUp,
          },
        },
        confirming: {
          description: 'I have won the term. Get grants that I can count from a known time.',
          invoke: {
            id: 'confirm',
            src: 'communicate',
            input: ({ context }) => ({
              scope: {
                ...seatScope(context),
                timeout: usableFor(context),
                pace: usableFor(context) / 4,
                isUrgent: true,
              },
              body: confirmation(context),
            }),
            onDone: [
              {
                guard: { type: 'wasRestIgnored', params: outputOf },
                target: '#leadership.choosing',
                actions: ['withdraw', 'noteIgnoredRest'],
              },
              {
                guard: { type: 'cameInTime', params: outputOf },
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
          invoke: { id: 'tenure', src: 'tenure', input: ({ context }) => context },
          on: {
            'lease.lapsed': 'lapsed',
            'job.lapsed': 'lapsed',
            'processor.clusterChanged': { target: 'lapsed', actions: 'forgetCluster' },
          },
          initial: 'leading',
          states: {
            leading: {
              tags: 'leading',
              entry: ['announceOffice', 'startJob', 'tellReplicas'],
              exit: 'announceLoss',
              on: {
                'job.send': { actions: 'passToJob' },
                resign: { target: 'draining', actions: 'standDown' },
                cancel: { target: 'draining', actions: 'noteError' },
                'processor.stopping': { target: 'draining', actions: 'noteStopping' },
                'processor.yield': { guard: 'isAskedToYield', target: 'draining' },
              },
            },
            draining: {
              description: 'The job winds down, and the lease is renewed until it has.',
              tags: 'following',
              entry: {
                type: 'abortJob',
                params: ({ context, event }) =>
                  context.stopping ? 'stopping' : event.type === 'processor.yield' ? 'yielding' : 'resigned',
              },
              invoke: {
                id: 'patience',
                src: 'timer',
                input: ({ context }) => timerFor(participantOf(context), 'overdue', context.grace + DRAIN_ALLOWANCE),
              },
              on: {
                resign: { actions: ['standDown', { type: 'abortJob', params: 'resigned' }] },
                cancel: { actions: 'noteError' },
                'processor.stopping': { actions: 'noteStopping' },
                overdue: [
                  { guard: 'mustOutlastSection', target: 'draining', reenter: true },
                  { guard: 'isLeaving', target: '#leadership.choosing' },
                  { target: '#leadership.inOffice.lapsed' },
                ],
              },
            },
          },
        },
        lapsed: {
          description: 'The lease is over. Never two copies of the job: wait for this one to settle.',
          tags: 'following',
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
                input: ({ context }) => timerFor(participantOf(context), 'overdue', context.grace),
              },
              on: { overdue: '#leadership.choosing' },
            },
          },
        },
      },
    },
    releasing: {
      description: 'The job has settled. Tell the replicas that the term is over.',
      tags: 'following',
      invoke: {
        id: 'release',
        src: 'communicate',
        input: ({ context }) => ({
          scope: extend(seatScope(context), { timeout: Math.min(context.lease, RELEASE_TIMEOUT), isUrgent: true }),
          body: { op: 'release', term: context.led, ticket: ticketOf(context) },
        }),
        onDone: 'choosing',
        onError: 'choosing',
      },
      on: { cancel: { actions: 'noteError' }, 'processor.stopping': { actions: 'noteStopping' } },
    },
    resigned: {
      tags: 'following',
      on: { campaign: { target: 'choosing', actions: 'standAgain' } },
      initial: 'choosing',
      states: {
        choosing: { always: [{ guard: 'isPool', target: 'idle' }, { target: 'watching' }] },
        watching: { invoke: { id: 'watch', src: 'follow', input: ({ context }) => followInput(context, null) } },
        idle: {},
      },
    },
    stopped: {
      description: 'The processor has stopped, or a machine above this one has thrown.',
      tags: 'following',
      entry: ['forgetLeader', 'detach'],
      on: { 'processor.stopped': {} },
    },
    ending: { entry: 'raiseError', on: { cancel: 'failed' } },
    failed: failing,
    done: { type: 'final' },
  },
  output: ({ context }: { context: Context }) => (context.outcome as { output: unknown }).output,
});

import {
  type CommunicateInput,
  type CommunicateOutput,
  callerOf,
  communicateMachine,
  declinedIn,
  idsOf,
  type Member,
  RefusedError,
  type ReplicaList,
  type Roster,
  type Scope,
  timer,
  timerFor,
} from '@xstate-elect/communicate';
import { afterStep, errorIn } from '@xstate-elect/xstate-adapter';
import { assign, type EventObject, fromCallback, setup } from 'xstate';
import { VERSION } from '../membership';
import { type Polled, poll } from '../poll';
import { absenceIn, obstacleIn, type Proposal, presentIn, rosterFor } from './proposal';
import { type Accepted, laterAccepted, SUCCESSION } from './succession';

export interface ChangeInput {
  readonly scope: Scope;
  readonly replicas: ReplicaList;
  readonly present: Roster;
  readonly members: readonly Member[];
}

export interface Context extends ChangeInput, Proposal {
  readonly round: number;
  readonly attempts: number;
  /** How often in a row the proposed members have been asked, and how often some that are needed were absent. */
  readonly polls: number;
  readonly absences: number;
  readonly next: Roster | null;
}

type Event = Polled | { type: 'pauseEnded' };

const POLL_PATIENCE = 500;
const CALL_TIMEOUT = 5000;
const RESUME_TIMEOUT = 60_000;
const MOST_ATTEMPTS = 8;
/** Some four seconds, in which a newcomer can be dialled and can learn the present list. */
const MOST_ABSENCES = 8;
/** At least half an hour of copying ahead. */
const MOST_POLLS = 18_000;

const overtaken = (): Error => new RefusedError('another change of the list is under way, or has just been made');

const ballotCall = ({ scope, replicas, round }: Context, roster?: Roster): CommunicateInput => ({
  scope: { ...scope, space: SUCCESSION, among: replicas, timeout: CALL_TIMEOUT, isUrgent: true },
  body: { epoch: replicas.epoch, ballot: { round, ticket: scope.ticket }, roster },
});

const onBallotError = [
  { guard: 'mayRetry', target: '#change.backingOff', actions: 'raiseRound' },
  '#change.failed',
] as const;

/**
 * Replaces the replica list. Any processor may run it, and it may stop at any step: until the list is decided nothing
 * has changed, and after that the replicas finish by themselves.
 */
export const changeMachine = setup({
  types: {} as { input: ChangeInput; context: Context; events: Event },
  actors: {
    poll,
    timer,
    communicate: communicateMachine,
    reach: fromCallback<EventObject, Context>(({ input, self }) =>
      callerOf(input.scope, self).lists.reach(input.members),
    ),
  },
  actions: {
    inherit: assign((_, { views }: CommunicateOutput) => {
      const roster = (views as readonly Accepted[]).reduce(laterAccepted)?.roster;
      return roster ? { inherited: roster, members: roster.members } : {};
    }),
    raiseRound: assign(({ context: { round, attempts }, event }) => ({
      round: Math.max(round, ...(declinedIn(event) as number[])) + 1,
      attempts: attempts + 1,
    })),
    countPoll: assign(({ context, event }) => ({
      polls: context.polls + 1,
      absences: absenceIn(context, event as Polled) ? context.absences + 1 : 0,
    })),
    nameMembers: assign({ next: ({ context, event }) => rosterFor(context, event as Polled) }),
    announce: ({ context: { scope, replicas, next }, self }) =>
      afterStep(self, () => {
        const { lists, replicas: latest } = callerOf(scope, self);
        if (!next || latest !== replicas) return;
        lists.adopt(next);
        lists.tell([...new Set(idsOf([...next.members, ...next.previous]))]);
      }),
    throwCause: ({ context, event }) => {
      if (event.type !== 'polled') throw declinedIn(event) ? overtaken() : errorIn(event);
      if (event.isCutShort) throw overtaken();
      const cause = context.round === 0 ? obstacleIn(context.replicas, event) : absenceIn(context, event);
      throw cause ?? new RefusedError('the proposed replicas could not catch up with the writes');
    },
  },
  guards: {
    canChange: ({ context, event }) => !(event as Polled).isCutShort && !obstacleIn(context.replicas, event as Polled),
    mayRetry: ({ context, event }) => declinedIn(event) !== undefined && context.attempts < MOST_ATTEMPTS,
    areReady: ({ context, event }) =>
      !absenceIn(context, event as Polled) && presentIn(context, event as Polled).every(({ isReady }) => isReady),
    isHopeless: ({ context: { absences, polls }, event }) =>
      (event as Polled).isCutShort || absences >= MOST_ABSENCES || polls >= MOST_POLLS,
  },
}).createMachine({
  id: 'change',
  context: ({ input }) => ({ ...input, inherited: null, round: 0, attempts: 0, polls: 0, absences: 0, next: null }),
  initial: 'surveying',
  states: {
    surveying: {
      description: 'Ask whether a quorum is up, and whether every replica can follow a change.',
      invoke: {
        id: 'survey',
        src: 'poll',
        input: ({ context: { scope, replicas } }) => ({
          scope,
          among: replicas,
          body: { op: 'meet', version: VERSION, confirming: false },
          patience: 2 * POLL_PATIENCE,
        }),
      },
      on: { polled: [{ guard: 'canChange', target: 'promising', actions: assign({ round: 1 }) }, 'failed'] },
    },
    promising: {
      description: 'Have a quorum promise to accept no earlier proposal, and go on with any that it has accepted.',
      invoke: {
        id: 'promise',
        src: 'communicate',
        input: ({ context }) => ballotCall(context),
        onDone: { target: 'proposing', actions: { type: 'inherit', params: ({ event }) => event.output } },
        onError: onBallotError,
      },
    },
    backingOff: {
      invoke: {
        id: 'backoff',
        src: 'timer',
        input: ({ context }) => timerFor(context.scope, 'pauseEnded', 0, { jitter: 25 * 2 ** context.attempts }),
      },
      on: { pauseEnded: 'promising' },
    },
    proposing: {
      invoke: { id: 'reach', src: 'reach', input: ({ context }) => context },
      initial: 'preparing',
      states: {
        preparing: {
          description: 'Have the proposed members copy ahead, while the present list still serves.',
          invoke: {
            id: 'prepare',
            src: 'poll',
            input: ({ context: { scope, members } }) => ({
              scope,
              among: idsOf(members),
              body: { op: 'prepare' },
              patience: POLL_PATIENCE,
            }),
          },
          on: {
            polled: [
              { guard: 'areReady', target: 'deciding', actions: 'nameMembers' },
              { guard: 'isHopeless', target: '#change.failed' },
              { target: 'pausing', actions: 'countPoll' },
            ],
          },
        },
        pausing: {
          invoke: {
            id: 'pause',
            src: 'timer',
            input: ({ context }) => timerFor(context.scope, 'pauseEnded', Math.min(100, 10 * context.polls)),
          },
          on: { pauseEnded: 'preparing' },
        },
        deciding: {
          description: 'Have a quorum accept the list.',
          invoke: {
            id: 'accept',
            src: 'communicate',
            input: ({ context }) => ballotCall(context, context.next as Roster),
            onDone: 'resuming',
            onError: onBallotError,
          },
        },
        resuming: {
          description: 'Pass the list on, which seals the old one. Wait until a quorum of the new one votes.',
          entry: 'announce',
          invoke: {
            id: 'resume',
            src: 'communicate',
            input: ({ context: { scope } }) => ({ scope: { ...scope, timeout: RESUME_TIMEOUT }, body: { op: 'ping' } }),
            onDone: '#change.changed',
            onError: '#change.failed',
          },
        },
      },
    },
    changed: { type: 'final' },
    failed: { entry: 'throwCause' },
  },
});

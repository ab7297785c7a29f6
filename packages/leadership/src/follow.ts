import {
  type ChildId,
  type CommunicateOutput,
  communicateMachine,
  declinedIn,
  errorIn,
  extend,
  failing,
  RefusedError,
  type Scope,
  type Stamp,
  timer,
} from '@xstate-elect/communicate';
import { assign, enqueueActions, setup } from 'xstate';
import { type Leader, leaderOf } from './leader';
import { type NewsEvent, news, type Vacancy } from './news';
import { keyTopic, type View } from './registers/messages';
import { backoff, crowdJitter, LONGEST_WAIT, TURN } from './timing';

export interface FollowInput {
  readonly scope: Scope;
  /** The lease that it would stand with. Null if it only watches. */
  readonly lease: number | null;
  readonly setbacks: number;
  /** The last term that is known to have no leader any more. */
  readonly over: number;
  readonly at: Stamp;
}

export interface Context extends FollowInput {
  readonly leader: Leader | null;
  readonly lookedAt: number;
  readonly hasWaited: boolean;
  readonly delay: number;
  readonly jitter: number;
  readonly term: number;
  readonly released: number;
}

export interface Sighted {
  readonly type: 'sighted';
  readonly leader: Leader | null;
}

type Event = NewsEvent | { type: 'waited' | 'unanswered'; at: Stamp };

/** With no word from a quorum for this long, the leader is unknown. */
const PEEK_PATIENCE = 1000;
/** The longest pause between resends, and so how late a follower may notice that an outage is over. */
const PEEK_PACE = 400;

/** What the replicas that have a live promise say. */
function readPromises({ leader, over, lease, setbacks }: Context, views: readonly View[]): Partial<Context> {
  const [newest] = views.filter(({ holder, token }) => holder && token > over).sort((a, b) => b.token - a.token);
  // A replica that has restarted knows the promise, but not who holds it.
  const stays = leader && views.some(({ token }) => token === leader.token) && leader.token >= (newest?.token ?? 0);
  const crowd = Math.max(0, ...views.map((view) => view.crowd));
  return {
    leader: stays ? leader : newest?.holder ? leaderOf(newest.holder, newest.token) : null,
    setbacks: newest ? 0 : setbacks,
    delay: Math.min(LONGEST_WAIT, ...views.map(({ remaining }) => remaining + 1)),
    jitter: lease === null ? 0 : crowdJitter(crowd, lease) + (newest ? 0 : backoff(setbacks, lease)),
  };
}

/** Keeps track of a key's leader. If it would stand itself, it ends when there is a term to stand for. */
export const followMachine = setup({
  types: {} as { input: FollowInput; context: Context; events: Event; output: Vacancy },
  actors: { communicate: communicateMachine, news, timer },
  actions: {
    noteTime: assign({ at: ({ event }) => event.at, lookedAt: ({ event }) => event.at.mono, hasWaited: true }),
    noteNoPromise: assign(({ context: { lease, setbacks } }, { views, at }: CommunicateOutput) => ({
      leader: null,
      term: Math.max(...(views as View[]).map(({ term }) => term)) + 1,
      at,
      delay: lease === null ? LONGEST_WAIT : 0,
      jitter: lease === null ? 0 : backoff(setbacks, lease),
    })),
    notePromises: assign(({ context, event }) => readPromises(context, declinedIn(event) as View[])),
    noteSilence: assign({
      leader: null,
      delay: ({ event }) => (errorIn(event) instanceof RefusedError ? LONGEST_WAIT : 0),
      jitter: 0,
    }),
    forgetLeader: assign({ leader: null }),
    noteLeader: assign(({ context: { lookedAt }, event }) => {
      const { holder, term, lease, at } = event as Extract<NewsEvent, { type: 'led' }>;
      const delay = Math.min(lease, lookedAt + LONGEST_WAIT - at.mono);
      return { leader: leaderOf(holder, term), over: term - 1, setbacks: 0, delay, jitter: Math.min(lease / 10, TURN) };
    }),
    noteRelease: assign(({ context: { lease, lookedAt }, event }) => {
      const { term, rank, at } = event as NewsEvent;
      const delay = Math.min(lease === null ? LONGEST_WAIT : rank * TURN, lookedAt + LONGEST_WAIT - at.mono);
      return { leader: null, over: term, released: term, term: term + 1, at, delay, jitter: 0 };
    }),
    tellParent: enqueueActions(({ context: { leader }, enqueue, self }) => {
      if (self._parent) enqueue.sendTo(self._parent, { type: 'sighted', leader } satisfies Sighted);
    }),
  },
  guards: {
    mayStand: ({ context: { lease, setbacks, hasWaited } }) =>
      lease !== null && (hasWaited || backoff(setbacks, lease) === 0),
    isPromised: ({ event }) => declinedIn(event) !== undefined,
    isRefused: ({ context, event }) => context.lease !== null && errorIn(event) instanceof RefusedError,
    isNewLeader: ({ context, event }) => (event as NewsEvent).term > (context.leader?.token ?? context.over),
    isNewRelease: ({ context: { over, leader }, event }) =>
      (event as NewsEvent).term > over && (event as NewsEvent).term >= (leader?.token ?? 0),
    isMyTurn: ({ context: { lease, over, leader }, event }) => {
      const { term, rank } = event as NewsEvent;
      return lease !== null && rank === 0 && term > over && term >= (leader?.token ?? 0);
    },
  },
}).createMachine({
  id: 'follow',
  context: ({ input }) =>
    extend(input, {
      leader: null,
      lookedAt: input.at.mono,
      hasWaited: false,
      delay: 0,
      jitter: 0,
      term: 0,
      released: 0,
    }),
  invoke: {
    id: 'news' as ChildId,
    src: 'news',
    input: ({ context: { scope, lease } }) => ({
      processor: scope.processor,
      topic: keyTopic(scope.key),
      wants: lease === null ? ('news' as const) : ('turn' as const),
    }),
  },
  on: {
    led: { guard: 'isNewLeader', target: '.waiting', actions: ['noteLeader', 'tellParent'] },
    released: [
      { guard: 'isMyTurn', target: '.vacant', actions: ['noteRelease', 'tellParent'] },
      { guard: 'isNewRelease', target: '.waiting', actions: ['noteRelease', 'tellParent'] },
    ],
  },
  initial: 'looking',
  states: {
    looking: {
      description: 'Ask a quorum whether a promise is live, and for news when that changes.',
      invoke: [
        {
          id: 'peek',
          src: 'communicate',
          input: ({ context: { scope, lease } }) => ({
            scope: extend(scope, { pace: PEEK_PACE }),
            body: { op: 'peek', waiting: lease !== null },
            perishable: true,
          }),
          onDone: [
            {
              guard: 'mayStand',
              target: 'vacant',
              actions: [{ type: 'noteNoPromise', params: ({ event }) => event.output }, 'tellParent'],
            },
            {
              target: 'waiting',
              actions: [{ type: 'noteNoPromise', params: ({ event }) => event.output }, 'tellParent'],
            },
          ],
          onError: [
            { guard: 'isPromised', target: 'waiting', actions: ['notePromises', 'tellParent'] },
            { guard: 'isRefused', target: 'refused' },
            { target: 'waiting', actions: ['noteSilence', 'tellParent'] },
          ],
        },
        {
          id: 'patience',
          src: 'timer',
          input: ({ context: { scope } }) => ({ processor: scope.processor, type: 'unanswered', delay: PEEK_PATIENCE }),
        },
      ],
      // The call stays open, or on a slow network every answer would come too late.
      on: { unanswered: { actions: ['forgetLeader', 'tellParent'] } },
    },
    waiting: {
      description: 'Until the promise would end, or news comes.',
      invoke: {
        id: 'wait',
        src: 'timer',
        input: ({ context: { scope, delay, jitter } }) => ({
          processor: scope.processor,
          type: 'waited',
          delay,
          jitter,
        }),
      },
      on: { waited: { target: 'looking', actions: 'noteTime' } },
    },
    vacant: { type: 'final' },
    refused: failing,
  },
  output: ({ context: { scope, term, released, setbacks, at } }) => ({
    key: scope.key,
    term: Math.max(term, released + 1),
    released,
    setbacks,
    at,
  }),
});

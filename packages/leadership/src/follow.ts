import { extend, refIn, timerFor } from '@xstate-elect/communicate';
import type { ChildId } from '@xstate-elect/processor';
import { failing } from '@xstate-elect/xstate-adapter';
import { type Context, followSetup, isPool, wantsOf } from './follow-setup';
import { keyTopic, poolTopic } from './registers/messages';
import { backoff, PEEK_PACE, PEEK_PATIENCE } from './timing';

const topicOf = (context: Context): string => (isPool(context) ? poolTopic : keyTopic)(context.scope.key);

const askingAgain = [
  { guard: 'isPool', target: 'scanning' },
  { target: 'looking', actions: 'noteTime' },
] as const;

const createFollower = (id: string) =>
  followSetup.createMachine({
    id,
    context: ({ input }) =>
      extend(input, {
        key: input.scope.key,
        over: input.over ?? 0,
        leader: null,
        contended: [],
        lookedAt: input.at.mono,
        hasWaited: false,
        delay: 0,
        jitter: isPool(input) ? backoff(input.setbacks, input.lease) : 0,
        term: 0,
        released: 0,
      }),
    invoke: {
      id: 'news' as ChildId,
      src: 'news',
      input: ({ context }) => extend(refIn(context.scope), { topic: topicOf(context), wants: wantsOf(context) }),
    },
    on: {
      led: { guard: 'isNewLeader', target: '.waiting', actions: ['noteLeader', 'tellParent'] },
      released: [
        { guard: 'isMyTurn', target: '.vacant', actions: ['noteRelease', 'tellParent'] },
        { guard: 'isNewRelease', target: '.waiting', actions: ['noteRelease', 'tellParent'] },
      ],
    },
    initial: 'arriving',
    states: {
      arriving: {
        always: [{ guard: 'mustBackOff', target: 'waiting' }, { guard: 'isPool', target: 'scanning' }, 'looking'],
      },
      scanning: {
        description: 'Ask a quorum which names of the pool are granted, and for news when one is released.',
        invoke: {
          id: 'scan',
          src: 'communicate',
          input: ({ context }) => ({
            scope: extend(context.scope, { key: topicOf(context) }),
            body: { op: 'scan', size: context.size },
          }),
          onDone: { target: 'comparing', actions: { type: 'noteSurveys', params: ({ event }) => event.output } },
          onError: [
            { guard: 'isRefused', target: 'refused' },
            { target: 'waiting', actions: 'backOff' },
          ],
        },
      },
      comparing: {
        always: [
          { guard: 'hasFreeName', target: 'drawing' },
          { target: 'waiting', actions: 'forgetSetbacks' },
        ],
      },
      drawing: { entry: 'draw', on: { drawn: { target: 'looking', actions: 'noteName' } } },
      looking: {
        description: 'Ask a quorum whether a grant is live, and for news when that changes.',
        invoke: [
          {
            id: 'peek',
            src: 'communicate',
            input: ({ context: { scope, key, lease } }) => ({
              scope: extend(scope, { key: key || scope.key, pace: PEEK_PACE }),
              body: { op: 'peek', waiting: lease !== null },
              perishable: true,
            }),
            onDone: [
              {
                guard: 'mayStand',
                target: 'vacant',
                actions: [{ type: 'noteNoGrant', params: ({ event }) => event.output }, 'tellParent'],
              },
              {
                target: 'waiting',
                actions: [{ type: 'noteNoGrant', params: ({ event }) => event.output }, 'tellParent'],
              },
            ],
            onError: [
              { guard: 'isPool', target: 'waiting', actions: 'backOff' },
              { guard: 'isGranted', target: 'waiting', actions: ['noteGrants', 'tellParent'] },
              { guard: 'isRefused', target: 'refused' },
              { target: 'waiting', actions: ['noteSilence', 'tellParent'] },
            ],
          },
          {
            id: 'patience',
            src: 'timer',
            input: ({ context }) => timerFor(context.scope, 'unanswered', PEEK_PATIENCE, { roundTrips: 2 }),
          },
        ],
        on: {
          // The call stays open, or on a slow network every answer would come too late.
          unanswered: { actions: ['forgetLeader', 'tellParent'] },
          // In a pool it has found a free name already, and needs no other.
          released: { guard: 'isPool' },
        },
      },
      waiting: {
        description: 'Until a grant would end, or news comes.',
        invoke: {
          id: 'wait',
          src: 'timer',
          input: ({ context: { scope, delay, jitter } }) => timerFor(scope, 'waited', delay, { jitter }),
        },
        on: { waited: askingAgain, listChanged: askingAgain },
      },
      vacant: { type: 'final' },
      refused: failing,
    },
    output: ({ context: { scope, key, term, released, setbacks, at } }) => ({
      key: key || scope.key,
      term: Math.max(term, released + 1),
      released,
      setbacks,
      at,
    }),
  });

/**
 * Keeps track of a key's leader. If it would stand itself, it ends when there is a term to stand for. Given a pool's
 * size, it first looks for a name as getName does, where a name is contended while a grant of it is live.
 */
export const followMachine = createFollower('follow');

/** The same statechart, by the name that it has when it follows a pool. */
export const searchMachine = createFollower('search');

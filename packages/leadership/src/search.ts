import {
  type ChildId,
  type CommunicateOutput,
  communicateMachine,
  errorIn,
  failing,
  RefusedError,
  type Scope,
  type Stamp,
  timer,
} from '@xstate-elect/communicate';
import { type Drawn, drawName, hasFreeName, nameKey, namesIn, type Pool } from '@xstate-elect/renaming';
import { assign, setup } from 'xstate';
import { type NewsEvent, news, type Vacancy } from './news';
import type { Survey } from './registers/leased-name-space';
import { poolTopic, type View } from './registers/messages';
import { backoff, crowdJitter, LONGEST_WAIT, TURN } from './timing';

export interface SearchInput {
  /** Its key is the pool. */
  readonly scope: Scope;
  readonly size: number;
  readonly lease: number;
  readonly setbacks: number;
  readonly at: Stamp;
}

export interface Context extends SearchInput, Pool, Vacancy {
  readonly delay: number;
  readonly jitter: number;
}

type Event = NewsEvent | Drawn | { type: 'waited' };

const isWithin = ({ size }: Context, { key }: NewsEvent): boolean => Number.parseInt(key, 10) < size;

/** getName's search over leased names, where a name is contended while a promise of it is live. */
export const searchMachine = setup({
  types: {} as { input: SearchInput; context: Context; events: Event; output: Vacancy },
  actors: { communicate: communicateMachine, news, timer },
  actions: {
    noteSurveys: assign(({ context: { lease } }, { views }: CommunicateOutput) => {
      const surveys = views as readonly Survey[];
      const ends = surveys.filter(({ remaining }) => remaining > 0).map(({ remaining }) => remaining + 1);
      return {
        contended: namesIn(
          surveys.map(({ contended }) => contended),
          [],
        ),
        delay: Math.min(LONGEST_WAIT, ...ends),
        jitter: crowdJitter(Math.max(...surveys.map(({ crowd }) => crowd)), lease),
      };
    }),
    forgetSetbacks: assign({ setbacks: 0 }),
    draw: ({ context, self }) => drawName(self, context.scope.processor, context),
    noteName: assign({ key: ({ context, event }) => nameKey(context.scope.key, (event as Drawn).name) }),
    noteTerm: assign((_, { views, at }: CommunicateOutput) => ({
      term: Math.max(...(views as View[]).map(({ term }) => term)) + 1,
      at,
    })),
    backOff: assign(({ context: { setbacks, lease } }) => ({
      setbacks: setbacks + 1,
      delay: 0,
      jitter: backoff(setbacks + 1, lease),
    })),
    takeReleased: assign(({ event }) => {
      const { key, term, at } = event as NewsEvent;
      return { key, term: term + 1, released: term, at };
    }),
    awaitTurn: assign({ delay: ({ event }) => Math.min(LONGEST_WAIT, (event as NewsEvent).rank * TURN), jitter: 0 }),
  },
  guards: {
    mustBackOff: ({ context }) => context.jitter > 0,
    hasFreeName: ({ context }) => hasFreeName(context),
    isRefused: ({ event }) => errorIn(event) instanceof RefusedError,
    isMyTurn: ({ context, event }) => (event as NewsEvent).rank === 0 && isWithin(context, event as NewsEvent),
  },
}).createMachine({
  id: 'search',
  context: ({ input }) => ({
    ...input,
    contended: [],
    key: '',
    term: 0,
    released: 0,
    delay: 0,
    jitter: backoff(input.setbacks, input.lease),
  }),
  invoke: {
    id: 'news' as ChildId,
    src: 'news',
    input: ({ context: { scope } }) => ({
      processor: scope.processor,
      topic: poolTopic(scope.key),
      wants: 'name' as const,
    }),
  },
  initial: 'arriving',
  states: {
    arriving: { always: [{ guard: 'mustBackOff', target: 'waiting' }, { target: 'scanning' }] },
    scanning: {
      description: 'Ask a quorum which names are promised, and for news when one is released.',
      invoke: {
        id: 'scan',
        src: 'communicate',
        input: ({ context: { scope, size } }) => ({
          scope: { ...scope, key: poolTopic(scope.key) },
          body: { op: 'scan', size },
        }),
        onDone: { target: 'comparing', actions: { type: 'noteSurveys', params: ({ event }) => event.output } },
        onError: [
          { guard: 'isRefused', target: 'refused' },
          { target: 'waiting', actions: 'backOff' },
        ],
      },
      // The scan may have been answered before this release.
      on: {
        released: [
          { guard: 'isMyTurn', target: 'vacant', actions: 'takeReleased' },
          { target: 'waiting', actions: 'awaitTurn' },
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
      description: "Ask a quorum for that name's highest term.",
      invoke: {
        id: 'peek',
        src: 'communicate',
        input: ({ context: { scope, key } }) => ({ scope: { ...scope, key }, body: { op: 'peek', waiting: true } }),
        onDone: { target: 'vacant', actions: { type: 'noteTerm', params: ({ event }) => event.output } },
        onError: { target: 'waiting', actions: 'backOff' },
      },
    },
    waiting: {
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
      on: {
        waited: 'scanning',
        released: [
          { guard: 'isMyTurn', target: 'vacant', actions: 'takeReleased' },
          { target: 'waiting', reenter: true, actions: 'awaitTurn' },
        ],
      },
    },
    vacant: { type: 'final' },
    refused: failing,
  },
  output: ({ context: { key, term, released, setbacks, at } }) => ({ key, term, released, setbacks, at }),
});

import { extend, refIn, type Scope, type Stamp, timer, timerFor } from '@xstate-elect/communicate';
import type { ChildId } from '@xstate-elect/processor';
import { nameIn } from '@xstate-elect/renaming';
import { assign, sendParent, setup } from 'xstate';
import { type Leader, leaderOf } from '../leader';
import { type ListChanged, type NewsEvent, news } from '../news';
import { poolIn } from '../registers/leased-name-space';
import { poolTopic } from '../registers/messages';
import { LONGEST_WAIT, PEEK_PACE, PEEK_PATIENCE } from '../timing';
import { type Listed, listingMachine } from './listing';

export interface NameHolder extends Leader {
  readonly name: number;
}

export interface NamesSighted {
  readonly type: 'sighted';
  readonly holders: readonly NameHolder[] | null;
}

/** The latest that is known of one name: the holder of a term, or that the term was released. */
interface Entry {
  readonly token: number;
  readonly holder: NameHolder | null;
  /** The number of the look during or after which this was learnt. */
  readonly look: number;
}

interface Input {
  /** Its key is the pool. */
  readonly scope: Scope;
  readonly at: Stamp;
}

interface Context extends Input {
  readonly names: Readonly<Record<number, Entry>>;
  /** False until a quorum has been heard, and while none can be. */
  readonly isKnown: boolean;
  readonly look: number;
  /** When to look again, on the processor's monotonic clock. */
  readonly lookAt: number;
}

/** A replica that is behind may list or announce a term that is known to be over. */
const isStale = (known: Entry | undefined, token: number): boolean =>
  known !== undefined && (token < known.token || (token === known.token && !known.holder));

function withListing({ scope, names: old, look }: Context, { holders }: Listed): Context['names'] {
  // News that came during this look may be later than the listing.
  const names = Object.fromEntries(Object.entries(old).filter(([, entry]) => entry.look === look || !entry.holder));
  for (const { key, token, holder } of holders) {
    const name = nameIn(key);
    if (poolIn(key) !== scope.key || isStale(names[name], token)) continue;
    names[name] = { token, holder: { name, ...leaderOf(holder, token) }, look };
  }
  return names;
}

/** Keeps track of who holds the names of a pool. */
export const followNamesMachine = setup({
  types: {} as { input: Input; context: Context; events: NewsEvent | ListChanged | { type: 'waited' | 'unanswered' } },
  actors: { listing: listingMachine, news, timer },
  actions: {
    countLook: assign({ look: ({ context }) => context.look + 1, lookAt: Number.MAX_SAFE_INTEGER }),
    noteListing: assign(({ context }, listed: Listed) => ({
      names: withListing(context, listed),
      isKnown: true,
      lookAt: Math.min(context.lookAt, listed.endsAt + 1, (listed.at as Stamp).mono + LONGEST_WAIT),
    })),
    noteNews: assign(({ context: { names, look, lookAt }, event }) => {
      const heard = event as NewsEvent;
      const { term: token, key, at } = heard;
      const name = nameIn(key);
      const holder = heard.type === 'led' ? { name, ...leaderOf(heard.holder, token) } : null;
      const endsAt = heard.type === 'led' ? at.mono + heard.lease : lookAt;
      return { names: { ...names, [name]: { token, holder, look } }, lookAt: Math.min(lookAt, endsAt) };
    }),
    forget: assign({ isKnown: false }),
    tellParent: sendParent(({ context: { names, isKnown } }): NamesSighted => {
      // An object lists whole-number keys in order.
      return { type: 'sighted', holders: isKnown ? Object.values(names).flatMap(({ holder }) => holder ?? []) : null };
    }),
  },
  guards: {
    isNew: ({ context, event }) => !isStale(context.names[nameIn((event as NewsEvent).key)], (event as NewsEvent).term),
  },
}).createMachine({
  id: 'followNames',
  context: ({ input }) => extend(input, { names: {}, isKnown: false, look: 0, lookAt: 0 }),
  invoke: {
    id: 'news' as ChildId,
    src: 'news',
    input: ({ context: { scope } }) => extend(refIn(scope), { topic: poolTopic(scope.key), wants: 'news' as const }),
  },
  on: { led: { guard: 'isNew', actions: 'noteNews' }, released: { guard: 'isNew', actions: 'noteNews' } },
  initial: 'looking',
  states: {
    looking: {
      description: 'Ask a quorum who holds the names, and for news when that changes.',
      entry: 'countLook',
      invoke: [
        {
          id: 'listing',
          src: 'listing',
          input: ({ context: { scope } }) => ({ scope: extend(scope, { key: poolTopic(scope.key), pace: PEEK_PACE }) }),
          onDone: { target: 'waiting', actions: { type: 'noteListing', params: ({ event }) => event.output } },
          onError: { target: 'refused', actions: ['forget', 'tellParent'] },
        },
        {
          id: 'patience',
          src: 'timer',
          // Each page takes a round trip.
          input: ({ context: { scope, names } }) =>
            timerFor(scope, 'unanswered', PEEK_PATIENCE, { roundTrips: 2 + Object.keys(names).length / 500 }),
        },
      ],
      on: { unanswered: { actions: ['forget', 'tellParent'] } },
    },
    waiting: {
      description: 'Until a grant would end, or news comes.',
      entry: 'tellParent',
      invoke: {
        id: 'wait',
        src: 'timer',
        input: ({ context }) => timerFor(context.scope, 'waited', 0, { until: context.lookAt }),
      },
      on: {
        waited: 'looking',
        listChanged: 'looking',
        led: { guard: 'isNew', target: 'waiting', reenter: true, actions: 'noteNews' },
        released: { guard: 'isNew', target: 'waiting', reenter: true, actions: 'noteNews' },
      },
    },
    refused: {
      invoke: { id: 'pause', src: 'timer', input: ({ context }) => timerFor(context.scope, 'waited', LONGEST_WAIT) },
      on: { waited: 'looking' },
    },
  },
});

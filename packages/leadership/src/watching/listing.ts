import { type CommunicateOutput, communicateMachine, type Scope, type Stamp } from '@xstate-elect/communicate';
import { assign, setup } from 'xstate';
import type { Listing, ListingPage } from '../registers/messages';

export interface Listed {
  /** The newest holder of each register that any replica of a quorum has a live grant for. */
  readonly holders: Listing;
  /** When the first of those grants would end, on the processor's monotonic clock. */
  readonly endsAt: number;
  readonly at: Stamp | null;
}

export interface Context extends Listed {
  /** Its key is the topic of the registers to list, or empty for the whole space. */
  readonly scope: Scope;
  /** The last key that has been listed. Null once all have. */
  readonly after: string | null;
}

/** A replica of release 1 gives one page, as a bare list. */
const pageOf = (view: unknown): ListingPage =>
  Array.isArray(view) ? { holders: view, more: false } : (view as ListingPage);

function withPage({ holders, endsAt, after: before }: Context, { views, at }: CommunicateOutput): Partial<Context> {
  const pages = views.map(pageOf);
  // Those that have more may have sent different ranges, and only the shortest is complete.
  const [after = null] = pages.flatMap((page) => (page.more ? (page.holders.at(-1)?.key ?? []) : [])).sort();
  const entries = pages
    .flatMap((page) => page.holders)
    .filter(({ key }) => key > (before ?? '') && key <= (after ?? key));
  const newest = new Map(entries.sort((a, b) => a.token - b.token).map((entry) => [entry.key, entry]));
  const ends = pages.map(({ remaining = Number.POSITIVE_INFINITY }) => at.mono + remaining);
  return { holders: [...holders, ...newest.values()], endsAt: Math.min(endsAt, ...ends), after, at };
}

/** Reads the live holders from a quorum, a page at a time. */
export const listingMachine = setup({
  types: {} as { input: { scope: Scope }; context: Context; output: Listed },
  actors: { communicate: communicateMachine },
  actions: { notePage: assign(({ context }, output: CommunicateOutput) => withPage(context, output)) },
  guards: { hasMore: ({ context }) => context.after !== null },
}).createMachine({
  id: 'listing',
  context: ({ input: { scope } }) => ({ scope, holders: [], endsAt: Number.MAX_SAFE_INTEGER, at: null, after: '' }),
  initial: 'reading',
  states: {
    reading: {
      invoke: {
        id: 'page',
        src: 'communicate',
        input: ({ context: { scope, after } }) => ({ scope, body: { op: 'list', after } }),
        onDone: { target: 'turning', actions: { type: 'notePage', params: ({ event }) => event.output } },
      },
    },
    turning: { always: [{ guard: 'hasMore', target: 'reading' }, { target: 'listed' }] },
    listed: { type: 'final' },
  },
  output: ({ context: { holders, endsAt, at } }) => ({ holders, endsAt, at }),
});

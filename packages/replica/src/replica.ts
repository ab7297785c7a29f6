import {
  type AnswerEvent,
  type CommunicateOutput,
  callerOf,
  communicateMachine,
  type Lives,
  quote,
  RefusedError,
  type ReplicaList,
  type Scope,
  timer,
  timerFor,
} from '@xstate-elect/communicate';
import { afterStep } from '@xstate-elect/xstate-adapter';
import { assign, fromCallback, setup } from 'xstate';
import {
  areStillEmpty,
  awaited,
  type Census,
  clusterToCopy,
  foundersFor,
  hasVoter,
  mayUpgrade,
  nextLife,
  ownFounding,
  type Peer,
  peerIn,
} from './census';
import type { Role } from './changes/role';
import { type Founding, type Page, type SelfReport, VERSION } from './membership';

/** What a replica reports about itself. */
export type ReplicaEvent =
  /** It votes or, as a guest, has reached a quorum. */
  | { readonly type: 'ready'; readonly cluster: string }
  /** A replica without state cannot vote until it hears from these peers. */
  | { readonly type: 'waiting'; readonly peers: readonly string[]; readonly reason: string }
  /** A replica without state has copied this many of its peers' keys, of about `total`. */
  | { readonly type: 'copying'; readonly keys: number; readonly total: number }
  /** No replica runs the older version any more, and this one's data can no longer be opened by that. */
  | { readonly type: 'upgraded' }
  /** It votes in a list that has changed, or has given up its state because it is in the list no more. */
  | { readonly type: 'seat.taken' | 'seat.left'; readonly epoch: number }
  | { readonly type: 'message.dropped'; readonly from: string; readonly reason: string }
  | { readonly type: 'bootstrap.refused'; readonly reason: string }
  /** Its storage failed, so it votes no more. It can still take part as a guest does. */
  | { readonly type: 'halted'; readonly reason: string };

/** The effects that the statechart commands. */
export interface ReplicaEffects {
  load(): void;
  absorb(entries: Page['entries'], total: number): void;
  discardCopy(): void;
  save(founding: Founding, lives: Lives, reserved: Lives, floor: number | null): void;
  merge(): void;
  resume(): void;
  erase(): void;
  vote(): void;
  upgrade(): void;
  releasePledge(peer: string): void;
  refuseBootstrap(reason: string): void;
  report(event: ReplicaEvent): void;
  fail(error: Error): void;
}

interface Input extends Omit<Census, 'peers'> {
  readonly scope: Scope;
  readonly effects: ReplicaEffects;
}

interface Context extends Input, Census {
  /** The replicas that refused to be asked in this round. */
  readonly refusals: readonly { readonly id: string; readonly reason: string }[];
  /** How many rounds of asking have run out. */
  readonly rounds: number;
  readonly founders: readonly Peer[];
  readonly founding: Founding | null;
  readonly lives: Lives;
  readonly reserved: Lives;
  /** The last register that has been copied. Null unless a copy has begun, under the life that `lives` gives. */
  readonly after: string | null;
  /** The floor that it starts to vote with: the highest that any page has shown. Null if it is not upgraded. */
  readonly floor: number | null;
  /** How long leaders of a cluster that this one was recovered from may still act. */
  readonly wait: number;
}

type Event =
  | { type: 'loaded'; hasState: boolean; floor?: number }
  /** The list has changed, or what this replica holds. `stale`: it holds what nobody needs. */
  | { type: 'placed'; role: Role | 'stale'; replicas: ReplicaList; floor?: number; wait?: number }
  | { type: 'merged' }
  | AnswerEvent
  /** That peer has asked how this replica stands, so it is up. */
  | { type: 'greeted'; from: string }
  /** This replica has told a founder that it is still empty. */
  | { type: 'pledged' }
  | { type: 'lookAgain' }
  | { type: 'roundEnded' }
  | { type: 'pauseEnded' }
  | { type: 'saved' }
  | { type: 'storageFailed'; reason: string };

/** About a second and a half, in which a peer that has state can speak up against a bootstrap. */
const ROUNDS_BEFORE_BOOTSTRAP = 3;
const PAGE_TIMEOUT = 10_000;
/** How often a voter that is not upgraded asks its peers, besides when one wakes. */
const UPGRADE_PAUSE = 5000;

const roundLength = (rounds: number): number => 200 * 2 ** Math.min(rounds, 3);

/** The peers that have more may have sent different ranges, and only the shortest is complete. */
const lastCopied = ({ views }: CommunicateOutput): string | undefined =>
  (views as readonly Page[]).flatMap(({ entries, more }) => (more ? [entries.at(-1)?.[0] ?? ''] : [])).sort()[0];

function highest(context: Context, { views }: CommunicateOutput, which: 'lives' | 'reserved'): Lives {
  const known = [context, ...(views as readonly Page[])];
  return context.replicas.ids.map((id) => Math.max(...known.map((one) => context.replicas.lifeOf(id, one[which]))));
}

function highestFloor({ floor }: Context, { views }: CommunicateOutput): number | null {
  const floors = [floor, ...(views as readonly Page[]).map((page) => page.floor)].flatMap((one) => one ?? []);
  return floors.length > 0 ? Math.max(...floors) : null;
}

/** A founder has forgotten nothing, so its floor is 0 whatever that of its peers. */
const asFounder = (context: Context, founding: Founding | undefined): Partial<Context> => ({
  founding,
  floor: mayUpgrade(context, founding?.cluster) ? 0 : null,
});

/** Adds or replaces the entry of one id, and keeps the list in the order of the ids. */
const including = <Entry extends { readonly id: string }>(list: readonly Entry[], entry: Entry): Entry[] =>
  [...list.filter(({ id }) => id !== entry.id), entry].sort((a, b) => (a.id < b.id ? -1 : 1));

/** One round of asking every replica how it stands. It asks one again when that one is heard to be up. */
const survey = fromCallback<{ type: 'repeat'; peer: string }, { scope: Scope; confirming: boolean }>(
  ({ input: { scope, confirming }, self, sendBack, receive }) => {
    const { calls, replicas } = callerOf(scope, self);
    const answered: string[] = [];
    const call = calls.open(
      { space: scope.space, key: scope.key, body: { op: 'meet', version: VERSION, confirming } },
      (event) => {
        if (event.type === 'silence') call.repeat(answered);
        if (event.type !== 'answer') return;
        answered.push(event.from);
        sendBack(event);
      },
      { among: replicas },
    );
    // Once for each peer. Asking is itself a greeting, so two empty replicas would otherwise ask each other for ever.
    const greeted = new Set<string>();
    receive(({ peer }) => {
      if (!greeted.has(peer)) call.repeat(replicas.without([peer]));
      greeted.add(peer);
    });
    return call.close;
  },
);

const asking = (confirming: boolean) =>
  [
    {
      id: 'survey',
      src: 'survey',
      input: ({ context }: { context: Context }) => ({ scope: context.scope, confirming }),
    },
    {
      id: 'round',
      src: 'timer',
      input: ({ context }: { context: Context }) =>
        timerFor(context.scope, 'roundEnded', roundLength(context.rounds), { roundTrips: 2.5 }),
    },
  ] as const;

/**
 * When a replica may vote: it has its data, it has copied its peers', it has merged those of the list before, or it is
 * a founder of the cluster. It serves registers only under the tag `voting`.
 */
export const replicaMachine = setup({
  types: {} as { input: Input; context: Context; events: Event; tags: 'empty' | 'voting' },
  actors: { survey, timer, communicate: communicateMachine },
  actions: {
    load: ({ context, self }) => afterStep(self, () => context.effects.load()),
    clearCensus: assign({ peers: [], refusals: [] }),
    note: assign(({ context: { peers, refusals }, event }) => {
      const { from: id, verdict, body } = event as AnswerEvent;
      return verdict === 'ok'
        ? { peers: including(peers, { ...(body as SelfReport), id }) }
        : { refusals: including(refusals, { id, reason: body as string }) };
    }),
    askGreeter: ({ event, self }) =>
      event.type === 'greeted' && self.getSnapshot().children.survey?.send({ type: 'repeat', peer: event.from }),
    guardBootstrap: ({ context }) => {
      if (hasVoter(context)) context.effects.refuseBootstrap('a peer already belongs to a cluster');
    },
    // A pledge starts the round afresh, so this answer is later than it: that founder's attempt came to nothing.
    reviewPledge: ({ context, event }) => {
      const { from, verdict, body } = event as AnswerEvent;
      const isIdle = verdict === 'ok' && !(body as SelfReport).founding && !(body as SelfReport).confirming;
      if (isIdle) context.effects.releasePledge(from);
    },
    countRound: assign({ rounds: ({ context }) => context.rounds + 1 }),
    sayWhoIsAwaited: ({ context }) => {
      const { peers, reason } = awaited(context, context.after !== null);
      if (peers.length > 0) context.effects.report({ type: 'waiting', peers, reason });
    },
    chooseFounders: assign({
      founders: ({ context }) => foundersFor(context, false) ?? foundersFor(context, true) ?? [],
    }),
    // The first founder's incarnation is random and founds at most once, so it can serve as the cluster's id.
    found: assign(({ context }) => {
      const founders = context.founders.map(({ incarnation }) => incarnation);
      return asFounder(context, { cluster: founders[0] ?? '', founders });
    }),
    adoptFounding: assign(({ context }) => asFounder(context, ownFounding(context))),
    adoptFloor: assign({ floor: ({ event }) => (event.type === 'loaded' ? (event.floor ?? null) : null) }),
    adoptList: assign(({ event }) => {
      const { replicas, floor = null, wait = 0 } = event as Extract<Event, { type: 'placed' }>;
      return { replicas, floor, wait, rounds: 0, founding: null, lives: [], reserved: [], after: null };
    }),
    merge: ({ context, self }) => afterStep(self, () => context.effects.merge()),
    resume: ({ context, self }) => afterStep(self, () => context.effects.resume()),
    erase: ({ context, self }) => afterStep(self, () => context.effects.erase()),
    forgetCopy: assign({ lives: [], reserved: [], after: null, floor: null }),
    discardCopy: ({ context }) => context.effects.discardCopy(),
    takeNewLife: assign(({ context }) => {
      const founding = clusterToCopy(context) as Founding;
      const lives = context.replicas.withLife(context.me, nextLife(context, founding.cluster));
      return { founding, lives, reserved: lives };
    }),
    beginCopy: assign({ after: '' }),
    absorb: ({ context }, { views }: CommunicateOutput) => {
      const total = Math.max(...context.peers.map(({ keys = 0 }) => keys));
      for (const page of views as readonly Page[]) context.effects.absorb(page.entries, total);
    },
    notePages: assign(({ context }, output: CommunicateOutput) => ({
      lives: highest(context, output, 'lives'),
      reserved: highest(context, output, 'reserved'),
      floor: highestFloor(context, output),
    })),
    turnPage: assign({ after: (_, output: CommunicateOutput) => lastCopied(output) ?? '' }),
    save: ({ context: { effects, founding, lives, reserved, floor }, self }) =>
      afterStep(self, () => effects.save(founding as Founding, lives, reserved, floor)),
    vote: ({ context, self }) => afterStep(self, () => context.effects.vote()),
    upgrade: ({ context, self }) => afterStep(self, () => context.effects.upgrade()),
    sayWhyHalted: ({ context, event, self }) =>
      afterStep(self, () => context.effects.report({ type: 'halted', reason: (event as { reason: string }).reason })),
    failRefused: ({ context: { refusals, effects }, self }) => {
      const error = new RefusedError(`replica ${quote(refusals[0]?.id ?? '')} refused: ${refusals[0]?.reason}`);
      afterStep(self, () => effects.fail(error));
    },
  },
  guards: {
    hasState: ({ event }) => event.type === 'loaded' && event.hasState,
    isPlacedAs: ({ event }, role: Role | 'stale') => event.type === 'placed' && event.role === role,
    mustWait: ({ context }) => context.wait > 0,
    isFounder: ({ context }) => ownFounding(context) !== undefined,
    canResume: ({ context }) => context.after !== null && clusterToCopy(context)?.cluster === context.founding?.cluster,
    isUpgraded: ({ context }) => context.floor !== null,
    allKnowFloors: ({ context }) => mayUpgrade(context, peerIn(context, context.me)?.founding?.cluster),
    canCopy: ({ context }) => clusterToCopy(context) !== undefined,
    allAreEmpty: ({ context }) => foundersFor(context, false) !== undefined,
    mayBootstrap: ({ context }) =>
      context.rounds + 1 >= ROUNDS_BEFORE_BOOTSTRAP && foundersFor(context, true) !== undefined,
    allAreStillEmpty: ({ context }) => areStillEmpty(context, context.founders),
    someoneVotes: ({ context }) => hasVoter(context),
    isUnheard: ({ context, event }) => event.type === 'greeted' && !peerIn(context, event.from),
    // A quorum agrees that this replica's settings are wrong, so waiting will not help.
    isRefused: ({ context: { refusals, replicas } }) => refusals.length >= replicas.quorum,
    hasMore: (_, output: CommunicateOutput) => lastCopied(output) !== undefined,
  },
}).createMachine({
  id: 'replica',
  context: ({ input }) => ({
    ...input,
    peers: [],
    refusals: [],
    rounds: 0,
    founders: [],
    founding: null,
    lives: [],
    reserved: [],
    after: null,
    floor: null,
    wait: 0,
  }),
  on: {
    storageFailed: '.halted',
    placed: [
      { guard: { type: 'isPlacedAs', params: 'voter' }, target: '.voting', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'heir' }, target: '.merging', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'wiped' }, target: '.meeting', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'leaver' }, target: '.leaving', actions: 'adoptList' },
      { guard: { type: 'isPlacedAs', params: 'stale' }, target: '.erasing', actions: 'adoptList' },
      { target: '.spare', actions: 'adoptList' },
    ],
  },
  initial: 'loading',
  states: {
    loading: {
      entry: 'load',
      on: { loaded: [{ guard: 'hasState', target: 'voting', actions: 'adoptFloor' }, { target: 'meeting' }] },
    },
    meeting: {
      description: 'I have no state. Ask the others how they stand.',
      tags: 'empty',
      entry: 'clearCensus',
      invoke: asking(false),
      on: {
        answer: { actions: ['note', 'guardBootstrap', 'reviewPledge'] },
        greeted: { guard: 'isUnheard', actions: 'askGreeter' },
        // What I heard before I told a founder that I am empty must not move me now.
        pledged: { target: 'meeting', reenter: true },
        lookAgain: { target: 'meeting', reenter: true },
        roundEnded: [
          { guard: 'mayBootstrap', target: 'confirming', actions: 'chooseFounders' },
          { target: 'meeting', reenter: true, actions: ['sayWhoIsAwaited', 'countRound'] },
        ],
      },
      always: [
        { guard: 'isFounder', target: 'saving', actions: ['discardCopy', 'forgetCopy', 'adoptFounding'] },
        { guard: 'canResume', target: 'copying' },
        { guard: 'canCopy', target: 'reserving', actions: ['discardCopy', 'forgetCopy', 'takeNewLife'] },
        { guard: 'allAreEmpty', target: 'confirming', actions: 'chooseFounders' },
        { guard: 'isRefused', target: 'refused' },
      ],
    },
    confirming: {
      description: 'Ask the founders again whether they are empty.',
      tags: 'empty',
      entry: 'clearCensus',
      invoke: asking(true),
      on: {
        answer: { actions: ['note', 'guardBootstrap'] },
        pledged: 'meeting',
        roundEnded: { target: 'meeting', actions: 'countRound' },
      },
      always: [
        { guard: 'someoneVotes', target: 'meeting' },
        { guard: 'allAreStillEmpty', target: 'saving', actions: ['discardCopy', 'forgetCopy', 'found'] },
      ],
    },
    reserving: {
      description: 'Reserve the number of my new life, so that no later life takes it even if this one is cut short.',
      tags: 'empty',
      invoke: {
        id: 'reserve',
        src: 'communicate',
        input: ({ context: { scope, replicas, founding, lives, me } }) => ({
          scope: { ...scope, among: replicas, timeout: PAGE_TIMEOUT },
          body: { op: 'reserve', version: VERSION, cluster: founding?.cluster, life: replicas.lifeOf(me, lives) },
          need: replicas.overlap,
        }),
        onDone: { target: 'copying', actions: 'beginCopy' },
        onError: 'meeting',
      },
      on: { pledged: 'meeting' },
    },
    copying: {
      description: 'Have my new life recorded, and copy the registers a page at a time.',
      tags: 'empty',
      invoke: {
        id: 'copy',
        src: 'communicate',
        input: ({ context: { scope, replicas, founding, lives, me, after } }) => ({
          scope: { ...scope, among: replicas, timeout: PAGE_TIMEOUT },
          body: { op: 'copy', version: VERSION, cluster: founding?.cluster, life: replicas.lifeOf(me, lives), after },
          need: replicas.overlap,
        }),
        onDone: [
          {
            guard: { type: 'hasMore', params: ({ event }) => event.output },
            target: 'copying',
            reenter: true,
            actions: [
              { type: 'absorb', params: ({ event }) => event.output },
              { type: 'notePages', params: ({ event }) => event.output },
              { type: 'turnPage', params: ({ event }) => event.output },
            ],
          },
          {
            target: 'saving',
            actions: [
              { type: 'absorb', params: ({ event }) => event.output },
              { type: 'notePages', params: ({ event }) => event.output },
            ],
          },
        ],
        // What has been copied is kept, and the copy goes on from there if the same cluster answers again.
        onError: 'meeting',
      },
      on: { pledged: 'meeting' },
    },
    saving: { entry: 'save', on: { saved: 'voting' } },
    voting: {
      tags: 'voting',
      entry: 'vote',
      initial: 'starting',
      states: {
        starting: { always: [{ guard: 'isUpgraded', target: 'upgraded' }, { target: 'asking' }] },
        asking: {
          description: 'Ask whether any replica still runs a version that knows no floors.',
          entry: 'clearCensus',
          invoke: asking(false),
          on: {
            answer: { actions: 'note' },
            lookAgain: { target: 'asking', reenter: true },
            roundEnded: { target: 'pausing', actions: 'countRound' },
          },
          always: { guard: 'allKnowFloors', target: 'upgraded', actions: 'upgrade' },
        },
        pausing: {
          invoke: {
            id: 'pause',
            src: 'timer',
            input: ({ context }) => timerFor(context.scope, 'pauseEnded', UPGRADE_PAUSE, { isBackground: true }),
          },
          on: { pauseEnded: 'asking', lookAgain: 'asking' },
        },
        upgraded: { description: 'Keep a floor, forget idle registers, and let no older replica copy mine.' },
      },
    },
    spare: { description: 'I am not in the list. I copy ahead if I am proposed for the next.' },
    merging: {
      description: 'I am in a new list, and vote in the old one no more. Merge what a sealed quorum of that holds.',
      entry: 'merge',
      on: { merged: [{ guard: 'mustWait', target: 'outwaiting' }, { target: 'resuming' }] },
    },
    outwaiting: {
      description: 'The cluster is being recovered. Wait out the leases that only lost replicas knew of.',
      invoke: { id: 'wait', src: 'timer', input: ({ context }) => timerFor(context.scope, 'pauseEnded', context.wait) },
      on: { pauseEnded: 'resuming' },
    },
    resuming: { description: 'Store that I hold the state of the new list.', entry: 'resume' },
    leaving: {
      description: 'I am sealed, and not in the new list. Keep my state until a quorum of that votes.',
      invoke: {
        id: 'successors',
        src: 'communicate',
        input: ({ context: { scope, replicas } }) => ({
          scope: { ...scope, among: replicas },
          body: { op: 'ping' },
          insist: true,
        }),
        onDone: 'erasing',
        onError: {},
      },
    },
    erasing: { entry: 'erase' },
    halted: {
      description: 'A write failed, so no vote could be kept.',
      entry: 'sayWhyHalted',
      on: { storageFailed: {}, placed: {} },
    },
    refused: { entry: 'failRefused' },
  },
});
